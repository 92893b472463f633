import uPlot from 'uplot'
import { type Curve, valueAt } from '../../rules/curve.ts'
import type { Quantity } from '../../rules/quantities.ts'
import type { Window } from '../../rules/reading.ts'
import type { Limits } from '../format/values.ts'

/** Epoch milliseconds and a value. */
export type Point = [number, number]

/** Limits over a stretch of time. The curves are on the clock; `to` is Infinity while the stretch is open. */
export interface ChartBand extends Window {
  low?: Curve
  high?: Curve
  /** Shown, and not judged. */
  advisory?: boolean
}

export interface ChartLine {
  label: string
  quantity: Quantity
  /** In time order. */
  points: Point[]
  /** Readings further apart than this are not joined. */
  maxGapMs: number
  /** What this line is held against. */
  bands: ChartBand[]
  /** Its place in the palette. */
  colour: number
  /** Known silences, in time order. They break the line even where thinning would hide them. */
  gaps?: Window[]
  /** The readings that were typed in. */
  manual?: { ts: number; value: number; by: string }[]
  /** Readings that count as a gap. They are not among `points`. */
  setAside?: Point[]
  /** Spells in which a drive was slow for no longer than its recipe allows. */
  rests?: Window[]
  /** Marks a line that is there only for comparison: it is dashed, and not held against its bands. */
  dash?: number[]
}

/** A stretch of time that is picked out across the chart. */
export interface ChartSpan extends Window {
  kind: 'excursion' | 'gap'
}

export interface ChartMark {
  at: number
  label: string
}

const TRACE_COLOURS = 5
export const colourVariable = (colour: number): string => `--hw-trace-${colour % TRACE_COLOURS}`

export const isTwoSided = ({ low, high }: ChartBand): boolean => low !== undefined && high !== undefined

export const isJudged = ({ advisory }: ChartBand): boolean => !advisory

export const isResting = ({ rests = [] }: ChartLine, ts: number): boolean => rests.some(({ from, to }) => from <= ts && ts <= to)

function tightest(bands: ChartBand[], ts: number): Limits {
  const side = (name: keyof Limits, pick: typeof Math.max): number | undefined => {
    const limits = bands.flatMap((band) => (band[name] ? valueAt(band[name], ts) : []))
    return limits.length > 0 ? pick(...limits) : undefined
  }
  return { low: side('low', Math.max), high: side('high', Math.min) }
}

/** The tightest limits in force at an instant. On the edge between two bands the later one holds, as it does for a phase. */
export function limitsAt(bands: ChartBand[], ts: number): Limits {
  const held = bands.filter(({ from, to }) => from <= ts && ts <= to)
  return tightest(held.some(({ from }) => from === ts) ? held.filter(({ from, to }) => to > ts || from === ts) : held, ts)
}

/** The same limits as bands that do not overlap: each allows only what all of its time allow. */
export function withoutOverlap(bands: ChartBand[]): ChartBand[] {
  const rising = (times: number[]): number[] => [...new Set(times)].sort((a, b) => a - b)
  const cuts = rising(bands.flatMap(({ from, to }) => [from, to]))
  return cuts.slice(1).flatMap((to, index) => {
    const from = cuts[index] ?? to
    const held = bands.filter((band) => band.from <= from && to <= band.to)
    const side = (name: keyof Limits): Curve | undefined => {
      const corners = rising(held.flatMap((band) => band[name]?.map(([ts]) => ts) ?? []))
      return corners.length > 0 ? corners.map((ts) => [ts, tightest(held, ts)[name] ?? Number.NaN]) : undefined
    }
    return held.length > 0 ? { from, to, low: side('low'), high: side('high') } : []
  })
}

/** The corners of one edge of a band, cut to a window. */
export function edge(curve: Curve, band: Window, window: Window): Point[] {
  const [from, to] = [Math.max(band.from, window.from), Math.min(band.to, window.to)]
  return from > to ? [] : [[from, valueAt(curve, from)], ...curve.filter(([ts]) => ts > from && ts < to), [to, valueAt(curve, to)]]
}

