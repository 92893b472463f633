// The arithmetic of a drafted curve: each run's trace on one grid, and a straight line through the runs at each point of it.
import { type Curve, valueAt } from '../../curve.ts'
import { mean, round, sum } from '../../numbers.ts'
import type { Trace, Window } from '../../reading.ts'
import { simplify } from '../../simplify.ts'
import { SECOND_MS } from '../../time.ts'
import { firstFrom } from '../../trace.ts'
import { pointsIn } from '../samples.ts'

const FEW_POINTS = 20
/** Shares of the temperature tolerance that simplifying may use up. The first that leaves few points is taken. */
const SHARES = [0.1, 0.15, 0.2, 0.3, 0.4]
/** The stretch at each end of a trace that gives its slope there. */
const SLOPE_OVER_S = { start: 20, end: 60 }
/** A warmer start never leaves a mould colder, nor warmer by much more than it began. */
const MEMORY = { least: 0, most: 1.2 }

/** Carries a curve on in a straight line from `edge`, by its slope towards `inner`. */
const carriedOn = ([edge_s, edge]: [number, number], [inner_s, inner]: [number, number], time: number): number =>
  edge_s === inner_s ? edge : edge + ((edge - inner) * (time - edge_s)) / (edge_s - inner_s)

/** A stage's trace at each of `times`, in seconds from its start. Undefined if the stage has no reading. */
export function sampled(trace: Trace, window: Window, times: number[], gap_s: number): number[] | undefined {
  const points = pointsIn(trace, window)
  if (points.length === 0) return undefined
  const outside = (index: number): Curve =>
    trace.ts[index] === undefined ? [] : [[(trace.ts[index] - window.from) / SECOND_MS, trace.values[index] as number]]
  // A dropout that straddles an end of the stage is bridged to the reading beyond it.
  if ((points[0]?.[0] ?? 0) > gap_s) points.unshift(...outside(firstFrom(trace.ts, window.from) - 1))
  if ((window.to - window.from) / SECOND_MS - (points.at(-1)?.[0] ?? 0) > gap_s) points.push(...outside(firstFrom(trace.ts, window.to + 1)))
  const [first, last] = [points[0], points.at(-1)] as [[number, number], [number, number]]
  const early = points.find(([time]) => time >= first[0] + SLOPE_OVER_S.start) ?? last
  const late = points.findLast(([time]) => time <= last[0] - SLOPE_OVER_S.end) ?? first
  let next = 0
  return times.map((time) => {
    if (time <= first[0]) return carriedOn(first, early, time)
    if (time >= last[0]) return carriedOn(last, late, time)
    while ((points[next]?.[0] ?? time) < time) next++
    return valueAt(points.slice(next - 1, next + 1), time)
  })
}

/** One run's values on the grid, and the temperature that it started at. */
export interface Series {
  start_c: number
  values: number[]
}

/** What the runs say a probe reads at each point of the grid, for any start. With `byStart` false, their mean. */
export function fitted(series: Series[], byStart: boolean): (start_c: number) => number[] {
  const centre = mean(series.map(({ start_c }) => start_c))
  const spread = sum(series.map(({ start_c }) => (start_c - centre) ** 2))
  const lines = (series[0]?.values ?? []).map((_, index) => {
    const level = mean(series.map(({ values }) => values[index] as number))
    const together = sum(series.map(({ start_c, values }) => (start_c - centre) * ((values[index] as number) - level)))
    return { level, slope: byStart && spread > 0 ? Math.min(MEMORY.most, Math.max(MEMORY.least, together / spread)) : 0 }
  })
  return (start_c) => lines.map(({ level, slope }) => level + (slope === 0 ? 0 : slope * (start_c - centre)))
}

/** Few points for curves on one grid. They keep the same times, so that they read as one table. */
export function simplified(times: number[], rows: number[][], tolerance_c: number): Curve[] {
  const curves = rows.map((values) => times.map((time, index): [number, number] => [time, values[index] as number]))
  let kept = new Set(times)
  for (const share of SHARES) {
    kept = new Set(curves.flatMap((curve) => simplify(curve, share * tolerance_c).map(([time]) => time)))
    if (kept.size <= FEW_POINTS) break
  }
  return curves.map((curve) => curve.filter(([time]) => kept.has(time)).map(([time, value]) => [time, round(value, 1)]))
}
