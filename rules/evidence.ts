import { cooledIn } from './catalogue/moulding/cooled.ts'
import { startsIn } from './catalogue/moulding/start.ts'
import type { Trace } from './reading.ts'
import { firstInstant, isFirstEdition, lastInstant, type Run, recipeOf } from './run.ts'
import { screen, withoutExcluded } from './screening.ts'

/** A run that knows what its readings settle about its limits, with the readings that count. */
export interface RunEvidence {
  run: Run
  traces: Trace[]
}

/** Whether the run's limits depend on its own readings. If not, its plan can be made without them. */
export function hasLandmarks(run: Run): boolean {
  const recipe = recipeOf(run, 'rotomoulding')
  return recipe !== undefined && (recipe.start_c !== undefined || recipe.phases.some(({ until }) => until))
}

const nameOf = ({ asset, sensor, quantity }: Trace): string => `${asset}\n${sensor}\n${quantity}`

export function readEvidence(run: Run, given: Trace[]): RunEvidence {
  // Where two sensors tie for the worst value, the order in which they were handed over must not choose.
  const sorted = given.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1))
  const { traces, glitches } = isFirstEdition(run)
    ? { traces: withoutExcluded(sorted, run.exclusions), glitches: [] }
    : screen(sorted, run.exclusions)
  const recipe = recipeOf(run, 'rotomoulding')
  const landmarks = recipe && { starts: startsIn(run, recipe, traces), cooled: cooledIn(run, recipe, traces) }
  // Outside a cycle, a moulder's readings are another mould's.
  const first = firstInstant(run)
  const own = run.process === 'rotomoulding' ? glitches.filter(({ ts }) => first <= ts && ts <= lastInstant(run)) : glitches
  return { run: { ...run, glitches: own, ...landmarks }, traces }
}
