import { Group, Text, Textarea } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import type { LotStanding } from '../../../rules/vessel/facts.ts'
import type { VesselSummary } from '../../../services/vessels/record.ts'
import { api, type Query } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { StatusBadge } from '../../components/badges.tsx'
import { ActionButton, ErrorNote, Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { label } from '../../format/values.ts'
import { DataTable } from '../../forms/DataTable.tsx'
import { counted } from '../../forms/days.ts'
import { FormDialog, useFormField } from '../../forms/Form.tsx'
import { TextField } from '../../forms/fields.tsx'
import { Links } from './shared.tsx'

const STATUS = { open: 'pending', accepted: 'pass', rejected: 'fail' } as const

const numbersIn = (text = ''): string[] => text.split(/[\r\n\t]+/).flatMap((line) => line.trim() || [])

async function unreleased(filters: Query): Promise<string[]> {
  const ids: string[] = []
  let cursor: string | null = null
  do {
    const page: { items: VesselSummary[]; next: string | null } = await api.get('/vessels', { ...filters, cursor })
    ids.push(...page.items.filter(({ state }) => state !== 'released' && state !== 'scrapped').map(({ id }) => id))
    cursor = page.next
  } while (cursor)
  return ids
}

function VesselsField({ filters }: { filters: Query }) {
  const { value = '', error, set } = useFormField<string>('vessels')
  const filling = useMutation({ mutationFn: () => unreleased(filters), onSuccess: (ids) => set(ids.join('\n')) })
  return (
    <>
      <Textarea label="Vessels, one to a line" required rows={8} value={value} error={error} onChange={({ target }) => set(target.value)} />
      <Group justify="space-between">
        <Text size="sm">{counted(numbersIn(value).length, 'vessel')}</Text>
        <ActionButton variant="default" size="xs" loading={filling.isPending} onClick={() => filling.mutate()}>
          Take every unreleased vessel in the list
        </ActionButton>
      </Group>
      <ErrorNote error={filling.error} />
    </>
  )
}

export const FormLot = ({ picked, filters, onFormed }: { picked: string[]; filters: Query; onFormed(): void }) => (
  <FormDialog<{ id: string; vessels: string }>
    button={picked.length > 0 ? `Form a lot of ${picked.length}` : 'Form a lot'}
    title="Form a production lot"
    submitLabel="Form the lot and draw its sample"
    saved="The sample is drawn."
    initial={{ vessels: picked.join('\n') }}
    fieldOf={(path) => path.split('.')[0] ?? path}
    save={({ id, vessels }) => api.post('/production-lots', { id, vessels: numbersIn(vessels) }).then(onFormed)}
  >
    <Text size="sm">The sample is drawn once, and the lot cannot be changed afterwards. Its vessels wait for its result.</Text>
    <TextField name="id" label="Lot id" required />
    <VesselsField filters={filters} />
  </FormDialog>
)

export const LotTable = ({ lots }: { lots: LotStanding[] }) => (
  <DataTable
    label="Production lots"
    rows={lots}
    rowKey={({ id }) => id}
    empty="None. A production lot is accepted or rejected on a random sample of its vessels."
    columns={[
      { title: 'Lot', cell: ({ id }) => <b>{id}</b> },
      {
        title: 'Standing',
        cell: ({ status }) => (
          <Group gap="xs">
            <StatusBadge status={STATUS[status]} />
            {label(status)}
          </Group>
        ),
      },
      {
        title: 'ISO 2859-1 plan',
        cell: ({ size, sample_size, accept, reject }) =>
          `${sample_size} of ${size}; accept on ${accept} nonconforming, reject on ${reject}`,
      },
      { title: 'To examine', cell: ({ awaited }) => <Links to="vessels" ids={awaited} /> },
      {
        title: 'Passed',
        cell: ({ sample, awaited, nonconforming }) => (
          <Links to="vessels" ids={sample.filter((id) => !awaited.includes(id) && !nonconforming.includes(id))} />
        ),
      },
      { title: 'Failed', cell: ({ nonconforming }) => <Links to="vessels" ids={nonconforming} /> },
    ]}
  />
)

export function ProductionLots() {
  const lots = useApi<{ items: LotStanding[] }>('/production-lots')
  return (
    <Section title="Production lots">
      <Loaded query={lots}>{({ items }) => <LotTable lots={items} />}</Loaded>
    </Section>
  )
}
