import { Checkbox, Group, Text, TextInput } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import { useState } from 'react'
import type { Lot } from '../../../rules/schemas/lot.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Page } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { dayText } from '../../forms/days.ts'
import { Expiry } from '../../forms/Expiry.tsx'
import { SheetImport } from '../../forms/SheetImport.tsx'
import { useHasRole } from '../../live/store.ts'
import { NewLot } from './LotDialog.tsx'
import { materialLabel, missingOf } from './lot.ts'

function matches(lot: Lot, search: string): boolean {
  const text = [lot.id, materialLabel(lot.material), lot.grade, lot.supplier, lot.type, lot.batch, lot.certificate, lot.sample?.id]
    .join(' ')
    .toLowerCase()
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word))
}

export default function LotsPage() {
  const lots = useApi<{ items: Lot[] }>('/lots')
  const [search, setSearch] = useState('')
  const [onlyLacking, setOnlyLacking] = useState(false)
  const canEdit = useHasRole('qa')
  const wanted = (lot: Lot): boolean => matches(lot, search) && (!onlyLacking || missingOf(lot).length > 0)
  return (
    <Page
      title="Lots"
      description="Material deliveries, newest first."
      aside={
        canEdit &&
        lots.data && (
          <Group gap="xs">
            <SheetImport kind="lots" route="/lots/imports" />
            <NewLot all={lots.data.items} />
          </Group>
        )
      }
    >
      <Group>
        <TextInput
          type="search"
          w={340}
          aria-label="Search lots"
          placeholder="Lot, maker, batch or sample"
          leftSection={<IconSearch size={16} aria-hidden />}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <Checkbox label="Only with something missing" checked={onlyLacking} onChange={({ target }) => setOnlyLacking(target.checked)} />
      </Group>
      <Loaded query={lots}>
        {({ items }) => (
          <DataTable
            label="Lots"
            rows={items.filter(wanted).sort((a, b) => (b.received ?? '').localeCompare(a.received ?? ''))}
            rowKey={({ id }) => id}
            empty={items.length > 0 ? 'No lot matches.' : 'No deliveries yet.'}
            columns={[
              { title: 'Lot', cell: ({ id }) => <RowLink to={path`/lots/${id}`}>{id}</RowLink> },
              { title: 'Material', cell: ({ material, grade }) => [materialLabel(material), grade].filter(Boolean).join(', ') },
              { title: 'Maker', cell: ({ supplier }) => supplier },
              { title: 'Received', cell: ({ received }) => dayText(received) },
              {
                title: 'Expires',
                cell: ({ expires, used_up }) => (used_up ? `Used up ${dayText(used_up)}` : expires && <Expiry day={expires} />),
              },
              {
                title: 'Missing',
                cell: (lot) =>
                  missingOf(lot).length > 0 ? (
                    <Text inherit fw={600} c="var(--hw-caution)">
                      {missingOf(lot).join(', ')}
                    </Text>
                  ) : undefined,
              },
            ]}
          />
        )}
      </Loaded>
    </Page>
  )
}
