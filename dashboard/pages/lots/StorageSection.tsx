import { Text } from '@mantine/core'
import type { LotRecord } from '../../../services/api/routes/registers/deliveries.ts'
import { StatusBadge } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { measure } from '../../format/values.ts'
import { type Column, DataTable } from '../../forms/DataTable.tsx'

export function StorageSection({ finding: { status, message, stays } }: { finding: NonNullable<LotRecord['storage_finding']> }) {
  const { dateTime } = useTime()
  const troubles = stays.flatMap(({ store, excursions, gaps }) => [
    ...excursions.map(({ from, to, sensor, quantity, peak, limit }) => ({
      store,
      from,
      to,
      what: `${sensor} reached ${measure(quantity, peak, peak > limit ? { high: limit } : { low: limit })}, limit ${measure(quantity, limit)}`,
    })),
    ...gaps.map(({ from, to, sensor }) => ({ store, from, to, what: `No readings${sensor ? ` from ${sensor}` : ''}` })),
  ])
  const when: Column<{ store: string; from: string; to: string | null }>[] = [
    { title: 'Store', cell: ({ store }) => store },
    { title: 'From', cell: ({ from }) => dateTime(from) },
    { title: 'To', cell: ({ to }) => (to ? dateTime(to) : 'Still there') },
  ]
  return (
    <Section title="Storage" aside={<StatusBadge status={status} />}>
      <Text size="sm">{message}</Text>
      {stays.length > 0 && (
        <DataTable<(typeof stays)[number]>
          label="Stays"
          rows={stays}
          rowKey={(_, index) => index}
          columns={[...when, { title: 'Allowed', cell: ({ range_c }) => `${range_c.join(' to ')} °C` }]}
        />
      )}
      {troubles.length > 0 && (
        <DataTable<(typeof troubles)[number]>
          label="Excursions and gaps"
          rows={troubles}
          rowKey={(_, index) => index}
          columns={[{ title: 'Excursion or gap', cell: ({ what }) => what }, ...when]}
        />
      )}
    </Section>
  )
}
