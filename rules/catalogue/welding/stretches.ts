import type { Window } from '../../reading.ts'
import type { Check } from '../../rule.ts'
import { isOpen, lastInstant, type Run } from '../../run.ts'
import type { WeldingRecipe, Windows } from '../../schemas/welding-recipe.ts'
import { awaited, unknown } from '../checks.ts'

/** A part of a seam, with the windows that hold during it. */
export interface Stretch extends Window {
  windows: Windows
  phase?: string
  /** Where its end was not recorded: the last instant at which it is known to have been under way. */
  known_until?: number
}

/** The next seam closed this one, so nothing says when the welder really stopped. */
const isDisplaced = (run: Run): boolean => !isOpen(run) && !run.end

function wholeSeam(run: Run, windows: Windows): Stretch {
  const to = lastInstant(run)
  const lastOwnEvent = Math.max(run.started_at, ...run.phases.map(({ ts }) => ts).filter((ts) => ts <= to))
  return { windows, from: run.started_at, to, known_until: isDisplaced(run) ? lastOwnEvent : undefined }
}

/** Divides a seam as its WPS does, and says which starts and ends are missing from that picture. */
export function stretchesOf(run: Run, { windows, phases = [] }: WeldingRecipe): { stretches: Stretch[]; checks: Check[] } {
  const stretches = [wholeSeam(run, windows)]
  const checks = isDisplaced(run) ? [unknown('The end of the seam was not recorded')] : []
  const rank = (phase: string): number => phases.findIndex(({ name }) => name === phase)
  const last = lastInstant(run)
  const starts = run.phases
    .filter(({ phase, ts }) => rank(phase) >= 0 && ts >= run.started_at && ts <= last)
    .sort((a, b) => a.ts - b.ts || rank(a.phase) - rank(b.phase))
  for (const [index, { name, windows }] of phases.entries()) {
    const position = starts.findIndex(({ phase }) => phase === name)
    const [start, next] = [starts[position], starts[position + 1]]
    if (!start) checks.push(awaited(run, `The ${name} phase has not started`))
    else if (next?.ts === start.ts) checks.push(unknown(`The ${name} phase starts and ends at the same instant`))
    else {
      const successor = phases[index + 1]?.name
      const lost = next ? next.phase !== successor : isDisplaced(run) || (run.end?.type === 'run.ended' && successor !== undefined)
      if (lost) checks.push(unknown(`The end of the ${name} phase was not recorded`))
      stretches.push({ phase: name, windows, from: start.ts, to: next ? next.ts - 1 : last, known_until: lost ? start.ts : undefined })
    }
  }
  return { stretches, checks }
}
