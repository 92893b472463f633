import { atMost, type Check, defineRule } from '../../rule.ts'
import { isOpen, type Run, recipeOf } from '../../run.ts'
import { MOULDING_PHASES } from '../../schemas/moulding-stage.ts'
import type { Process } from '../../schemas/recipe.ts'
import { HOUR_MS, iso, spoken } from '../../time.ts'
import { EVERY_PROCESS, pass, unknown, warn } from '../checks.ts'

export const PHASES_OF: Record<Process, readonly string[]> = { rotomoulding: MOULDING_PHASES, lamination: ['curing'], welding: [] }

function phaseChecks(run: Run): Check[] {
  // The stages of a butt fusion have the names that its WPS gives them.
  const stages = recipeOf(run, 'rotomoulding')?.phases.map(({ name }) => name)
  const known = recipeOf(run, 'welding')?.phases?.map(({ name }) => name) ?? [...PHASES_OF[run.process], ...(stages ?? [])]
  const order = stages ?? known
  let before: Run['phases'][number] | undefined
  return run.phases.flatMap((start) => {
    if (!known.includes(start.phase)) return start.doubt ? [] : [warn(`"${start.phase}" is not a phase of ${run.process}, and is ignored`)]
    if (!order.includes(start.phase))
      return [unknown(`The recipe has no ${start.phase} phase. Void that event, or correct the run's recipe`)]
    const previous = before
    before = start
    const swapped = previous && previous.ts < start.ts && order.indexOf(previous.phase) > order.indexOf(start.phase)
    return swapped
      ? [
          unknown(
            `The phases are out of order: ${start.phase} starts after ${previous.phase}. Correct the time or the phase of the wrong event`,
          ),
        ]
      : []
  })
}

function occupancyChecks({ asset, end, next_run, overlapped_by }: Run): Check[] {
  const checks =
    overlapped_by === undefined
      ? []
      : [
          unknown(
            `Run ${overlapped_by} was still going on ${asset.id} when this one started. Correct that end or this start, in time or asset`,
          ),
        ]
  if (!next_run || next_run.started_at === end?.ts) return checks
  const started = `run ${next_run.id} started on ${asset.id} at ${iso(next_run.started_at)}`
  return [
    ...checks,
    unknown(
      end
        ? `The readings cannot be told apart: ${started}, before this one ended. Correct this end or that start, in time or asset`
        : `The run never ended; it was closed when ${started}. Add its run.ended or run.aborted, at the true time`,
    ),
  ]
}

/** Nothing else would ever draw attention to a forgotten run in a zone, or to the last one on a station. */
function endDue(run: Run, longest_h: number): Check['overdue'] {
  if (!isOpen(run)) return undefined
  const message = `The run has not ended after ${spoken(longest_h * HOUR_MS)}. If the work is over, add its run.ended or run.aborted, at the true time`
  return { at: run.started_at + longest_h * HOUR_MS, message, status: 'unknown' }
}

function startChecks({ start, withdrawn }: Run): Check[] {
  if (withdrawn) return [unknown('The run is withdrawn: amendments have voided or moved all its events')]
  if (!start) return [unknown('The run has events, but no run.started. Add the start, or move the events to the run that they belong to')]
  return start.vessel === undefined ? [unknown('The run names no vessel. Correct its run.started')] : []
}

const doubtChecks = ({ events }: Run): Check[] =>
  events.flatMap(({ type, doubt }) =>
    doubt ? unknown(`${doubt}. Find out what happened, then void that ${type} or remove its doubt`) : [],
  )

export const runSequence = defineRule({
  id: 'run.sequence',
  title: 'Order of events',
  clause: 'Yard',
  processes: EVERY_PROCESS,
  window: 'The whole run',
  waivable: false,
  limits: { open_h: atMost(12, 'yard'), lamination_open_days: atMost(60, 'yard') },
  requirement: ({ open_h, lamination_open_days }) =>
    `The run names its vessel, starts once, ends once, has its phases in order and has its moulder or station to itself. It is reported if still open after ${open_h} h, or a lamination after ${lamination_open_days} days (yard)`,
  interpretation: 'Events that contradict one another leave it unknown what happened to the hull, so they keep the run from conforming.',
  priority: 'medium',
  advice: 'Find out from the operator what really happened, and put the record right with an amendment.',
  plan(run, { open_h, lamination_open_days }) {
    const checks = [...startChecks(run), ...run.slips.map(unknown), ...doubtChecks(run), ...phaseChecks(run), ...occupancyChecks(run)]
    const overdue = endDue(run, run.process === 'lamination' ? lamination_open_days * 24 : open_h)
    return { checks: [...checks, { ...pass('The events are in order'), overdue }] }
  },
})
