import type { Window } from '../../reading.ts'
import type { Check } from '../../rule.ts'
import { isOpen, lastInstant, type Run, recipeOf } from '../../run.ts'
import { HOUR_MS, SECOND_MS } from '../../time.ts'
import { eventsOf } from '../../timeline.ts'
import { pending, unknown } from '../checks.ts'

export const CURE_H = 48

/** When curing began. An event from before the run's start cannot be right, and counts as missing. */
export const curingAt = (run: Run): number | undefined => run.phases.find(({ phase, ts }) => phase === 'curing' && ts >= run.started_at)?.ts

export const isLayingUp = (run: Run): boolean => isOpen(run) && curingAt(run) === undefined

/** Evidence that may yet come during lay-up, and is missing after it. */
export const dueInLayUp = (run: Run, message: string): Check => (isLayingUp(run) ? pending : unknown)(message)

/** What keeps a rule about each mix or ply from passing while more may follow. */
export const whileLayingUp = (run: Run): Check[] => (isLayingUp(run) ? [pending('Lay-up is still going on')] : [])

export const lastPlyAt = (run: Run): number => eventsOf(run.events, 'ply.laid').at(-1)?.ts ?? run.started_at

/** When the cure is complete, if it began at `from`. In the workshop, a ply laid later needs the full time as well. */
export function curedAt(run: Run, from: number): number {
  const recipe = recipeOf(run, 'lamination')
  return recipe?.cure ? from + recipe.cure.duration_s * SECOND_MS : Math.max(from, lastPlyAt(run)) + CURE_H * HOUR_MS
}

/** A part of the run, cut short where the moulding left. `checks` say if its end is not known. */
export interface Stage {
  window: Window
  checks: Check[]
}

function stageUntil(run: Run, end: (curing_at: number) => number): Stage {
  const curing_at = curingAt(run)
  const to = Math.min(curing_at === undefined ? Number.POSITIVE_INFINITY : end(curing_at), lastInstant(run))
  const checks = curing_at === undefined && !isOpen(run) ? [unknown('The start of curing is not recorded')] : []
  return { window: { from: run.started_at, to: Math.max(to, run.started_at) }, checks }
}

export const layUp = (run: Run): Stage => stageUntil(run, (curing_at) => curing_at - 1)
export const layUpAndCure = (run: Run): Stage => stageUntil(run, (curing_at) => curedAt(run, curing_at))
