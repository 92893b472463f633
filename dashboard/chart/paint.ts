import uPlot from 'uplot'
import type { Window } from '../../rules/reading.ts'
import { sideOf } from '../format/values.ts'
import {
  type ChartLine,
  type ChartMark,
  type ChartSpan,
  edge,
  isJudged,
  isResting,
  isTwoSided,
  limitsAt,
  type Point,
  withoutOverlap,
} from './model.ts'

export interface Scene {
  lines: ChartLine[]
  window: Window
  marks: ChartMark[]
  spans?: ChartSpan[]
}

/** Read at each drawing, so that a chart follows the theme. */
export const themeColour = (variable: string): string => getComputedStyle(document.documentElement).getPropertyValue(variable)

export const fontOf = (px: number): string => `${px}px ${getComputedStyle(document.body).fontFamily}`

const place = (plot: uPlot, [ts, value]: Point): Point => [plot.valToPos(ts, 'x', true), plot.valToPos(value, 'y', true)]

function pathThrough(plot: uPlot, points: Point[]): Path2D {
  const path = new Path2D()
  for (const point of points) path.lineTo(...place(plot, point))
  return path
}

function withPen(plot: uPlot, draw: (pen: CanvasRenderingContext2D) => void): void {
  plot.ctx.save()
  plot.ctx.lineWidth = uPlot.pxRatio
  draw(plot.ctx)
  plot.ctx.restore()
}

/** Shades what is allowed. All bands go in one path, so that an overlap is no darker than the rest. */
export function paintBands(plot: uPlot, { lines, window }: Scene): void {
  const { min = 0, max = 0 } = plot.scales.y ?? {}
  const [area, edges, advice] = [new Path2D(), new Path2D(), new Path2D()]
  // Beside another line's two-sided band, a one-sided limit is only a line: its shade would swallow the band.
  const banded = lines.filter(({ bands }) => bands.some((band) => isJudged(band) && isTwoSided(band)))
  for (const { band, line } of lines.flatMap((line) => withoutOverlap(line.bands.filter(isJudged)).map((band) => ({ band, line })))) {
    const low = edge(band.low ?? [[0, min]], band, window)
    const high = edge(band.high ?? [[0, max]], band, window)
    if (banded.length === 0 || banded.includes(line)) area.addPath(pathThrough(plot, [...low, ...high.toReversed()]))
    if (band.low) edges.addPath(pathThrough(plot, low))
    if (band.high) edges.addPath(pathThrough(plot, high))
  }
  for (const band of lines.flatMap(({ bands }) => bands.filter(({ advisory }) => advisory)))
    for (const curve of [band.low, band.high]) if (curve) advice.addPath(pathThrough(plot, edge(curve, band, window)))
  withPen(plot, (pen) => {
    pen.fillStyle = themeColour('--hw-band')
    pen.fill(area)
    pen.strokeStyle = themeColour('--hw-band-edge')
    pen.stroke(edges)
    pen.setLineDash([4 * uPlot.pxRatio, 3 * uPlot.pxRatio])
    pen.stroke(advice)
  })
}

export function paintMarks(plot: uPlot, { marks, window }: Scene): void {
  const { left, top, width, height } = plot.bbox
  const px = uPlot.pxRatio
  // The phase that is under way at the left edge keeps its name there.
  const current = marks.filter(({ at }) => at <= window.from).slice(-1)
  const inView = [...current, ...marks.filter(({ at }) => at > window.from && at <= window.to)]
  const xs = inView.map(({ at }) => Math.round(plot.valToPos(Math.max(at, window.from), 'x', true)) + 0.5)
  withPen(plot, (pen) => {
    pen.font = fontOf(11 * px)
    pen.textAlign = 'left'
    pen.textBaseline = 'bottom'
    pen.fillStyle = themeColour('--hw-muted')
    pen.strokeStyle = pen.fillStyle
    pen.setLineDash([3 * px, 3 * px])
    inView.forEach(({ label, at }, index) => {
      const x = xs[index] ?? left
      const room = (xs[index + 1] ?? left + width) - x - 8 * px
      const text = [label, `${label.slice(0, 5).trim()}…`].find((each) => pen.measureText(each).width <= room)
      if (at >= window.from) pen.stroke(new Path2D(`M${x} ${top - 14 * px}V${top + height}`))
      if (text) pen.fillText(text, x + 4 * px, top - 2 * px)
    })
  })
}

