import { Card, Group, Stack, Text, Title } from '@mantine/core'
import { IconCheck, IconHandStop, IconPlus } from '@tabler/icons-react'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import type { Reason } from '../../../rules/prestart.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import type { CheckedJob } from '../../../services/api/routes/jobs/queue.ts'
import type { JobRecord } from '../../../services/floor/jobs.ts'
import { path } from '../../api/client.ts'
import { refresh } from '../../api/queries.ts'
import { Tag } from '../../components/badges.tsx'
import { ActionButton, ErrorNote, Loaded } from '../../components/feedback.tsx'
import { Section } from '../../components/layout.tsx'
import { useTime } from '../../format/time.ts'
import { useLiveEvent } from '../../live/store.ts'
import { Confirm, Sheet } from './dialogs.tsx'
import { useEntry, usePolled } from './entry.ts'
import { JobForm, useRegistersLoading } from './JobForm.tsx'
import { particulars } from './words.ts'
import classes from './work.module.css'

const WITHOUT_SENSORS = ['The sensors report only while the station works', 'Readings are taken by hand']

const Reasons = ({ reasons }: { reasons: Reason[] }) => (
  <ul className={classes.list}>
    {reasons.map(({ message, clause, status }) => (
      <li key={message}>
        {status === 'warn' && <b>Warning: </b>}
        {message}{' '}
        <Text span size="sm" c="dimmed">
          ({clause})
        </Text>
      </li>
    ))}
  </ul>
)

function JobSummary({ job }: { job: CheckedJob }) {
  const { go, reasons, warnings, zone } = job.check
  const time = useTime()
  return (
    <>
      <Group justify="space-between" wrap="nowrap" align="flex-start">
        <Title order={3} fz="xl" miw={0}>
          {job.vessel}
        </Title>
        <Tag tone={go ? 'normal' : 'bad'} icon={go ? IconCheck : IconHandStop}>
          {go ? 'Go' : 'No-go'}
        </Tag>
      </Group>
      <Text c="dimmed">{particulars(job.recipe, job)}</Text>
      {reasons.length + warnings.length > 0 && <Reasons reasons={[...reasons, ...warnings]} />}
      {!go && zone?.safe_at && <Text fw={600}>The zone should be safe at {time.recent(zone.safe_at)}</Text>}
    </>
  )
}

interface QueueProps {
  asset: Asset
  /** The run that holds the machine. */
  busyWith: RunSummary | undefined
  onStarted(run: string): void
}

export function Queue({ asset, busyWith, onStarted }: QueueProps) {
  const queue = usePolled<{ items: CheckedJob[] }>('/jobs', { asset: asset.id })
  useLiveEvent('run', (run) => run.asset === asset.id && void refresh('/jobs'))
  const loading = useRegistersLoading()
  const [adding, setAdding] = useState(false)
  const [asked, setAsked] = useState<{ action: 'start' | 'cancel'; job: CheckedJob }>()
  const entry = useEntry<JobRecord>({ named: false })
  const close = (): void => setAsked(undefined)

  function act(action: 'start' | 'cancel', { id }: CheckedJob, body = {}): void {
    void entry.send(path`/jobs/${id}/${action}`, body, ({ started }) => {
      close()
      if (started) onStarted(started.run)
    })
  }

  const card = (job: CheckedJob) => (
    <Card key={job.id} component="article" aria-label={`Job for ${job.vessel}`}>
      <Stack gap="xs">
        <JobSummary job={job} />
        <Group grow align="stretch">
          <ActionButton variant="default" disabled={entry.busy} onClick={() => setAsked({ action: 'cancel', job })}>
            Cancel
          </ActionButton>
          <ActionButton
            variant={job.check.go ? 'filled' : 'default'}
            disabled={entry.busy || busyWith !== undefined}
            onClick={() => (job.check.go ? act('start', job) : setAsked({ action: 'start', job }))}
          >
            {job.check.go || busyWith ? 'Start' : 'Start anyway'}
          </ActionButton>
        </Group>
      </Stack>
    </Card>
  )

  return (
    <Section title="Queue">
      <ActionButton variant="default" leftSection={<IconPlus aria-hidden />} disabled={loading} onClick={() => setAdding(true)}>
        Queue a job
      </ActionButton>
      {!asked && <ErrorNote error={entry.error} />}
      <Loaded query={queue}>{({ items }) => (items.length > 0 ? items.map(card) : <Text c="dimmed">No job is waiting.</Text>)}</Loaded>
      {adding && (
        <Sheet title="Queue a job" onClose={() => setAdding(false)}>
          <JobForm asset={asset} onDone={() => setAdding(false)} />
        </Sheet>
      )}
      {asked?.action === 'cancel' && (
        <Confirm
          title={`Cancel the job for ${asked.job.vessel}?`}
          action="Cancel the job"
          entry={entry}
          onClose={close}
          onConfirm={() => act('cancel', asked.job)}
        />
      )}
      {asked?.action === 'start' && (
        <Confirm
          title={`Start ${asked.job.vessel} against a no-go?`}
          action="Override and start"
          reasons={asked.job.check.reasons.every(({ rule }) => rule === 'sensor.silent') ? WITHOUT_SENSORS : []}
          entry={entry}
          onClose={close}
          onConfirm={(override_reason) => act('start', asked.job, { override_reason })}
        >
          <Reasons reasons={asked.job.check.reasons} />
          <Text fw={600}>Your name and reason are recorded. The run is still judged by every rule.</Text>
        </Confirm>
      )}
    </Section>
  )
}
