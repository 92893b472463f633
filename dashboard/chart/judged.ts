import { glitchesIn } from '../../rules/glitches.ts'
import type { SeriesKey, Trace, Window } from '../../rules/reading.ts'
import { slowSpells } from '../../rules/rests.ts'
import type { Band } from '../../rules/rule.ts'
import type { ChartLine, Point } from './model.ts'

const traceOf = (key: SeriesKey, points: Point[]): Trace => ({
  ...key,
  ts: points.map(([ts]) => ts),
  values: points.map(([, value]) => value),
})

/** The bands that hold one series. A backup is shown against the band of the probe that it stands in for, as advice. */
export function bandsOn(bands: Band[], { asset, sensor, quantity }: SeriesKey): (Band & { advisory?: boolean })[] {
  const own = bands.filter((band) => band.asset === asset && band.quantity === quantity)
  const held = own.filter((band) => (band.sensor ?? sensor) === sensor)
  return held.length > 0
    ? held
    : own.filter(({ backup }) => backup === sensor).map((band) => ({ ...band, sensor, advisory: true, max_gap_s: null }))
}

/** The instants of a live series' glitches, found as the verdict will find them. */
export const glitchesOf = (key: SeriesKey, points: Point[]): Window[] =>
  glitchesIn(traceOf(key, points)).map((index) => {
    const ts = points[index]?.[0] ?? 0
    return { from: ts, to: ts }
  })

/** A series as its run's rules see it: with its bands, without the readings in `aside`, a speed without its sign, and a rest no breach. */
export function asJudged(
  key: SeriesKey,
  stored: Point[],
  all: Band[],
  aside: Window[],
): Pick<ChartLine, 'points' | 'bands' | 'setAside' | 'rests'> {
  const { asset, sensor, quantity } = key
  const bands = bandsOn(all, key)
  const shown = bands.some(({ unsigned }) => unsigned) ? stored.map(([ts, value]): Point => [ts, Math.abs(value)]) : stored
  const isAside = ([ts]: Point): boolean => aside.some(({ from, to }) => from <= ts && ts <= to)
  const points = aside.length > 0 ? shown.filter((point) => !isAside(point)) : shown
  const resting = bands.some(({ rest_s }) => rest_s !== undefined)
  const rests = resting ? slowSpells(bands, traceOf({ asset, sensor, quantity }, points)).filter(({ is_rest }) => is_rest) : []
  return { points, bands, rests, setAside: aside.length > 0 ? shown.filter(isAside) : [] }
}
