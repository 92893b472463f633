import { Group, Tabs, TextInput } from '@mantine/core'
import { addDays } from '../../../rules/audit/lapses.ts'
import { Page } from '../../components/layout.tsx'
import { PageTabs } from '../../components/PageTabs.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { useToday } from '../../forms/days.ts'
import { useAuditAddress } from './address.ts'
import { ChainHead } from './ChainHead.tsx'
import { Gaps } from './Gaps.tsx'
import { Log } from './Log.tsx'
import { Pick } from './Pick.tsx'

const TABS = { gaps: 'Gaps', pick: 'Random pick', log: 'Log', chain: 'Chain head' }
const DEFAULT_DAYS = 90

export default function AuditPage() {
  const { read, change } = useAuditAddress()
  const [today, { timezone }] = [useToday(), useTime()]
  const tab = Object.keys(TABS).find((name) => name === read('tab')) ?? 'gaps'
  const period = { from: read('from') || addDays(today, 1 - DEFAULT_DAYS), to: read('to') || today }
  // Not controlled: a half-typed date is empty, and putting the default back would take the field from under the typist.
  const fields = (['from', 'to'] as const).map((end) => (
    <TextInput
      key={`${tab} ${end}`}
      label={label(end)}
      type="date"
      max="9999-12-31"
      defaultValue={period[end]}
      onChange={({ target: { value } }) => value >= '1970' && change({ ...period, [end]: value })}
      onBlur={({ target }) => Object.assign(target, { value: period[end] })}
    />
  ))
  return (
    <Page
      title="Audit"
      description={`Nothing here changes the record. Days are in the yard's zone, ${timezone}.`}
      aside={<Group gap="xs">{tab !== 'chain' && fields}</Group>}
    >
      <PageTabs titles={TABS} value={tab} onChange={(next) => change({ tab: next })}>
        <Tabs.Panel value="gaps">
          <Gaps period={period} />
        </Tabs.Panel>
        <Tabs.Panel value="pick">
          <Pick period={period} />
        </Tabs.Panel>
        <Tabs.Panel value="log">
          <Log period={period} />
        </Tabs.Panel>
        <Tabs.Panel value="chain">
          <ChainHead />
        </Tabs.Panel>
      </PageTabs>
    </Page>
  )
}
