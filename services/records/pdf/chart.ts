import { DateTime } from 'luxon'
import type { CanvasElement, Content } from 'pdfmake/interfaces.js'
import { type Curve, flat, valueAt } from '../../../rules/curve.ts'
import { round } from '../../../rules/numbers.ts'
import type { Trace, Window } from '../../../rules/reading.ts'
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../../../rules/time.ts'
import { type Point, Thinner } from '../../store/thinning.ts'
import { COLOURS, WIDTH_PT } from './document.ts'

export interface ChartTrace extends Pick<Trace, 'ts' | 'values'> {
  label: string
  /** Readings further apart are not joined. Left out, five times their usual spacing. */
  max_gap_ms?: number | undefined
}

export interface ChartBand extends Window {
  low?: Curve | undefined
  high?: Curve | undefined
  /** Drawn as two dashed lines, with no shade. */
  advisory?: boolean
}

export interface Chart extends Window {
  /** With the unit. */
  title: string
  timezone: string
  traces: ChartTrace[]
  bands: ChartBand[]
  /** Named instants, such as the start of each phase. */
  marks?: { ts: number; label: string }[]
  /** Readings to ring, such as the peak of each excursion. */
  rings?: Point[]
  /** Readings that were set aside. They do not stretch the axis: one beyond it is drawn on its edge. */
  crosses?: Point[]
  width_pt?: number
  height_pt?: number
}

const AXIS_PT = 30
const LABEL_PT = 6.5
const LINES = ['#14508c', '#7a3d9c', '#b25f00', '#0b7a75', '#444444', '#a3316f']
const BAND = { fill: '#e0f0e2', edge: '#4f9160' }
const STEPS_MS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND_MS),
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((count) => count * MINUTE_MS),
  ...[1, 2, 4, 7, 14, 30, 90, 365].map((count) => count * DAY_MS),
]

type Place = (point: Point) => { x: number; y: number }

function usualSpacingMs(ts: Trace['ts']): number {
  const steps = Float64Array.from({ length: Math.max(0, ts.length - 1) }, (_, i) => (ts[i + 1] as number) - (ts[i] as number)).sort()
  return steps[Math.floor(steps.length / 2)] || Number.POSITIVE_INFINITY
}

/** The unbroken stretches of a trace, each thinned to the lowest and highest reading of every `bucket_ms`. */
export function stretchesOf({ ts, values, max_gap_ms = 5 * usualSpacingMs(ts) }: ChartTrace, bucket_ms: number): Point[][] {
  const point = (i: number): Point => [ts[i] as number, values[i] as number]
  const stretches: Point[][] = []
  for (let first = 0, last = 0; first < ts.length; first = ++last) {
    while (last + 1 < ts.length && (ts[last + 1] as number) - (ts[last] as number) <= max_gap_ms) last++
    const [from, to] = [point(first)[0], point(last)[0]]
    const thinner = new Thinner({ from, to }, 2 * Math.ceil((to - from + 1) / bucket_ms))
    for (let i = first; i <= last; i++) thinner.add(...point(i))
    stretches.push(first === last ? [point(first)] : [point(first), ...thinner.points(), point(last)])
  }
  return stretches
}

function edgeOf(curve: Curve | undefined, { from, to }: Window): Point[] {
  return curve ? [[from, valueAt(curve, from)], ...curve.filter(([ts]) => ts > from && ts < to), [to, valueAt(curve, to)]] : []
}

function valueTicks(points: Point[]): number[] {
  const least = points.reduce((low, [, value]) => Math.min(low, value), points[0]?.[1] ?? 0)
  const most = points.reduce((high, [, value]) => Math.max(high, value), least)
  const room = (most - least) * 0.04 || 1
  const rough = (most - least + 2 * room) / 5
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10)
  const [first, last] = [Math.floor((least - room) / step), Math.ceil((most + room) / step)]
  return Array.from({ length: last - first + 1 }, (_, i) => round((first + i) * step, 6))
}

