import type { RunSummary } from '../finding.ts'
import type { SeriesTest, VesselFacts } from './facts.ts'

type Made = Pick<RunSummary, 'process' | 'mould' | 'recipe' | 'crew'>

/** Names the series in which a run gives its vessel a place: a mould's, or that of a laminate schedule and crew. */
export function seriesOf({ process, mould, recipe, crew }: Made): string | null {
  if (process === 'rotomoulding' && mould !== null) return mouldSeries(mould)
  return process === 'lamination' && recipe && crew !== null ? JSON.stringify(['laminate', recipe.id, crew]) : null
}

export const mouldSeries = (mould: string): string => JSON.stringify(['mould', mould])

/** Blocks count from 1, as ordinals do. */
export const blockOf = (ordinal: number, size: number): number => Math.ceil(ordinal / size)

export const spanOf = (block: number, size: number): string => `vessels ${(block - 1) * size + 1} to ${block * size}`

/** The failed tests, from a block or standing in for it, that no passed re-test answers. */
export function failuresIn(block: number, size: number, tests: SeriesTest[], standIn?: SeriesTest): SeriesTest[] {
  const answered = ({ id }: SeriesTest): boolean => tests.some((later) => later.retest_of === id && (later.passed || answered(later)))
  return tests.filter((test) => !test.passed && (test === standIn || blockOf(test.ordinal, size) === block) && !answered(test))
}

/** The vessel's first run of a process in each series, and every such run that is in none. */
export function runsBySeries({ runs }: VesselFacts, process: Made['process']): VesselFacts['runs'] {
  const own = runs.filter((run) => run.process === process)
  return own.filter((run) => seriesOf(run) === null || run === own.find((other) => seriesOf(other) === seriesOf(run)))
}
