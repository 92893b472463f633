import { ASSET_QUANTITIES } from '../../quantities.ts'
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

type Phase = NonNullable<WeldingRecipe['phases']>[number]

interface Divided {
  stretches: Stretch[]
  checks: Check[]
}

/** The next seam closed this one, so nothing says when the welder really stopped. */
const isDisplaced = (run: Run): boolean => !isOpen(run) && !run.end

function wholeSeam(run: Run, windows: Windows): Stretch {
  const to = lastInstant(run)
  const lastOwnEvent = Math.max(run.started_at, ...run.phases.map(({ ts }) => ts).filter((ts) => ts <= to))
  return { windows, from: run.started_at, to, known_until: isDisplaced(run) ? lastOwnEvent : undefined }
}

/** The widest range of each quantity that every one of these phases limits. */
function envelope(phases: Phase[]): Windows {
  return Object.fromEntries(
    ASSET_QUANTITIES.welding_station.flatMap((quantity) => {
      const edges = phases.flatMap(({ windows }) => windows[quantity] ?? [])
      return edges.length === phases.length * 2 ? [[quantity, [Math.min(...edges), Math.max(...edges)]]] : []
    }),
  )
}

/** One phase, from its start to the next start or the end of the seam. `later` are the phases that should follow it. */
function phaseOf(run: Run, phase: Phase, later: Phase[], from: number, next: Run['phases'][number] | undefined): Divided {
  const { name, windows } = phase
  if (next?.ts === from) return { stretches: [], checks: [unknown(`The ${name} phase starts and ends at the same instant`)] }
  const stretch = { phase: name, windows, from, to: next ? next.ts - 1 : lastInstant(run) }
  const lost = next ? next.phase !== later[0]?.name : isDisplaced(run) || (run.end?.type === 'run.ended' && later.length > 0)
  if (!lost) return { stretches: [stretch], checks: [] }
  const skipped = next
    ? later.slice(
        0,
        Math.max(
          0,
          later.findIndex(({ name }) => name === next.phase),
        ),
      )
    : run.end
      ? later
      : []
  const either = skipped.length > 0 ? [{ ...stretch, from: from + 1, windows: envelope([phase, ...skipped]) }] : []
  return { stretches: [{ ...stretch, known_until: from }, ...either], checks: [unknown(`The end of the ${name} phase was not recorded`)] }
}

/** Divides a seam as its WPS does, and says which starts and ends are missing from that picture. */
export function stretchesOf(run: Run, { windows, phases = [] }: WeldingRecipe): Divided {
  const rank = (phase: string): number => phases.findIndex(({ name }) => name === phase)
  const starts = run.phases
    .filter(({ phase, ts }) => rank(phase) >= 0 && ts >= run.started_at && ts <= lastInstant(run))
    .sort((a, b) => a.ts - b.ts || rank(a.phase) - rank(b.phase))
  const parts = phases.map((phase, index): Divided => {
    const position = starts.findIndex((start) => start.phase === phase.name)
    const start = starts[position]
    if (!start) return { stretches: [], checks: [awaited(run, `The ${phase.name} phase has not started`)] }
    return phaseOf(run, phase, phases.slice(index + 1), start.ts, starts[position + 1])
  })
  const unended = isDisplaced(run) ? [unknown('The end of the seam was not recorded')] : []
  return {
    stretches: [wholeSeam(run, windows), ...parts.flatMap(({ stretches }) => stretches)],
    checks: [...unended, ...parts.flatMap(({ checks }) => checks)],
  }
}