/** Stepped on the wall clock, so that ticks stay on round times across a change of offset. */
function timeTicks({ from, to, timezone: zone }: Chart, count: number): { ts: number; label: string }[] {
  const step = STEPS_MS.find((ms) => (to - from) / ms <= count) ?? (to - from) / count
  const format = step < MINUTE_MS ? 'HH:mm:ss' : step >= DAY_MS ? 'd MMM' : to - from > DAY_MS ? 'd MMM HH:mm' : 'HH:mm'
  const wall = (ts: number): number => ts + DateTime.fromMillis(ts, { zone }).offset * MINUTE_MS
  const origin = Math.floor(wall(from) / DAY_MS) * DAY_MS
  const ticks = []
  for (let at = origin + Math.ceil((wall(from) - origin) / step) * step; at <= wall(to); at += step) {
    const time = DateTime.fromMillis(at, { zone: 'utc', locale: 'en' }).setZone(zone, { keepLocalTime: true })
    ticks.push({ ts: time.toMillis(), label: time.toFormat(format) })
  }
  return ticks.filter(({ ts }) => ts >= from && ts <= to)
}

const line = (points: Point[], place: Place, lineColor: string, lineWidth: number): CanvasElement => ({
  type: 'polyline',
  points: points.map(place),
  lineColor,
  lineWidth,
  lineJoin: 'round',
})

const label = (text: string, x: number, y: number, width: number, alignment: 'left' | 'center' | 'right'): Content => ({
  columns: [{ text, width, alignment, fontSize: LABEL_PT, color: COLOURS.dim }],
  relativePosition: { x, y },
})

const CROSS_PT = 1.6

/** One for each place that can be told from the others. */
function crossesAt(places: ReturnType<Place>[]): CanvasElement[] {
  const apart = new Map(places.map((at) => [`${Math.round(at.x / 3)} ${Math.round(at.y / 3)}`, at]))
  return [...apart.values()].flatMap(({ x, y }) =>
    [CROSS_PT, -CROSS_PT].map(
      (dy): CanvasElement => ({
        type: 'line',
        x1: x - CROSS_PT,
        y1: y - dy,
        x2: x + CROSS_PT,
        y2: y + dy,
        lineColor: COLOURS.warn,
        lineWidth: 0.7,
      }),
    ),
  )
}

const colourOf = (index: number): string => LINES[index % LINES.length] as string

function captionOf({ title, traces, bands, rings = [], crosses = [] }: Chart): Content {
  const keys = [
    ...traces.map(({ label, ts }, index) => ({
      text: `   ━\u00a0${label}${ts.length > 0 ? '' : ' (no readings)'}`,
      color: colourOf(index),
    })),
    ...(traces.length === 0 ? [{ text: '   No readings', color: COLOURS.bad }] : []),
    ...(bands.some(({ advisory }) => !advisory) ? [{ text: '   ■\u00a0allowed', color: BAND.edge }] : []),
    ...(bands.some(({ advisory }) => advisory) ? [{ text: '   ┅\u00a0advisory, not judged', color: BAND.edge }] : []),
    ...(crosses.length > 0 ? [{ text: '   ×\u00a0set aside', color: COLOURS.warn }] : []),
    ...(rings.length > 0 ? [{ text: '   ○\u00a0out of limits', color: COLOURS.bad }] : []),
  ]
  return { text: [{ text: title, bold: true }, ...keys], fontSize: 7.5, margin: [0, 4, 0, 4] }
}

