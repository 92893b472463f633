import { Anchor, Stack } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import type { StorageFinding } from '../../../services/registers/exposure.ts'
import type { Sample } from '../../../services/registers/samples.ts'
import { apiUrl, path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { materialLabel } from '../lots/lot.ts'
import type { OfVessel } from './shared.tsx'

interface Delivery {
  retained_sample: Sample | null
  storage_finding: StorageFinding | null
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

function Storage({ lot, vessel }: OfVessel & { lot: string }) {
  const { data, error } = useApi<Delivery>(path`/lots/${lot}`)
  if (!data) return error?.message ?? '…'
  const used = vessel.runs.findLast(({ lots }) => lots.includes(lot))?.started_at ?? ''
  const isBeforeUse = ({ from }: { from: string }): boolean => from <= used
  const stays = data.storage_finding?.stays.filter(isBeforeUse) ?? []
  if (stays.length === 0) return 'Not recorded'
  const isOutside = stays.some(({ excursions }) => excursions.some(isBeforeUse))
  if (!isOutside && !stays.some(({ gaps }) => gaps.some(isBeforeUse))) return 'In range'
  return (
    <Tag tone="caution" icon={IconAlertTriangle}>
      {isOutside ? 'Out of range' : 'Not fully logged'}
    </Tag>
  )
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
        { title: 'Storage before use', cell: (lot) => ('material' in lot ? <Storage lot={lot.id} vessel={vessel} /> : null) },
        { title: 'Sample, shelf now', cell: (lot) => ('material' in lot ? <Shelf lot={lot.id} /> : null) },
      ]}
    />
  </Section>
)
