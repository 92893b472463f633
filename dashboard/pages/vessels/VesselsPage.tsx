import { Button, Checkbox, Group, NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core'
import { useDebouncedValue, useThrottledCallback } from '@mantine/hooks'
import { useState } from 'react'
import { useSearchParams } from 'wouter'
import { SECOND_MS } from '../../../rules/time.ts'
import { VESSEL_STATES, VESSEL_VERDICTS } from '../../../rules/vessel/facts.ts'
import type { VesselSummary } from '../../../services/vessels/record.ts'
import { refresh, useApi } from '../../api/queries.ts'
import { VesselStateBadge, VesselVerdictBadge } from '../../components/badges.tsx'
import { ExportMenu } from '../../components/ExportMenu.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Page } from '../../components/layout.tsx'
import { Pager } from '../../components/Pager.tsx'
import { useTime } from '../../format/time.ts'
import { label } from '../../format/values.ts'
import { DataTable, RowLink } from '../../forms/DataTable.tsx'
import { useLiveEvent } from '../../live/store.ts'
import { FormLot, ProductionLots } from './ProductionLots.tsx'
import { addressOf, Download, useCanEnter } from './shared.tsx'

const PAGE_VESSELS = 25
const TYPED = { search: 'Number or type', type: 'Type', mould: 'Mould', lot: 'Material lot', welder: 'Welder' }
const FILTERS = [...Object.keys(TYPED), 'number', 'from', 'to', 'verdict', 'state', 'flagged']

const choices = (values: readonly string[]) => [{ value: '', label: 'Any' }, ...values.map((value) => ({ value, label: label(value) }))]

function Filters({ filters, onChange }: { filters: Record<string, string>; onChange(name: string, value: string): void }) {
  const field = (name: string) => ({
    value: filters[name] ?? '',
    onChange: ({ target }: { target: { value: string } }) => onChange(name, target.value),
  })
  return (
    <SimpleGrid cols={{ base: 2, sm: 5, xl: 10 }} spacing="xs">
      {Object.entries(TYPED).map(([name, title]) => (
        <TextInput key={name} type="search" label={title} placeholder={name === 'search' ? 'Any part' : 'Whole id'} {...field(name)} />
      ))}
      <TextInput type="date" label="Started from" {...field('from')} />
      <TextInput type="date" label="Started until" {...field('to')} />
      <NativeSelect label="Verdict" data={choices(VESSEL_VERDICTS)} {...field('verdict')} />
      <NativeSelect label="State" data={choices(VESSEL_STATES)} {...field('state')} />
      <NativeSelect label="Flag" data={[...choices([]), { value: 'true', label: 'Flagged only' }]} {...field('flagged')} />
    </SimpleGrid>
  )
}

interface TableProps {
  vessels: VesselSummary[]
  empty: string
  picked: string[]
  onPick(ids: string[]): void
}

function VesselTable({ vessels, empty, picked, onPick }: TableProps) {
  const { date } = useTime()
  const canEnter = useCanEnter()
  const pick = ({ id, released_at }: VesselSummary) => (
    <Checkbox
      aria-label={`Pick ${id} for a production lot`}
      disabled={Boolean(released_at)}
      checked={picked.includes(id)}
      onChange={({ target }) => onPick(target.checked ? [...picked, id] : picked.filter((other) => other !== id))}
    />
  )
  return (
    <DataTable
      label="Vessels"
      rows={vessels}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        {
          title: 'Vessel',
          cell: (vessel) => (
            <Group gap="xs" wrap="nowrap" miw="9rem">
              {canEnter && pick(vessel)}
              <RowLink to={addressOf(vessel)}>{vessel.id}</RowLink>
            </Group>
          ),
        },
        { title: 'State', cell: ({ state, flagged }) => <VesselStateBadge state={state} flagged={flagged} /> },
        { title: 'Verdict', cell: ({ verdict }) => <VesselVerdictBadge verdict={verdict} /> },
        { title: 'Type, mould', cell: ({ type, mould }) => [type, mould].filter(Boolean).join(', ') || null },
        { title: 'Started', cell: ({ started_at }) => started_at && date(started_at) },
        {
          title: 'First blocker',
          cell: ({ reasons }) =>
            reasons[0] && (
              <Text size="sm" lineClamp={2} maw="36rem" title={reasons[0]}>
                {reasons[0]}
              </Text>
            ),
        },
        {
          title: 'Record',
          actions: true,
          cell: (vessel) => (
            <Download route={`${addressOf(vessel)}/record.pdf`} size="xs" aria-label={`PDF record of ${vessel.id}`}>
              PDF
            </Download>
          ),
        },
      ]}
    />
  )
}

export default function VesselsPage() {
  const [params, setParams] = useSearchParams()
  const [picked, setPicked] = useState<string[]>([])
  const canEnter = useCanEnter()
  const filters = Object.fromEntries([...params].filter(([name, value]) => FILTERS.includes(name) && value))
  const cursors = params.getAll('cursor')
  const [settled] = useDebouncedValue(String(new URLSearchParams({ ...filters, cursor: cursors.at(-1) ?? '' })), 200)
  const { cursor, ...asked } = Object.fromEntries([...new URLSearchParams(settled)].map(([name, value]) => [name, value.trim()]))
  const query = useApi<{ items: VesselSummary[]; next: string | null }>('/vessels', { ...asked, cursor, limit: PAGE_VESSELS })
  useLiveEvent(
    'vessel',
    useThrottledCallback(() => void Promise.all([refresh('/vessels'), refresh('/production-lots')]), SECOND_MS),
  )

  const turnTo = (pages: string[]) => setParams([...Object.entries(filters), ...pages.map((page): [string, string] => ['cursor', page])])
  const filter = (name: string, value: string) =>
    setParams(
      Object.entries({ ...filters, [name]: value }).filter(([, given]) => given),
      { replace: true },
    )
  const filtered = Object.keys(filters).length > 0
  const next = query.data?.next
  const none = filtered ? 'No vessel matches. Widen or clear the filters.' : 'No vessels yet. A vessel shows here with its first run.'
  const aside = (
    <Group gap="xs">
      {filtered && (
        <Button variant="default" onClick={() => setParams({})}>
          Clear filters
        </Button>
      )}
      {canEnter && <FormLot picked={picked} filters={asked} onFormed={() => setPicked([])} />}
      <ExportMenu path="/exports/vessels" query={asked} />
    </Group>
  )
  return (
    <Page title="Vessels" description="Every hull and its standing, newest first." aside={aside}>
      <Filters filters={filters} onChange={filter} />
      <Loaded query={query}>
        {({ items }) => (
          <VesselTable vessels={items} empty={next ? 'None so far. Older vessels may match.' : none} picked={picked} onPick={setPicked} />
        )}
      </Loaded>
      <Pager cursors={cursors} next={next} onTurn={turnTo} />
      <ProductionLots />
    </Page>
  )
}
