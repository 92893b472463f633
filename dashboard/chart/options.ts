import uPlot from 'uplot'
import { DAY_MS, MINUTE_MS } from '../../rules/time.ts'
import type { TimeFormats } from '../format/time.ts'
import { colourVariable, extent } from './model.ts'
import {
  fontOf,
  paintBands,
  paintExcursions,
  paintManual,
  paintMarks,
  paintSetAside,
  paintSpans,
  type Scene,
  themeColour,
} from './paint.ts'

/** The readings with a gap on both sides, which a line alone would not show. */
function loneReadings(plot: uPlot, series: number): number[] {
  const values = Array.from(plot.data[series] ?? [])
  const own = values.flatMap((value, index) => (value === undefined ? [] : [index]))
  const isReading = (index: number | undefined): boolean => index !== undefined && values[index] !== null
  return own.filter((index, at) => isReading(index) && !isReading(own[at - 1]) && !isReading(own[at + 1]))
}

function axes(formats: TimeFormats): uPlot.Axis[] {
  const look = {
    font: fontOf(11),
    stroke: () => themeColour('--hw-muted'),
    grid: { stroke: () => themeColour('--hw-grid'), width: 1 },
    ticks: { show: false },
  }
  const tick = (ts: number, stepMs: number): string => {
    if (stepMs < MINUTE_MS) return formats.time(ts)
    return stepMs >= DAY_MS || formats.minute(ts) === '00:00' ? formats.day(ts) : formats.minute(ts)
  }
  return [
    { ...look, size: 24, space: 70, values: (_plot, splits, _axis, _space, stepMs) => splits.map((ts) => tick(ts, stepMs)) },
    { ...look, size: 42, space: (_plot, _axis, _min, _max, heightPx) => Math.min(20, heightPx / 4) },
  ]
}

/** `scene` is asked at each drawing, so that new readings need no new plot. */
export function plotOptions(scene: () => Scene, formats: TimeFormats, onPoint: (ts: number | undefined) => void): uPlot.Options {
  return {
    width: 0,
    height: 0,
    ms: 1,
    tzDate: (ts) => uPlot.tzDate(new Date(ts), formats.timezone),
    padding: [scene().marks.length ? 18 : 8, 14, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: {
      x: { range: () => [scene().window.from, scene().window.to] },
      y: { range: () => extent(scene().lines, scene().window) },
    },
    axes: axes(formats),
    series: [
      {},
      ...scene().lines.map(({ colour, dash }) => {
        const stroke = () => themeColour(colourVariable(colour))
        return {
          stroke,
          width: dash ? 1 : 1.5,
          dash: dash?.map((px) => px * uPlot.pxRatio),
          points: { show: false, size: 4, fill: stroke, filter: loneReadings },
        }
      }),
    ],
    hooks: {
      drawAxes: [(plot) => paintBands(plot, scene()), (plot) => paintSpans(plot, scene()), (plot) => paintMarks(plot, scene())],
      draw: [(plot) => paintExcursions(plot, scene()), (plot) => paintManual(plot, scene()), (plot) => paintSetAside(plot, scene())],
      setCursor: [(plot) => onPoint((plot.cursor.left ?? -1) < 0 ? undefined : plot.posToVal(plot.cursor.left ?? 0, 'x'))],
    },
  }
}
