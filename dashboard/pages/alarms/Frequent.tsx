import { Anchor, Card, Stack, Table } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import type { FrequentAlarm } from '../../../rules/alarm.ts'
import { useApi } from '../../api/queries.ts'
import { useAssetName } from '../../components/AlarmList.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Empty } from '../../components/layout.tsx'
import classes from './alarms.module.css'
import { Filters, useFilters } from './Filters.tsx'

function Ranking({ items }: { items: FrequentAlarm[] }) {
  const { change } = useFilters()
  const nameOf = useAssetName()
  const most = items[0]?.count
  if (!most) return <Empty icon={IconSearch} title="No alarm matches" />
  return (
    <Card padding={0}>
      <Table horizontalSpacing="md">
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Alarm</Table.Th>
            <Table.Th w="40%">Times, and share of all</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {items.map(({ rule, asset, title, count, share_pct }) => (
            <Table.Tr key={`${rule} ${asset}`}>
              <Table.Td>
                <Anchor component="button" size="sm" ta="left" onClick={() => change({ tab: 'journal', rule, asset })}>
                  {nameOf(asset)}: {title}
                </Anchor>
              </Table.Td>
              <Table.Td>
                <b>{count}</b> ({Math.round(share_pct)}&nbsp;%)
                <div className={classes.bar} style={{ width: `${(100 * count) / most}%` }} />
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Card>
  )
}

export function Frequent() {
  const ranking = useApi<{ items: FrequentAlarm[] }>('/alarms/frequent', useFilters().query)
  return (
    <Stack>
      <Filters />
      <Loaded query={ranking}>{({ items }) => <Ranking items={items} />}</Loaded>
    </Stack>
  )
}
