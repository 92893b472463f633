import { Anchor, Button, Card, Group, NativeSelect, SimpleGrid, Table, Text, TextInput } from '@mantine/core'
import { useDebouncedValue, useThrottledCallback } from '@mantine/hooks'
import { IconListDetails } from '@tabler/icons-react'
import { Link, useSearchParams } from 'wouter'
import type { RunSummary, Verdict } from '../../../rules/finding.ts'
import { SECOND_MS, spoken } from '../../../rules/time.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { VerdictBadge } from '../../components/badges.tsx'
import { ExportMenu } from '../../components/ExportMenu.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Empty, Page } from '../../components/layout.tsx'
import { Pager } from '../../components/Pager.tsx'
import { useTime } from '../../format/time.ts'
import { assetName, label } from '../../format/values.ts'
import { useHasRole, useLive, useLiveEvent } from '../../live/store.ts'
import { PROCESSES, recipeOf, useAssetName, vesselOf } from './words.ts'

const PAGE_RUNS = 25
const FILTERS = ['search', 'asset', 'process', 'verdict', 'from', 'to', 'recipe', 'vessel', 'unassigned']
const VERDICTS: Verdict[] = ['in_progress', 'conforming', 'nonconforming', 'incomplete', 'aborted']

function Row({ run }: { run: RunSummary }) {
  const { dateTime } = useTime()
  const asset = useAssetName(run.asset)
  return (
    <Table.Tr>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>
        <Anchor component={Link} href={path`/runs/${run.id}`} fw={600} size="sm">
          {run.id}
        </Anchor>
        <Text size="xs" c="dimmed" hiddenFrom="sm">
          {[vesselOf(run), asset, dateTime(run.started_at)].filter(Boolean).join(' · ')}
        </Text>
      </Table.Td>
      <Table.Td>
        <VerdictBadge verdict={run.verdict} />
      </Table.Td>
      <Table.Td visibleFrom="sm">{vesselOf(run)}</Table.Td>
      <Table.Td visibleFrom="sm">{asset}</Table.Td>
      <Table.Td visibleFrom="sm">{recipeOf(run)}</Table.Td>
      <Table.Td visibleFrom="sm">{dateTime(run.started_at)}</Table.Td>
      <Table.Td visibleFrom="sm" style={{ whiteSpace: 'nowrap' }}>
        {run.ended_at ? spoken(Math.round((Date.parse(run.ended_at) - Date.parse(run.started_at)) / SECOND_MS) * SECOND_MS) : 'Open'}
      </Table.Td>
    </Table.Tr>
  )
}

const RunTable = ({ runs }: { runs: RunSummary[] }) => (
  <Card p={0}>
    <Table highlightOnHover verticalSpacing="xs" horizontalSpacing="sm">
      <Table.Thead>
        <Table.Tr>
          {['Run', 'Verdict', 'Vessel', 'Asset', 'Recipe', 'Started', 'Length'].map((name, index) => (
            <Table.Th key={name} visibleFrom={index > 1 ? 'sm' : undefined}>
              {name}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {runs.map((run) => (
          <Row key={run.id} run={run} />
        ))}
      </Table.Tbody>
    </Table>
  </Card>
)

export default function RunsPage() {
  const [params, setParams] = useSearchParams()
  const assets = useLive('assets')
  const isStaff = useHasRole('supervisor', 'qa', 'auditor')
  const filters = Object.fromEntries([...params].filter(([name, value]) => FILTERS.includes(name) && value))
  const cursors = params.getAll('cursor')
  const [search] = useDebouncedValue(filters.search?.trim(), 250)
  const query = useApi<{ items: RunSummary[]; next: string | null }>('/runs', {
    ...filters,
    search,
    cursor: cursors.at(-1),
    limit: PAGE_RUNS,
  })
  useLiveEvent(
    'run',
    useThrottledCallback(() => void query.refetch(), SECOND_MS),
  )

  const turnTo = (pages: string[]) =>
    setParams([...Object.entries(filters), ...pages.map((cursor): [string, string] => ['cursor', cursor])])
  const field = (name: string) => ({
    value: filters[name] ?? '',
    onChange: ({ target }: { target: { value: string } }) => setParams({ ...filters, [name]: target.value }, { replace: true }),
  })
  const any = { value: '', label: 'Any' }
  const filtered = Object.keys(filters).length > 0
  const next = query.data?.next
  return (
    <Page
      title="Runs"
      description="Every moulding, lamination and seam, newest first."
      aside={
        <Group gap="xs">
          {filtered && (
            <Button variant="default" onClick={() => setParams({})}>
              Clear filters
            </Button>
          )}
          {isStaff && <ExportMenu path="/exports/runs" query={{ ...filters, search }} />}
        </Group>
      }
    >
      <SimpleGrid cols={{ base: 2, sm: 4, lg: 7 }} spacing="xs">
        <TextInput type="search" label="Run or vessel" {...field('search')} />
        <NativeSelect
          label="Asset"
          data={[any, ...assets.map((asset) => ({ value: asset.id, label: assetName(asset) }))]}
          {...field('asset')}
        />
        <NativeSelect
          label="Process"
          data={[any, ...Object.entries(PROCESSES).map(([value, label]) => ({ value, label }))]}
          {...field('process')}
        />
        <NativeSelect label="Verdict" data={[any, ...VERDICTS.map((value) => ({ value, label: label(value) }))]} {...field('verdict')} />
        <NativeSelect
          label="Assignment"
          data={[any, { value: 'true', label: 'Unassigned' }, { value: 'false', label: 'The others' }]}
          {...field('unassigned')}
        />
        <TextInput type="date" label="Started from" {...field('from')} />
        <TextInput type="date" label="Started until" {...field('to')} />
      </SimpleGrid>
      <Loaded query={query}>
        {({ items }) =>
          items.length > 0 ? (
            <RunTable runs={items} />
          ) : (
            <Empty icon={IconListDetails} title={filtered ? 'No run matches' : 'No runs yet'}>
              {filtered ? 'Widen or clear the filters.' : 'A run shows here as soon as a machine or a supervisor starts it.'}
            </Empty>
          )
        }
      </Loaded>
      <Pager cursors={cursors} next={next} onTurn={turnTo} />
    </Page>
  )
}
