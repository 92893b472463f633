import { Anchor, Stack } from '@mantine/core'
import type { Sample } from '../../../services/registers/samples.ts'
import { apiUrl, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Section } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { materialLabel } from '../lots/lot.ts'
import type { OfVessel } from './shared.tsx'

interface Delivery {
  retained_sample: Sample | null
  attachments: { id: string; filename: string }[]
}

function Certificate({ lot, reference }: { lot: string; reference?: string }) {
  const { data } = useApi<Delivery>(path`/lots/${lot}`)
  return (
    <Stack gap={0}>
      {reference ?? 'None stated'}
      {data?.attachments.map(({ id, filename }) => (
        <Anchor key={id} inherit href={apiUrl(path`/lots/${lot}/attachments/${id}`)} download>
          {filename}
        </Anchor>
      ))}
    </Stack>
  )
}

/** From the sample's own history, since it may have moved since delivery. */
function Shelf({ lot }: { lot: string }) {
  const { data, error } = useApi<Delivery>(path`/lots/${lot}`)
  if (!data) return error?.message ?? '…'
  const sample = data.retained_sample
  if (!sample) return 'None'
  return `${sample.id}, ${sample.state === 'disposed' ? 'disposed of' : (sample.location ?? 'place not stated')}`
}

export const Materials = ({ vessel }: OfVessel) => (
  <Section title="Materials">
    <DataTable
      label="Materials"
      rows={vessel.lots}
      rowKey={({ id }) => id}
      empty="Its runs name no lot."
      columns={[
        { title: 'Lot', cell: (lot) => ('material' in lot ? <RowLink to={path`/lots/${lot.id}`}>{lot.id}</RowLink> : lot.id) },
        {
          title: 'Material',
          cell: (lot) => ('material' in lot ? [materialLabel(lot.material), lot.grade].filter(Boolean).join(', ') : <b>Not registered</b>),
        },
        { title: 'Maker', cell: (lot) => ('material' in lot ? lot.supplier : null) },
        { title: 'Certificate', cell: (lot) => ('material' in lot ? <Certificate lot={lot.id} reference={lot.certificate} /> : null) },
        { title: 'Sample, shelf now', cell: (lot) => ('material' in lot ? <Shelf lot={lot.id} /> : null) },
      ]}
    />
  </Section>
)
