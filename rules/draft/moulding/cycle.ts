import { median } from '../../numbers.ts'
import type { Trace, Window } from '../../reading.ts'
import { lastInstant, type Run } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { screen } from '../../screening.ts'
import { SECOND_MS } from '../../time.ts'

/** A closed moulding, as a draft reads it. */
export interface Cycle {
  run: Run
  /** Those that count as evidence. */
  traces: Trace[]
  /** By name, in their order. */
  stages: Map<string, Window>
}

/** What the parts of a draft share. */
export interface Drafting {
  cycles: Cycle[]
  /** The recipe that it revises, for what no run can show. */
  source: MouldingRecipe | undefined
  /** What QA should know before approving it. */
  notes: Set<string>
}

export function cycleOf(run: Run, given: Trace[]): Cycle {
  const starts = run.phases.filter(({ doubt }) => !doubt)
  const windows = starts.map(({ phase, ts }, index): [string, Window] => {
    const next = starts[index + 1]?.ts
    return [phase, { from: ts, to: next === undefined ? lastInstant(run) : next - 1 }]
  })
  return { run, traces: screen(given, run.exclusions).traces, stages: new Map(windows) }
}

export const secondsIn = ({ from, to }: Window): number => Math.round((to - from) / SECOND_MS)

/** The usual time between two readings of these traces; 0 if there are too few to say. */
export function usualStepS(traces: Trace[]): number {
  const steps = traces.flatMap(({ ts }) => {
    const own = Array.from({ length: Math.min(ts.length - 1, 200) }, (_, i) => (ts[i + 1] as number) - (ts[i] as number))
    return own.length > 0 ? median(own) : []
  })
  return steps.length > 0 ? median(steps) / SECOND_MS : 0
}

export const roundedUp = (value: number, step: number): number => Math.ceil(value / step) * step
