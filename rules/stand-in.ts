import { gapOf, gapsIn, pointName } from './coverage.ts'
import type { Trace } from './reading.ts'
import type { Check, Coverage } from './rule.ts'
import { spoken } from './time.ts'
import { isAbout, keeping } from './trace.ts'

export interface StandIn {
  /** The backup's readings from within the probe's gaps. */
  trace: Trace
  /** Tells the record of it. */
  check: Check
}

/** What a probe's backup has for it. Undefined if it has none, or was not needed. */
export function standInFor(coverage: Coverage, traces: Trace[]): StandIn | undefined {
  const { backup, from: first, to: last } = coverage
  const spare = backup === undefined ? undefined : traces.find((trace) => isAbout({ ...coverage, sensor: backup }, trace))
  if (!spare) return undefined
  const gaps = gapsIn(coverage, traces)
  // A gap's ends are the probe's own readings, except at the edges of the window.
  const holds = (ts: number, { from, to }: { from: number; to: number }): boolean =>
    (from < ts || (ts === first && from === first)) && (ts < to || (ts === last && to === last))
  const trace = keeping(spare, (ts) => gaps.some((gap) => holds(ts, gap)))
  const times = Array.from(trace.ts)
  const spells = gaps.flatMap((gap) => {
    const newest = times.findLast((ts) => holds(ts, gap))
    return newest === undefined ? [] : { from: gap.from, to: Number.isFinite(gap.to) ? gap.to : newest }
  })
  if (spells.length === 0) return undefined
  const length_ms = spells.reduce((total, { from, to }) => total + to - from, 0)
  const message = `The ${pointName(coverage)} was missing for ${spoken(length_ms)}, and its backup ${backup} was judged in its place`
  return { trace, check: { status: 'warn', message, gaps: spells.map((spell) => gapOf(coverage, spell)) } }
}