/** A line as uPlot's two columns, with a null in each gap. Two values for one instant are set a hair apart, so that both show. */
export function columns({ points, maxGapMs, gaps = [] }: Pick<ChartLine, 'points' | 'maxGapMs' | 'gaps'>): [number[], (number | null)[]] {
  const times: number[] = []
  const values: (number | null)[] = []
  let passed = 0
  for (const [ts, value] of points) {
    const previous = times.at(-1) ?? Number.NaN
    const passedBefore = passed
    while ((gaps[passed]?.to ?? Number.POSITIVE_INFINITY) <= ts) passed++
    if (ts - previous > maxGapMs || (passed > passedBefore && times.length > 0)) {
      times.push((previous + ts) / 2)
      values.push(null)
    }
    times.push(ts <= previous ? previous + 0.01 : ts)
    values.push(value)
  }
  return [times, values]
}

/** Without this, uPlot would draw a line across its own gap wherever another line has readings. */
const EXPAND_GAPS = 2

/** All lines on one list of times. The window's ends are among them, so that bands are drawn before the first reading comes. */
export function aligned(lines: ChartLine[], { from, to }: Window): uPlot.AlignedData {
  const tables: uPlot.AlignedData[] = [[[from, to]], ...lines.map(columns)]
  return uPlot.join(
    tables,
    tables.map(() => [EXPAND_GAPS, EXPAND_GAPS]),
  )
}

/** A line as its distance from the middle of its band, where a few degrees are plain to see. */
export function asDeviation(line: ChartLine): ChartLine {
  const offCurve = ([ts, value]: Point): Point[] => {
    const { low, high } = limitsAt(line.bands, ts)
    return low === undefined || high === undefined ? [] : [[ts, value - (low + high) / 2]]
  }
  const points = line.points.flatMap(offCurve)
  const manual = line.manual?.flatMap((typed) => offCurve([typed.ts, typed.value]).map(([, value]) => ({ ...typed, value })))
  const bands = line.bands.flatMap(({ low, high, ...band }) => {
    if (!low || !high) return []
    const half = (sign: number): Curve => high.map(([ts, value]) => [ts, (sign * (value - valueAt(low, ts))) / 2])
    return [{ ...band, low: half(-1), high: half(1) }]
  })
  return { ...line, points, bands, ...(manual && { manual }), ...(line.setAside && { setAside: line.setAside.flatMap(offCurve) }) }
}

/** The value axis: every reading and limit in the window, with some air. */
export function extent(lines: ChartLine[], window: Window): [number, number] {
  const values = lines.flatMap(({ points, bands, manual = [] }) => [
    ...points.filter(([ts]) => ts >= window.from && ts <= window.to),
    ...manual.filter(({ ts }) => ts >= window.from && ts <= window.to).map(({ ts, value }): Point => [ts, value]),
    ...bands.flatMap((band) => [band.low, band.high].flatMap((curve) => (curve ? edge(curve, band, window) : []))),
  ])
  if (values.length === 0) return [0, 1]
  const low = values.reduce((least, [, value]) => Math.min(least, value), Number.POSITIVE_INFINITY)
  const high = values.reduce((most, [, value]) => Math.max(most, value), Number.NEGATIVE_INFINITY)
  const air = Math.max((high - low) * 0.1, 0.5)
  return [low - air, high + air]
}

/** The reading that speaks for an instant, if one is near enough. */
export function nearest({ points, maxGapMs, gaps }: ChartLine, at: number, slackMs = 0): Point | undefined {
  if (gaps?.some(({ from, to }) => from + slackMs < at && at < to - slackMs)) return undefined
  const after = points.findIndex(([ts]) => ts >= at)
  const around = after < 0 ? points.slice(-1) : points.slice(Math.max(0, after - 1), after + 1)
  return around
    .sort((a, b) => Math.abs(a[0] - at) - Math.abs(b[0] - at))
    .find(([ts]) => Math.abs(ts - at) <= Math.max(maxGapMs / 2, slackMs))
}
