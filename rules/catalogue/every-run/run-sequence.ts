import { type Check, defineRule } from '../../rule.ts'
import { type Run, recipeOf } from '../../run.ts'
import { MOULDING_PHASES } from '../../schemas/moulding-recipe.ts'
import type { Process } from '../../schemas/recipe.ts'
import { iso } from '../../time.ts'
import { EVERY_PROCESS, pass, unknown, warn } from '../checks.ts'

export const PHASES_OF: Record<Process, readonly string[]> = { rotomoulding: MOULDING_PHASES, lamination: ['curing'], welding: [] }

function phaseChecks(run: Run): Check[] {
  // The stages of a butt fusion have the names that its WPS gives them.
  const known = recipeOf(run, 'welding')?.phases?.map(({ name }) => name) ?? PHASES_OF[run.process]
  const order: readonly string[] = recipeOf(run, 'rotomoulding')?.phases.map(({ name }) => name) ?? known
  let before: Run['phases'][number] | undefined
  return run.phases.flatMap((start) => {
    if (!known.includes(start.phase)) return [warn(`"${start.phase}" is not a phase of ${run.process}, and is ignored`)]
    if (!order.includes(start.phase)) return [unknown(`The recipe has no ${start.phase} phase`)]
    const previous = before
    before = start
    const swapped = previous && previous.ts < start.ts && order.indexOf(previous.phase) > order.indexOf(start.phase)
    return swapped ? [unknown(`The phases are out of order: ${start.phase} starts after ${previous.phase}`)] : []
  })
}

function occupancyChecks({ asset, end, next_run, overlapped_by }: Run): Check[] {
  const checks = overlapped_by === undefined ? [] : [unknown(`Run ${overlapped_by} was still going on ${asset.id} when this one started`)]
  if (!next_run || next_run.started_at === end?.ts) return checks
  const started = `run ${next_run.id} started on ${asset.id} at ${iso(next_run.started_at)}`
  return [
    ...checks,
    unknown(
      end ? `The readings cannot be told apart: ${started}, before this one ended` : `The run never ended; it was closed when ${started}`,
    ),
  ]
}

function startChecks({ start }: Run): Check[] {
  if (!start) return [unknown('The run has events, but no run.started')]
  return start.vessel === undefined ? [unknown('The run names no vessel')] : []
}

export const runSequence = defineRule({
  id: 'run.sequence',
  title: 'Order of events',
  clause: 'Yard',
  processes: EVERY_PROCESS,
  window: 'The whole run',
  waivable: false,
  limits: {},
  requirement: () =>
    'The run names its vessel, starts once, ends once, has its phases in order and has its moulder or station to itself (yard)',
  interpretation: 'Events that contradict one another leave it unknown what happened to the hull, so they keep the run from conforming.',
  priority: 'medium',
  advice: 'Find out from the operator what really happened, and have the record put right.',
  plan(run) {
    const checks = [...startChecks(run), ...run.slips.map(unknown), ...phaseChecks(run), ...occupancyChecks(run)]
    return { checks: checks.length > 0 ? checks : [pass('The events are in order')] }
  },
})
