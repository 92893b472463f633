import { Tabs } from '@mantine/core'
import { useSearchParams } from 'wouter'
import { Page } from '../../components/layout.tsx'
import { PageTabs } from '../../components/PageTabs.tsx'
import { Current } from './Current.tsx'
import { useFilters } from './Filters.tsx'
import { Frequent } from './Frequent.tsx'
import { Journal } from './Journal.tsx'

const TABS = { current: 'Current', journal: 'Journal', frequent: 'Most frequent' }

export default function AlarmsPage() {
  const [params] = useSearchParams()
  const { change } = useFilters()
  const tab = Object.keys(TABS).find((name) => name === params.get('tab')) ?? 'current'
  return (
    <Page title="Alarms">
      <PageTabs titles={TABS} value={tab} onChange={(next) => change({ tab: next })}>
        <Tabs.Panel value="current">
          <Current />
        </Tabs.Panel>
        <Tabs.Panel value="journal">
          <Journal />
        </Tabs.Panel>
        <Tabs.Panel value="frequent">
          <Frequent />
        </Tabs.Panel>
      </PageTabs>
    </Page>
  )
}
