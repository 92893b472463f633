import { Group, NativeSelect, Text, TextInput } from '@mantine/core'
import { IconSitemap } from '@tabler/icons-react'
import { useLocation, useSearch } from 'wouter'
import { VESSEL_STATES } from '../../../rules/vessel/facts.ts'
import type { TraceAnswer } from '../../../services/trace/schemas.ts'
import { VesselStateBadge } from '../../components/badges.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Empty, Page, Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { fromField, toField } from '../../format/zoned.ts'
import { useHasRole } from '../../live/store.ts'
import { KINDS, type TraceParams, traceAddress } from './address.ts'
import { FlowPicture } from './FlowPicture.tsx'
import { flowOf, nameOf, vesselCount } from './flow.ts'
import { QuarantineNotice, RecallList } from './Quarantine.tsx'
import { LotsTable, SourcesTable } from './SourceTables.tsx'
import { TracedVessels, useLiveTraces, useTrace } from './TracedVessels.tsx'
import { TraceSearch } from './TraceSearch.tsx'

function useNarrow(params: TraceParams): (change: TraceParams) => void {
  const [, navigate] = useLocation()
  return (change) => navigate(traceAddress({ ...params, ...change }), { replace: true })
}

function Period({ params }: { params: TraceParams }) {
  const [narrow, { timezone: zone }] = [useNarrow(params), useTime()]
  return (
    <Group gap="xs">
      {(['from', 'to'] as const).map((end) => (
        <TextInput
          key={end}
          type="datetime-local"
          max="9999-12-31T23:59"
          label={label(end)}
          defaultValue={params[end] && toField(Date.parse(String(params[end])), zone)}
          onChange={({ target: { value } }) => narrow({ [end]: value && new Date(fromField(value, zone)).toISOString() })}
        />
      ))}
    </Group>
  )
}

function Vessels({ params }: { params: TraceParams }) {
  const narrow = useNarrow(params)
  const choices = [{ value: '', label: 'Every state' }, ...VESSEL_STATES.map((value) => ({ value, label: label(value) }))]
  const filter = (
    <NativeSelect aria-label="State" data={choices} value={params.state ?? ''} onChange={({ target }) => narrow({ state: target.value })} />
  )
  return (
    <Section title="Vessels" aside={filter}>
      <TracedVessels
        key={traceAddress(params)}
        label="Vessels"
        params={params}
        empty={params.state ? 'None is in this state.' : 'It leads to no vessel.'}
      />
    </Section>
  )
}

function Trace({ answer, params }: { answer: TraceAnswer; params: TraceParams }) {
  const { subject, lots, sources, total, items } = answer
  const isQa = useHasRole('qa')
  const back = subject.kind === 'vessel'
  const aside = back ? items[0] && <VesselStateBadge {...items[0]} /> : <Text size="sm">{vesselCount(total)}</Text>
  return (
    <>
      {!back && lots.map(({ id }) => <QuarantineNotice key={id} lot={id} />)}
      <Section title={`${KINDS[subject.kind]} ${nameOf({ ...params, id: subject.id })}`} aside={aside}>
        <FlowPicture root={flowOf(answer, params)} />
      </Section>
      {lots.length > 0 && <LotsTable lots={lots} canQuarantine={isQa && !back} />}
      {!back && lots.map(({ id }) => <RecallList key={id} lot={id} />)}
      {back ? <SourcesTable sources={sources} /> : <Vessels params={params} />}
    </>
  )
}

function Traced({ params }: { params: TraceParams }) {
  useLiveTraces()
  const answer = useTrace({ ...params, state: undefined })
  return <Loaded query={answer}>{(loaded) => <Trace answer={loaded} params={params} />}</Loaded>
}

export default function TracePage() {
  // The router's own copy is half decoded, which spoils ids with % or &.
  useSearch()
  const params = Object.fromEntries(new URLSearchParams(location.search))
  const subject = Object.keys(KINDS).flatMap((kind) => (params[kind] ? [kind, params[kind]] : []))
  return (
    <Page title="Trace" description="From a sample to every vessel that it went into, and from a vessel back to each shelf.">
      <TraceSearch key={subject.join()} />
      {params.asset && <Period key={params.asset} params={params} />}
      {subject.length > 0 ? (
        <Traced params={params} />
      ) : (
        <Empty icon={IconSitemap} title="Nothing traced yet">
          Scan a label, or type the id of a sample, lot, vessel, run, welder, mould, recipe, machine or sensor.
        </Empty>
      )}
    </Page>
  )
}
