import { IconAlertTriangle } from '@tabler/icons-react'
import type { Source, TracedLot } from '../../../services/trace/schemas.ts'
import { Tag } from '../../components/badges.tsx'
import { Section } from '../../components/layout.tsx'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { KINDS, traceAddress } from './address.ts'
import { lotAddress, nameOf, shelfOf, sourceAddress } from './flow.ts'
import { QuarantineControl } from './Quarantine.tsx'
import { RunLinks } from './TracedVessels.tsx'

function doubtOf({ quarantined, registered, sample }: TracedLot) {
  const doubts = [quarantined && 'In quarantine', !registered && 'Not registered', sample?.also_claimed_by[0] && 'Shares its sample id']
  const text = doubts.filter(Boolean).join(', ')
  if (!text) return undefined
  return (
    <Tag tone="caution" icon={IconAlertTriangle}>
      {text}
    </Tag>
  )
}

export const LotsTable = ({ lots, canQuarantine }: { lots: TracedLot[]; canQuarantine: boolean }) => (
  <Section title="Lots and samples">
    <DataTable
      label="Lots and samples"
      rows={lots}
      rowKey={({ id }) => id}
      columns={[
        { title: 'Lot', cell: (lot) => <RowLink to={lotAddress(lot)}>{lot.id}</RowLink> },
        {
          title: 'Sample',
          cell: ({ sample }) => (sample ? <RowLink to={traceAddress({ sample: sample.id })}>{sample.id}</RowLink> : 'None'),
        },
        { title: 'Shelf', cell: ({ sample }) => sample && shelfOf(sample) },
        lots.some(doubtOf) && { title: 'Note', cell: doubtOf },
        canQuarantine && { title: 'Actions', actions: true, cell: ({ id }) => <QuarantineControl lot={id} /> },
      ]}
    />
  </Section>
)

export const SourcesTable = ({ sources }: { sources: Source[] }) => (
  <Section title="What went into it">
    <DataTable<Source>
      label="What went into it"
      rows={sources}
      rowKey={sourceAddress}
      columns={[
        { title: 'Kind', cell: ({ kind }) => KINDS[kind] },
        { title: 'Which', cell: (source) => <RowLink to={sourceAddress(source)}>{nameOf(source)}</RowLink> },
        { title: 'Runs', cell: ({ runs }) => <RunLinks runs={runs} /> },
      ]}
    />
  </Section>
)
