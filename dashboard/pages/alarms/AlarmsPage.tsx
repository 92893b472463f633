import { Tabs } from '@mantine/core'
import { useSearchParams } from 'wouter'
import { Page } from '../../components/layout.tsx'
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
      <Tabs value={tab} onChange={(next) => change({ tab: next ?? '' })} keepMounted={false}>
        <Tabs.List mb="md">
          {Object.entries(TABS).map(([name, title]) => (
            <Tabs.Tab key={name} value={name}>
              {title}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value="current">
          <Current />
        </Tabs.Panel>
        <Tabs.Panel value="journal">
          <Journal />
        </Tabs.Panel>
        <Tabs.Panel value="frequent">
          <Frequent />
        </Tabs.Panel>
      </Tabs>
    </Page>
  )
}