/** Readings outside their band become heavy dots: a change of shape as well as of colour. */
export function paintExcursions(plot: uPlot, { lines, window }: Scene): void {
  const outside = lines
    .filter(({ dash }) => !dash)
    .flatMap((line) => {
      const bands = line.bands.filter(isJudged)
      return line.points.filter(
        ([ts, value]) => ts >= window.from && ts <= window.to && sideOf(value, limitsAt(bands, ts)) && !isResting(line, ts),
      )
    })
  withPen(plot, (pen) => {
    pen.fillStyle = themeColour('--hw-bad')
    for (const point of outside) {
      pen.beginPath()
      pen.arc(...place(plot, point), 2.5 * uPlot.pxRatio, 0, 2 * Math.PI)
      pen.fill()
    }
  })
}

/** Gaps are hatched. An excursion is tinted and has a bar with a pointer above it, so that neither rests on colour. */
export function paintSpans(plot: uPlot, { spans = [], window }: Scene): void {
  const { left, top, width, height } = plot.bbox
  const px = uPlot.pxRatio
  const [gaps, tint, bars, hatch] = [new Path2D(), new Path2D(), new Path2D(), new Path2D()]
  for (const { kind, from, to } of spans.filter(({ from, to }) => to >= window.from && from <= window.to)) {
    const x = plot.valToPos(Math.max(from, window.from), 'x', true)
    const wide = Math.max(plot.valToPos(Math.min(to, window.to), 'x', true) - x, 2 * px)
    const area = kind === 'gap' ? gaps : tint
    area.rect(x, top, wide, height)
    if (kind === 'gap') continue
    bars.rect(x, top, wide, 3 * px)
    bars.addPath(new Path2D(`M${x + wide / 2 - 5 * px} ${top}h${10 * px}l${-5 * px} ${10 * px}z`))
  }
  for (let x = left - height; x < left + width; x += 8 * px) hatch.addPath(new Path2D(`M${x} ${top + height}l${height} ${-height}`))
  withPen(plot, (pen) => {
    pen.fillStyle = themeColour('--hw-bad')
    pen.fill(bars)
    pen.globalAlpha = 0.1
    pen.fill(tint)
    pen.globalAlpha = 0.45
    pen.clip(gaps)
    pen.strokeStyle = themeColour('--hw-caution')
    pen.stroke(hatch)
  })
}

/** A reading that was typed in gets an open diamond. */
export function paintManual(plot: uPlot, { lines, window }: Scene): void {
  const r = 6 * uPlot.pxRatio
  withPen(plot, (pen) => {
    pen.strokeStyle = themeColour('--hw-trace-0')
    pen.lineWidth = 1.5 * uPlot.pxRatio
    for (const { ts, value } of lines.flatMap(({ manual = [] }) => manual)) {
      const [x, y] = place(plot, [ts, value])
      if (ts >= window.from && ts <= window.to) pen.stroke(new Path2D(`M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`))
    }
  })
}

/** A reading that is set aside gets a cross. It does not stretch the axis: one beyond it is drawn on its edge. */
export function paintSetAside(plot: uPlot, { lines, window }: Scene): void {
  const { top, height } = plot.bbox
  const r = 4 * uPlot.pxRatio
  withPen(plot, (pen) => {
    pen.strokeStyle = themeColour('--hw-caution')
    pen.lineWidth = 1.5 * uPlot.pxRatio
    for (const point of lines.flatMap(({ setAside = [] }) => setAside).filter(([ts]) => ts >= window.from && ts <= window.to)) {
      const [x, unbounded] = place(plot, point)
      const y = Math.min(top + height - r, Math.max(top + r, unbounded))
      pen.stroke(new Path2D(`M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`))
    }
  })
}
