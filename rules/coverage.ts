import type { Gap } from './finding.ts'
import { QUANTITIES } from './quantities.ts'
import type { Trace } from './reading.ts'
import type { Check, Coverage } from './rule.ts'
import { iso, spoken } from './time.ts'
import { eachReading, isAbout } from './trace.ts'

export function pointName({ sensor, quantity }: Pick<Coverage, 'sensor' | 'quantity'>): string {
  const { label } = QUANTITIES[quantity]
  return sensor === undefined || sensor === 'main' ? label : `${label} at ${sensor}`
}

/** Joins windows that touch, so that a gap cannot hide by straddling a change of phase. */
export function joined(coverages: Coverage[]): Coverage[] {
  const whole: Coverage[] = []
  for (const { asset, quantity, sensor, max_gap_s, from, to } of coverages.toSorted((a, b) => a.from - b.from)) {
    const before = whole.find(
      (other) =>
        other.asset === asset &&
        other.quantity === quantity &&
        other.sensor === sensor &&
        other.max_gap_s === max_gap_s &&
        other.to + 1 >= from,
    )
    if (before) before.to = Math.max(before.to, to)
    else whole.push({ asset, quantity, sensor, max_gap_s, from, to })
  }
  return whole
}

function timesOf(coverage: Coverage, traces: Trace[]): number[] {
  const own = traces.filter((trace) => isAbout(coverage, trace))
  const times: number[] = []
  for (const trace of own) eachReading(trace, coverage, (ts) => times.push(ts))
  return own.length > 1 ? times.sort((a, b) => a - b) : times
}

/** Says what is missing from a window, if anything. While the window is open, its far edge is not yet a gap. */
export function checkCoverage(coverage: Coverage, traces: Trace[], closed: boolean): Check[] {
  const { sensor, quantity, from, to, max_gap_s } = coverage
  if (max_gap_s === null) return []
  const times = timesOf(coverage, traces)
  const gaps: Gap[] = []
  let [before, longest] = [from, 0]
  for (const ts of closed ? times.concat(to) : times) {
    if (ts - before > max_gap_s * 1000 || times.length === 0) {
      gaps.push({ sensor: sensor ?? null, quantity, from: iso(before), to: iso(ts) })
      longest = Math.max(longest, ts - before)
    }
    before = ts
  }
  if (gaps.length === 0) return []
  const count = gaps.length === 1 ? 'a gap of' : `${gaps.length} gaps, the longest`
  const message =
    times.length === 0
      ? `There are no readings of ${pointName(coverage)}`
      : `The ${pointName(coverage)} has ${count} ${spoken(longest)}, where ${spoken(max_gap_s * 1000)} is allowed`
  return [{ status: 'unknown', message, gaps }]
}
