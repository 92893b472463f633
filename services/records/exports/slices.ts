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
}

const identity = ({ sensor, quantity, ts, value }: Reading): string => `${ts} ${value} ${quantity} ${sensor}`

/** Makes a reader of an asset's traces that marks what was typed in during the window. */
export function markerOf(store: Snapshot, asset: string, window: Window): (traces: Trace[]) => MarkedReading[] {
  const typed = new Map(manualReadings(store, asset, window).map((reading) => [identity(reading), reading]))
  return (traces) =>
    traces.flatMap(({ sensor, quantity, ts, values }) =>
      Array.from(ts, (time, index): MarkedReading => {
        const reading = { asset, sensor, quantity, ts: time, value: at(values, index) }
        return typed.size === 0 ? reading : { ...reading, manual: typed.get(identity(reading)) }
      }),
    )
}

export const MANUAL_COLUMNS = {
  manual: ({ manual }: Pick<MarkedReading, 'manual'>) => manual !== undefined,
  entered_by: ({ manual }: Pick<MarkedReading, 'manual'>) => manual?.by,
  instrument: ({ manual }: Pick<MarkedReading, 'manual'>) => manual?.instrument,
}
