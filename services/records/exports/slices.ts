import { bearsOn, inForce } from '../../../rules/exclusion.ts'
import type { SetAside } from '../../../rules/finding.ts'
import type { Reading, Trace, Window } from '../../../rules/reading.ts'
import { type ManualReading, manualReadings } from '../../floor/manual-readings.ts'
import { at } from '../../store/points.ts'
import type { Readings } from '../../store/readings.ts'
import type { Snapshot } from '../../workers/snapshot.ts'

const SLICE_READINGS = 5000

/**
 * Cuts a window into stretches, in order, that each hold a few thousand of an asset's readings, however dense or sparse those are.
 * Empty stretches are left out. The values of one instant stay together.
 */
export async function* slicesOf(readings: Readings, asset: string, window: Window): AsyncGenerator<Window> {
  const series = readings.latest(asset)
  async function* halve(from: number, to: number): AsyncGenerator<Window> {
    let count = 0
    for (const key of series) if (count <= SLICE_READINGS) count += (await readings.query({ ...key, from, to, points: 2 })).count
    if (count === 0) return
    if (count <= SLICE_READINGS || to - from < 1) return yield { from, to }
    const middle = Math.floor((from + to) / 2)
    yield* halve(from, middle)
    yield* halve(middle + 1, to)
  }
  const from = Math.max(Math.ceil(window.from), Math.min(...series.map((key) => readings.earliest(key))))
  const to = Math.min(Math.floor(window.to), Math.max(...series.map(({ ts }) => ts)))
  if (from <= to) yield* halve(from, to)
}

export interface MarkedReading extends Reading {
  /** Present if it was typed in. */
  manual?: ManualReading
  /** Present if it does not count as evidence. */
  set_aside?: SetAside['cause']
}

const identity = ({ sensor, quantity, ts, value }: Reading): string => `${ts} ${value} ${quantity} ${sensor}`

/** Makes a reader of one slice of an asset's traces, which marks what was typed in during the window and what is set aside. */
export function markerOf(store: Snapshot, asset: string, window: Window): (traces: Trace[]) => MarkedReading[] {
  const typed = new Map(manualReadings(store, asset, window).map((reading) => [identity(reading), reading]))
  const exclusions = inForce(store.evidence.exclusions.on(asset, window))
  return (traces) =>
    traces.flatMap((trace) => {
      const { sensor, quantity, ts, values } = trace
      const slice = { from: at(ts, 0), to: at(ts, ts.length - 1) }
      const believed = store.evidence.believed(asset, slice, [quantity]).find((one) => one.sensor === sensor)?.ts ?? []
      const kept = believed.length === ts.length ? undefined : new Set(Array.from(believed))
      return Array.from(ts, (time, index): MarkedReading => {
        const reading: MarkedReading = { asset, sensor, quantity, ts: time, value: at(values, index) }
        if (typed.size > 0) reading.manual = typed.get(identity(reading))
        if (kept && !kept.has(time))
          reading.set_aside = exclusions.some((one) => bearsOn(one, trace) && one.from <= time && time <= one.to)
            ? 'excluded'
            : 'sensor_fault'
        return reading
      })
    })
}

export const MARK_COLUMNS = {
  manual: ({ manual }: Pick<MarkedReading, 'manual'>) => manual !== undefined,
  entered_by: ({ manual }: Pick<MarkedReading, 'manual'>) => manual?.by,
  instrument: ({ manual }: Pick<MarkedReading, 'manual'>) => manual?.instrument,
  set_aside: ({ set_aside }: Pick<MarkedReading, 'set_aside'>) => set_aside,
}