/** Traces against their bands, as vectors. No peak is lost, and a gap stays open. The traces must lie within the chart's window. */
export function chart(given: Chart): Content {
  const { from, traces, marks = [], rings = [], crosses = [], width_pt = WIDTH_PT, height_pt = 110 } = given
  const to = Math.max(given.to, from + SECOND_MS)
  const plot_pt = width_pt - AXIS_PT - 4
  const stretches = traces.map((trace) => stretchesOf(trace, (to - from) / plot_pt))
  const shown = given.bands
    .map((band) => ({ ...band, from: Math.max(band.from, from), to: Math.min(band.to, to) }))
    .filter((band) => band.from < band.to)
  const bands = shown.filter(({ advisory }) => !advisory)
  const edgesOf = (some: ChartBand[]): Point[][] =>
    some.flatMap((band) => [edgeOf(band.low, band), edgeOf(band.high, band)]).filter((edge) => edge.length > 0)
  const drawn = [...stretches.flat(2), ...edgesOf(shown).flat()]
  const ticks = valueTicks(drawn.length > 0 ? drawn : crosses)
  const [bottom, top] = [ticks[0] as number, ticks.at(-1) as number]
  const place: Place = ([ts, value]) => ({
    x: round(AXIS_PT + ((ts - from) / (to - from)) * plot_pt, 2),
    y: round(((top - value) / (top - bottom)) * height_pt, 2),
  })
  const upright = (ts: number): Point[] => [bottom, top].map((value) => [ts, value])
  const level = (value: number): Point[] => edgeOf(flat(value), { from, to })
  const area = (band: Window, upper: Curve | undefined, lower: Curve | undefined, color: string): CanvasElement => {
    const outline = [...edgeOf(upper ?? flat(top), band), ...edgeOf(lower ?? flat(bottom), band).reverse()]
    return { type: 'polyline', points: outline.map(place), closePath: true, color }
  }
  const times = timeTicks({ ...given, to }, plot_pt / 48).filter(({ ts }) => place([ts, top]).x < width_pt - 12)
  const dot = (point: Point, radius: number) => ({ type: 'ellipse', ...place(point), r1: radius, r2: radius }) as const
  const canvas: CanvasElement[] = [
    // Where bands overlap, only what all of them allow stays shaded.
    ...bands.map((band) => area(band, band.high, band.low, BAND.fill)),
    ...bands.flatMap((band) => (band.high ? area(band, undefined, band.high, 'white') : [])),
    ...bands.flatMap((band) => (band.low ? area(band, band.low, undefined, 'white') : [])),
    ...[...ticks.map((value) => level(value)), ...times.map(({ ts }) => upright(ts))].map((grid) => line(grid, place, COLOURS.rule, 0.3)),
    ...edgesOf(bands).map((edge) => line(edge, place, BAND.edge, 0.5)),
    ...edgesOf(shown.filter(({ advisory }) => advisory)).map((edge) => ({ ...line(edge, place, BAND.edge, 0.5), dash: { length: 2 } })),
    ...marks.map(({ ts }) => ({ ...line(upright(ts), place, COLOURS.dim, 0.5), dash: { length: 2 } })),
    ...stretches.flatMap((own, index) =>
      own.map((points) =>
        points.length > 1 ? line(points, place, colourOf(index), 0.7) : { ...dot(points[0] as Point, 0.9), color: colourOf(index) },
      ),
    ),
    ...crossesAt(crosses.map(([ts, value]) => place([ts, Math.min(top, Math.max(bottom, value))]))),
    ...rings.map((point) => ({ ...dot(point, 2.5), lineColor: COLOURS.bad, lineWidth: 0.9 })),
  ]
  const xOf = (ts: number): number => place([ts, top]).x
  const names = marks.flatMap(({ ts, label: text }, index) => {
    const room_pt = xOf(marks[index + 1]?.ts ?? to) - xOf(ts) - 2
    return room_pt > text.length * LABEL_PT * 0.5 ? label(text, xOf(ts) + 2, 1, room_pt, 'left') : []
  })
  // The labels come after the drawing, so that they lie on top of it, and are placed from its foot.
  const labels = [
    ...ticks.map((value) => label(String(value), 0, place([from, value]).y - 4, AXIS_PT - 3, 'right')),
    ...times.map(({ ts, label: text }) => label(text, xOf(ts) - 25, height_pt + 2, 50, 'center')),
    ...names,
  ]
  return {
    unbreakable: true,
    stack: [captionOf(given), { canvas, marginBottom: -height_pt }, ...labels, { canvas: [spacer(height_pt + 12)] }],
  }
}

const spacer = (h: number): CanvasElement => ({ type: 'rect', x: 0, y: 0, w: 0, h, strokeOpacity: 0 })
