import { Alert, Anchor, Card, Grid, Group, Stack, Text } from '@mantine/core'
import { useInterval } from '@mantine/hooks'
import { useState } from 'react'
import { Link, useSearchParams } from 'wouter'
import type { HintedRun, RunRecord } from '../../../rules/finding.ts'
import type { Window } from '../../../rules/reading.ts'
import { MINUTE_MS, SECOND_MS } from '../../../rules/time.ts'
import type { Revision } from '../../../services/api/routes/runs.ts'
import { path } from '../../api/client.ts'
import { useApi } from '../../api/queries.ts'
import { VerdictBadge } from '../../components/badges.tsx'
import { ExportMenu } from '../../components/ExportMenu.tsx'
import { Findings } from '../../components/Findings.tsx'
import { Loaded } from '../../components/feedback.tsx'
import { Hint } from '../../components/Hint.tsx'
import { Page, Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { useAddressId } from '../../forms/register.ts'
import { bandsOf, type WireBand } from '../../live/run-lines.ts'
import { useHasRole } from '../../live/store.ts'
import { Assign } from './Assign.tsx'
import { DraftRecipe } from './DraftRecipe.tsx'
import { EventLog } from './EventLog.tsx'
import { Exclusions } from './Exclusions.tsx'
import { type Place, windowOf } from './evidence.ts'
import { RunCharts } from './RunCharts.tsx'
import { isUnassigned, PROCESSES, recipeOf, useAssetName, vesselOf } from './words.ts'

/** A further excursion that changes no verdict is not announced, so an unsettled run's findings are read again this often. */
const FINDINGS_REFRESH_MS = 5 * SECOND_MS

function Particulars({ run }: { run: RunRecord }) {
  const { dateTime } = useTime()
  const facts = {
    [PROCESSES[run.process]]: useAssetName(run.asset),
    Vessel: vesselOf(run),
    Recipe: recipeOf(run),
    Lots: run.lots.join(', '),
    Mould: run.mould,
    Crew: run.crew,
    Welder: run.welder,
    Seam: run.seam,
    Operator: run.operator,
    Started: dateTime(run.started_at),
    Ended: run.ended_at ? dateTime(run.ended_at) : 'Still open',
  }
  return (
    <Card py="sm">
      <Group component="dl" m={0} gap="xl" style={{ rowGap: 8 }}>
        {Object.entries(facts).map(
          ([name, fact]) =>
            fact && (
              <div key={name}>
                <Text component="dt" size="xs" c="dimmed">
                  {name}
                </Text>
                <Text component="dd" size="sm" fw={500}>
                  {fact}
                </Text>
              </div>
            ),
        )}
      </Group>
    </Card>
  )
}

function Revisions({ run, revisions }: { run: RunRecord; revisions: Revision[] }) {
  const { dateTime } = useTime()
  return (
    <Section title="Revisions">
      <Card p="sm">
        <Stack gap="xs">
          {revisions.length === 0 && (
            <Text size="sm" c="dimmed">
              The record is sealed when the run closes.
            </Text>
          )}
          {revisions.toReversed().map(({ revision, verdict, sealed_at, amendments }) => (
            <Group key={revision} gap="xs">
              {revision === run.revision ? (
                <Text size="sm" fw={600}>
                  Revision {revision} (shown)
                </Text>
              ) : (
                <Anchor component={Link} size="sm" href={path`/runs/${run.id}?revision=${revision}`}>
                  Revision {revision}
                </Anchor>
              )}
              <VerdictBadge verdict={verdict} />
              <Text size="xs" c="dimmed">
                Sealed {dateTime(sealed_at)}
                {amendments > 0 && `, with ${amendments} amendment${amendments > 1 ? 's' : ''}`}
              </Text>
            </Group>
          ))}
        </Stack>
      </Card>
    </Section>
  )
}

function RunView({ run, current }: { run: HintedRun; current: RunRecord }) {
  const [zoom, setZoom] = useState<Window>()
  const bands = useApi<{ items: WireBand[] }>(path`/runs/${run.id}/bands`)
  const revisions = useApi<{ items: Revision[] }>(path`/runs/${run.id}/revisions`)
  const isStaff = useHasRole('supervisor', 'qa', 'auditor')

  function show(place: Place): void {
    const { from, to } = windowOf(place)
    const marginMs = Math.max(MINUTE_MS, (to - from) / 2)
    setZoom({ from: from - marginMs, to: to + marginMs })
    document.querySelector(`[data-quantity="${place.quantity}"]`)?.scrollIntoView({ block: 'center' })
  }

  return (
    <>
      {run.revision !== current.revision && (
        <Alert bg="var(--hw-caution-tint)">
          These are the findings of revision {run.revision}, which no longer stands. The charts and events are as they are now.{' '}
          <Anchor component={Link} size="sm" underline="always" href={path`/runs/${run.id}`}>
            Show the current record
          </Anchor>
        </Alert>
      )}
      {isUnassigned(current) && <Assign run={current} />}
      {run.likely_cause && (
        <Alert bg="var(--hw-caution-tint)" p="sm">
          <Hint cause={run.likely_cause.message} size="md" />
        </Alert>
      )}
      <Particulars run={run} />
      <Grid>
        <Grid.Col
          span={{ base: 12, xl: 4 }}
          order={{ base: run.findings.some(({ status }) => status === 'fail' || status === 'unknown') ? undefined : 2, xl: 2 }}
        >
          <Stack>
            <Section title="Findings">
              <Findings findings={run.findings} onShow={show} />
            </Section>
            <Loaded query={revisions}>{({ items }) => <Revisions run={run} revisions={items} />}</Loaded>
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, xl: 8 }} miw={0}>
          <Section title="Traces">
            <Loaded query={bands}>{({ items }) => <RunCharts run={current} bands={bandsOf(items)} zoom={zoom} onZoom={setZoom} />}</Loaded>
          </Section>
        </Grid.Col>
      </Grid>
      <Exclusions run={current} bands={bandsOf(bands.data?.items ?? [])} zoom={zoom} />
      {isStaff && <EventLog run={current} />}
    </>
  )
}

export default function RunPage() {
  const id = useAddressId()
  const revision = useSearchParams()[0].get('revision')
  const current = useApi<RunRecord>(path`/runs/${id}`)
  const shown = useApi<HintedRun>(path`/runs/${id}`, revision ? { revision } : {})
  // An earlier revision was judged on other readings than those that the export would give.
  const mayExport = useHasRole('supervisor', 'qa', 'auditor') && shown.data?.revision === current.data?.revision
  const mayDraft = useHasRole('qa') && current.data?.ended_at
  useInterval(
    () => current.data && (!current.data.ended_at || current.data.verdict === 'in_progress') && void current.refetch(),
    FINDINGS_REFRESH_MS,
    { autoInvoke: true },
  )
  return (
    <Page
      title={`Run ${id}`}
      description={
        <Anchor component={Link} href="/runs" size="sm">
          All runs
        </Anchor>
      }
      aside={
        shown.data && (
          <Group>
            {mayExport && <ExportMenu path={path`/runs/${id}/readings`} label="Export readings" />}
            {mayDraft && <DraftRecipe run={shown.data} />}
            <VerdictBadge verdict={shown.data.verdict} />
          </Group>
        )
      }
    >
      <Loaded query={current}>{(now) => <Loaded query={shown}>{(run) => <RunView run={run} current={now} />}</Loaded>}</Loaded>
    </Page>
  )
}
