import type { Gap } from './finding.ts'
import { QUANTITIES } from './quantities.ts'
import type { Trace, Window } from './reading.ts'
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
  for (const { asset, quantity, sensor, max_gap_s, dropout_s, backup, from, to } of coverages.toSorted((a, b) => a.from - b.from)) {
    const before = whole.find(
      (other) =>
        other.asset === asset &&
        other.quantity === quantity &&
        other.sensor === sensor &&
        other.max_gap_s === max_gap_s &&
        other.to + 1 >= from,
    )
    if (!before) whole.push({ asset, quantity, sensor, max_gap_s, dropout_s, backup, from, to })
    else Object.assign(before, { to: Math.max(before.to, to), backup: before.backup ?? backup })
  }
  return whole
}

function timesOf(coverage: Coverage, traces: Trace[]): number[] {
  const own = traces.filter((trace) => isAbout(coverage, trace))
  const times: number[] = []
  for (const trace of own) eachReading(trace, coverage, (ts) => times.push(ts))
  return own.length > 1 ? times.sort((a, b) => a - b) : times
}

function gapsBetween(times: number[], { from, to, max_gap_s }: Coverage, closed: boolean): Window[] {
  const gaps: Window[] = []
  let before = from
  for (const ts of closed ? times.concat(to) : times) {
    if (max_gap_s !== null && (ts - before > max_gap_s * 1000 || times.length === 0)) gaps.push({ from: before, to: ts })
    before = ts
  }
  return gaps
}

/** The stretches that are too long without a reading. The last may have no end. */
export const gapsIn = (coverage: Coverage, traces: Trace[]): Window[] => gapsBetween(timesOf(coverage, traces), coverage, true)

export const gapOf = ({ sensor, quantity }: Coverage, { from, to }: Window): Gap => ({
  sensor: sensor ?? null,
  quantity,
  from: iso(from),
  to: iso(to),
})

/** "a gap of 40 s", or "3 gaps, the longest 2 min". */
function lengthsInWords(gaps: Window[], noun: string): string {
  const longest_ms = gaps.reduce((longest, { from, to }) => Math.max(longest, to - from), 0)
  return `${gaps.length === 1 ? `a ${noun} of` : `${gaps.length} ${noun}s, the longest`} ${spoken(longest_ms)}`
}

/**
 * Says what is missing from a window, if anything. While the window is open, its far edge is not yet a gap.
 * A gap that `isDropout` picks is only a warning.
 */
export function checkCoverage(coverage: Coverage, traces: Trace[], closed: boolean, isDropout?: (gap: Window) => boolean): Check[] {
  const { max_gap_s, dropout_s = 0 } = coverage
  if (max_gap_s === null) return []
  const times = timesOf(coverage, traces)
  const all = gapsBetween(times, coverage, closed)
  const dropouts = new Set(isDropout ? all.filter(isDropout) : [])
  const gaps = all.filter((gap) => !dropouts.has(gap))
  const name = pointName(coverage)
  const check = (status: Check['status'], found: Window[], message: string): Check[] =>
    found.length > 0 ? [{ status, message, gaps: found.map((gap) => gapOf(coverage, gap)) }] : []
  const excused = dropout_s > max_gap_s ? `, or ${spoken(dropout_s * 1000)} with the trace in band on both sides` : ''
  const tooLong = `The ${name} has ${lengthsInWords(gaps, 'gap')}, where ${spoken(max_gap_s * 1000)} is allowed${excused}`
  return [
    ...check('unknown', gaps, times.length === 0 ? `There are no readings of ${name}` : tooLong),
    ...check('warn', [...dropouts], `The ${name} has ${lengthsInWords([...dropouts], 'dropout')}, with the trace in band on both sides`),
  ]
}
