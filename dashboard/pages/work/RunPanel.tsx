import { Button, Card, Group, Stack, Text, Title } from '@mantine/core'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { Finding, HintedRun, Status } from '../../../rules/finding.ts'
import type { RunProgress } from '../../../services/api/routes/jobs/entries.ts'
import { path } from '../../api/client.ts'
import { StatusBadge, VerdictBadge } from '../../components/badges.tsx'
import { ErrorNote, Loading } from '../../components/feedback.tsx'
import { Hint } from '../../components/Hint.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { usePolled } from './entry.ts'
import { MixForm } from './MixForm.tsx'
import { PlyForm } from './PlyForm.tsx'
import { Shots } from './Shots.tsx'
import { Steps } from './Steps.tsx'
import { WeighForm } from './WeighForm.tsx'
import { particulars } from './words.ts'
import classes from './work.module.css'

const TROUBLE: Status[] = ['fail', 'unknown', 'warn']

const FindingList = ({ findings }: { findings: Finding[] }) => (
  <ul className={classes.list}>
    {findings.map(({ rule, title, status, message }) => (
      <li key={rule}>
        <Group gap="xs">
          <StatusBadge status={status} />
          <b>{title}</b>
        </Group>
        {message}
      </li>
    ))}
  </ul>
)

const Panel = ({ title, children }: { title: string; children: ReactNode }) => (
  <Section title={title}>
    <Card>{children}</Card>
  </Section>
)

function Findings({ run: { id, findings, ended_at, likely_cause } }: { run: HintedRun }) {
  const trouble = TROUBLE.flatMap((status) => findings.filter((finding) => finding.status === status))
  const others = findings.filter((finding) => !trouble.includes(finding))
  return (
    <Panel title={ended_at ? 'Findings' : 'Findings so far'}>
      <Hint cause={likely_cause?.message} size="md" />
      {trouble.length > 0 ? (
        <FindingList findings={trouble} />
      ) : (
        <Text>{ended_at ? 'No rule is broken.' : 'No rule is broken so far.'}</Text>
      )}
      <details className={classes.more}>
        <summary>The other findings ({others.length})</summary>
        <FindingList findings={others} />
      </details>
      <Button component={Link} href={path`/runs/${id}`} variant="default" mt="xs">
        Traces and full record
      </Button>
    </Panel>
  )
}

export function RunPanel({ id }: { id: string }) {
  const record = usePolled<HintedRun>(path`/runs/${id}`)
  const next = usePolled<RunProgress>(path`/runs/${id}/next-step`)
  const time = useTime()
  const [run, progress, error] = [record.data, next.data, record.error ?? next.error]
  // A failed refresh must not take away a form that is half filled in.
  if (!run || !progress) return error ? <ErrorNote error={error} /> : <Loading />
  const { charge, shots, lay_up, phase, job } = progress
  const open = run.ended_at === null
  return (
    <>
      <ErrorNote error={error} />
      <Panel title={open ? 'Open run' : 'Last run'}>
        <Stack gap="sm">
          <div>
            <Group justify="space-between">
              <Title order={3} fz="xl" miw={0}>
                {run.vessel ?? 'No vessel'}
              </Title>
              <VerdictBadge verdict={run.verdict} />
            </Group>
            <Text c="dimmed">
              Run {run.id} · {particulars(run.recipe?.id, run)}
            </Text>
          </div>
          {job?.started?.override && (
            <Text>
              Started against a no-go by {job.started.by}: {job.started.override.reason}
            </Text>
          )}
          {run.ended_at === null ? <Steps run={run} progress={progress} /> : <Text>Closed {time.recent(run.ended_at)}</Text>}
        </Stack>
      </Panel>
      {open && charge && !shots && !charge.begun && (
        <Panel title="Charge">
          <WeighForm run={run} charge={charge} />
        </Panel>
      )}
      {open && shots?.some(({ begun }) => !begun) && (
        <Panel title="Shots">
          <Shots run={run} shots={shots} />
        </Panel>
      )}
      {open && lay_up && (
        <LayUp curing={phase !== undefined}>
          <Panel title="Resin">
            <MixForm run={run} lay_up={lay_up} />
          </Panel>
          <Panel title="Plies">
            <PlyForm run={run} lay_up={lay_up} />
          </Panel>
        </LayUp>
      )}
      <Findings run={run} />
    </>
  )
}

function LayUp({ curing, children }: { curing: boolean; children: ReactNode }) {
  if (!curing) return children
  return (
    <details className={classes.more}>
      <summary>Add a mix or a ply during the cure</summary>
      <Stack>{children}</Stack>
    </details>
  )
}
