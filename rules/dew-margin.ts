import { dewPointC } from './dew-point.ts'
import type { Quantity } from './quantities.ts'
import type { Reading, Trace } from './reading.ts'

/** A temperature beside the dew point that it must stay above. */
export interface DewMargin {
  sensor: string
  quantity: Quantity
  ts: number
  temp_c: number
  dew_point_c: number
}

export const marginK = ({ temp_c, dew_point_c }: DewMargin): number => temp_c - dew_point_c

/** How far apart in time a sensor's reading and another may lie and still be paired, in milliseconds. */
export type Reach = (sensor: string) => number

/** Finds a trace's value nearest to each of a rising run of instants. Of two values at one instant, `worse` picks. */
function nearestIn({ ts, values }: Pick<Trace, 'ts' | 'values'>, reach_ms: number, worse: (a: number, b: number) => number) {
  let index = 0
  return (at: number): number | undefined => {
    const distance = (i: number): number => Math.abs((ts[i] ?? Number.POSITIVE_INFINITY) - at)
    while (index + 1 < ts.length && distance(index + 1) <= distance(index)) index++
    if (distance(index) > reach_ms) return undefined
    let value = values[index] as number
    for (let i = index - 1; i >= 0 && ts[i] === ts[index]; i--) value = worse(value, values[i] as number)
    return value
  }
}

/** A hygrometer's dew points. One with no thermometer of its own borrows the warmest air, which gives the highest dew point. */
export function dewPoints(humidity: Trace, airs: Trace[], reach: Reach) {
  const finders = airs.map((air) => ({ sensor: air.sensor, find: nearestIn(air, reach(air.sensor), Math.max) }))
  const own = finders.find(({ sensor }) => sensor === humidity.sensor)
  const dew = { sensor: humidity.sensor, ts: [] as number[], values: [] as number[], air_c: [] as number[] }
  for (let i = 0; i < humidity.ts.length; i++) {
    const at = humidity.ts[i] as number
    const air_c = own?.find(at) ?? Math.max(...finders.flatMap(({ find }) => find(at) ?? []))
    if (!Number.isFinite(air_c)) continue
    dew.ts.push(at)
    dew.air_c.push(air_c)
    dew.values.push(dewPointC(air_c, humidity.values[i] as number))
  }
  return dew
}

/**
 * Visits every margin in a zone's traces, each sensor's in time order. A surface probe is held against the highest dew point
 * in the zone, at each of its own readings and each humidity reading. The air stands in while no probe is reporting.
 */
export function eachDewMargin(traces: Trace[], reach: Reach, visit: (margin: DewMargin) => void): void {
  const of = (wanted: Quantity): Trace[] => traces.filter(({ quantity }) => quantity === wanted)
  const dews = of('rh_pct').map((humidity) => dewPoints(humidity, of('air_temp_c'), reach))
  const probes = of('surface_temp_c')
  const surfaceOf = (probe: Trace) => nearestIn(probe, reach(probe.sensor), Math.min)
  for (const probe of probes) {
    const [surface, finders] = [surfaceOf(probe), dews.map((dew) => nearestIn(dew, reach(dew.sensor), Math.max))]
    for (const ts of instantsOf([probe, ...dews])) {
      const temp_c = surface(ts)
      let dew_point_c = Number.NEGATIVE_INFINITY
      for (const find of finders) dew_point_c = Math.max(dew_point_c, find(ts) ?? dew_point_c)
      if (temp_c !== undefined && Number.isFinite(dew_point_c))
        visit({ sensor: probe.sensor, quantity: probe.quantity, ts, temp_c, dew_point_c })
    }
  }
  for (const { sensor, ts: times, values, air_c } of dews) {
    const surfaces = probes.map(surfaceOf)
    times.forEach((ts, i) => {
      if (surfaces.every((find) => find(ts) === undefined))
        visit({ sensor, quantity: 'air_temp_c', ts, temp_c: air_c[i] as number, dew_point_c: values[i] as number })
    })
  }
}

/** Every distinct instant of several sorted series, in order. */
function* instantsOf(series: Pick<Trace, 'ts'>[]): Generator<number> {
  const cursors = series.map(({ ts }) => ({ ts, index: 0 }))
  for (;;) {
    let next = Number.POSITIVE_INFINITY
    for (const { ts, index } of cursors) next = Math.min(next, ts[index] ?? next)
    if (!Number.isFinite(next)) return
    for (const cursor of cursors) while (cursor.ts[cursor.index] === next) cursor.index++
    yield next
  }
}

/** The margins as they stand at `now`, from the newest reading of each series. */
export function currentDewMargins(latest: Reading[], reach: Reach, now: number): DewMargin[] {
  const fresh = latest.filter(({ sensor, ts }) => now - ts <= reach(sensor))
  const traces = fresh.map(({ value, ...series }) => ({ ...series, ts: [now], values: [value] }))
  const margins: DewMargin[] = []
  eachDewMargin(traces, reach, (margin) => margins.push(margin))
  return margins
}
