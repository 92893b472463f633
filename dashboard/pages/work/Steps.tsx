import { Group, Stack, Text } from '@mantine/core'
import { useState } from 'react'
import type { RunSummary } from '../../../rules/finding.ts'
import { isBelow } from '../../../rules/numbers.ts'
import type { Progress } from '../../../services/floor/progress.ts'
import { ActionButton, ErrorNote } from '../../components/feedback.tsx'
import { label } from '../../format/values.ts'
import { serviceNow, useNow } from '../../live/store.ts'
import { Caution, Confirm } from './dialogs.tsx'
import { useRunEvent } from './entry.ts'
import { lengthOf, stageOf, timingOf } from './words.ts'
import classes from './work.module.css'

interface Step {
  words: string
  event: { type: string; phase?: string }
}

const END: Step = { words: 'End the run', event: { type: 'run.ended' } }
const ABORT: Step = { words: 'Abort the run', event: { type: 'run.aborted' } }

/** What taking the next step now would cost the hull. */
function cautionsAt(
  now: number,
  run: RunSummary,
  { phase, next_phase, due, until, against_heating = [], charge, lay_up }: Progress,
): string[] {
  const { side, words } = due ? timingOf(due, now) : {}
  const cautions = side ? [`It is too ${side} to end ${stageOf(run).toLowerCase()}. ${words}.`] : []
  if (until) cautions.push(`It is too early to end ${stageOf(run).toLowerCase()}. It must go on ${until}.`)
  cautions.push(...against_heating.slice(0, 1).map((reason) => `${reason}.`))
  if (charge?.least_kg !== undefined && charge.phase === next_phase && isBelow(charge.weighed_kg, charge.least_kg))
    cautions.push(`Only ${charge.weighed_kg} kg is weighed. The least charge is ${charge.least_kg} kg.`)
  if (phase) return cautions
  if (lay_up?.mixes === 0) cautions.push('No resin mix is recorded.')
  if (lay_up && lay_up.plies_laid < (lay_up.plies_planned ?? 0))
    cautions.push(`Only ${lay_up.plies_laid} of ${lay_up.plies_planned} plies are recorded.`)
  return cautions
}

/** The phase with its clock, and the buttons that move the run on. */
export function Steps({ run, progress }: { run: RunSummary; progress: Progress }) {
  const now = useNow()
  const entry = useRunEvent(run)
  const [asked, setAsked] = useState<Step>()
  const { phase, next_phase, due, until, against_heating: [tooWarm] = [] } = progress
  const timing = due && timingOf(due, now)
  const next = next_phase ? { words: `Start ${label(next_phase).toLowerCase()}`, event: { type: 'phase.started', phase: next_phase } } : END
  const close = (): void => setAsked(undefined)
  const needsAsking = (): boolean => next === END || run.process === 'lamination' || cautionsAt(serviceNow(), run, progress).length > 0

  return (
    <Stack gap="sm">
      <Group justify="space-between" align="baseline" gap="xs">
        <div className={classes.big}>
          {stageOf(run)} {lengthOf(now - (phase?.since ?? Date.parse(run.started_at)))}
        </div>
        {timing && (
          <Text size="lg" fw={600} className="figures" c={timing.side === 'late' ? 'var(--hw-bad)' : undefined}>
            {timing.words}
          </Text>
        )}
      </Group>
      {until && <Text size="lg">{label(until)}</Text>}
      {tooWarm && <Caution>{tooWarm}.</Caution>}
      {!asked && <ErrorNote error={entry.error} />}
      <Group align="stretch" wrap="nowrap">
        <ActionButton flex={1} disabled={entry.busy} onClick={() => (needsAsking() ? setAsked(next) : entry.record(next.event))}>
          {next.words}
        </ActionButton>
        <ActionButton variant="default" disabled={entry.busy} onClick={() => setAsked(ABORT)}>
          Abort
        </ActionButton>
      </Group>
      {asked && (
        <Confirm
          title={`${asked.words}: ${run.vessel ?? run.id}`}
          action={asked.words}
          reasons={asked === ABORT ? ['Machine fault', 'Material fault', 'Started by mistake'] : undefined}
          entry={entry}
          onClose={close}
          onConfirm={(reason) => entry.record({ ...asked.event, reason }, close)}
        >
          {asked !== ABORT && cautionsAt(now, run, progress).map((caution) => <Caution key={caution.slice(0, 20)}>{caution}</Caution>)}
          <Text>
            {asked.event.phase ? 'The phase is timed from when you confirm.' : 'The run closes now. After that only QA can amend it.'}
          </Text>
        </Confirm>
      )}
    </Stack>
  )
}
