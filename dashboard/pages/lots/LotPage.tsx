import { Alert, Card, Group } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import type { LotRecord } from '../../../services/api/routes/registers/deliveries.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { Loaded } from '../../components/feedback.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { Attachments } from '../../forms/Attachments.tsx'
import { DataTable, Facts, RowLink } from '../../forms/DataTable.tsx'
import { dayText } from '../../forms/days.ts'
import { Expiry } from '../../forms/Expiry.tsx'
import { useAddressId } from '../../forms/register.ts'
import { useHasRole } from '../../live/store.ts'
import { yesNo } from '../recipes/describe.ts'
import { traceAddress } from '../trace/address.ts'
import { QuarantineControl, QuarantineNotice, RecallList, useQuarantine } from '../trace/Quarantine.tsx'
import { TracedVessels, useLiveTraces } from '../trace/TracedVessels.tsx'
import { EditLot } from './LotDialog.tsx'
import { DAYS, labelled, materialLabel, missingOf, PARTICULARS, PROPERTIES } from './lot.ts'
import { SampleSection } from './SampleSection.tsx'
import { StorageSection } from './StorageSection.tsx'

const LABELS: Record<string, string> = { ...PARTICULARS, ...DAYS, ...PROPERTIES }

function LotView({ record: { retained_sample, storage_finding, attachments: _files, history, ...lot } }: { record: LotRecord }) {
  const canEdit = useHasRole('qa')
  const { dateTime } = useTime()
  const missing = missingOf(lot)
  const quarantines = useQuarantine(lot.id).data?.history ?? []
  const changes = [
    ...history.map(({ changed, ...entry }) => ({
      ...entry,
      what: changed.map((field) => LABELS[field] ?? label(field)).join(', ') || 'Registered',
    })),
    ...quarantines.map(({ action, reason, ...entry }) => ({
      ...entry,
      what: `${action === 'lifted' ? 'Quarantine lifted' : 'Quarantined'}: ${reason}`,
    })),
  ].sort((a, b) => a.at.localeCompare(b.at))
  useLiveTraces()
  return (
    <Page
      title={`Lot ${lot.id}`}
      description={materialLabel(lot.material)}
      aside={
        canEdit && (
          <Group gap="xs">
            <QuarantineControl lot={lot.id} />
            <EditLot lot={lot} />
          </Group>
        )
      }
    >
      <QuarantineNotice lot={lot.id} />
      {missing.length > 0 && (
        <Alert p="sm" bg="var(--hw-caution-tint)" icon={<IconAlertTriangle color="var(--hw-caution)" aria-hidden />}>
          Missing: {missing.join(', ')}.
        </Alert>
      )}
      <Card>
        <Facts
          facts={[
            ...labelled(PARTICULARS).map(([field, name]) => [name, lot[field]] as const),
            [DAYS.manufactured, dayText(lot.manufactured)],
            [DAYS.received, dayText(lot.received) ?? 'Not stated'],
            [DAYS.expires, lot.expires && !lot.used_up ? <Expiry key="expiry" day={lot.expires} /> : dayText(lot.expires)],
            ['Used up', dayText(lot.used_up || undefined)],
            ['Grade', lot.grade],
            ['Recycled or reground', yesNo(lot.recycled)],
            ...labelled(PROPERTIES).map(([field, name]) => [name, lot[field]] as const),
          ]}
        />
      </Card>
      <RecallList lot={lot.id} />
      <Section title="Certificates">
        <Attachments owner={path`/lots/${lot.id}`} canAttach={canEdit} />
      </Section>
      <SampleSection sample={retained_sample} canEdit={canEdit} />
      {storage_finding && <StorageSection finding={storage_finding} />}
      <Section title="Vessels that it went into" aside={<RowLink to={traceAddress({ lot: lot.id })}>Trace this lot</RowLink>}>
        <TracedVessels key={lot.id} label="Vessels" params={{ lot: lot.id }} empty="No run has used this lot." />
      </Section>
      <Section title="Changes">
        <DataTable
          label="Changes"
          rows={changes.toReversed()}
          rowKey={(_, index) => index}
          columns={[
            { title: 'When', cell: ({ at }) => dateTime(at) },
            { title: 'What', cell: ({ what }) => what },
            { title: 'By', cell: ({ by }) => by },
          ]}
        />
      </Section>
    </Page>
  )
}

export default function LotPage() {
  const lot = useApi<LotRecord>(path`/lots/${useAddressId()}`)
  return <Loaded query={lot}>{(record) => <LotView record={record} />}</Loaded>
}
