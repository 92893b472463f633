import { valueAt } from '../curve.ts'
import type { SeriesKey, Trace, Window } from '../reading.ts'
import type { Band } from '../rule.ts'
import { eachReading, isAbout } from '../trace.ts'

/** How far a reading lay above its approved curve. */
export interface Off {
  ts: number
  by: number
}

export interface Deviation extends Omit<SeriesKey, 'asset'> {
  /** In time order. */
  offs: Off[]
}

export const middleOf = ({ low = [], high = [] }: Band, ts: number): number => (valueAt(low, ts) + valueAt(high, ts)) / 2

/** One for each probe that has a curve. */
export function deviationsOf(bands: Band[], traces: Trace[]): Deviation[] {
  return traces.flatMap((trace) => {
    const offs: Off[] = []
    for (const band of bands.filter((one) => isAbout(one, trace)).sort((a, b) => a.from - b.from))
      eachReading(trace, band, (ts, value) => offs.push({ ts, by: value - middleOf(band, ts) }))
    return offs.length > 0 ? { sensor: trace.sensor, quantity: trace.quantity, offs } : []
  })
}

export const within = (offs: Off[], { from, to }: Window): Off[] => offs.filter(({ ts }) => from <= ts && ts <= to)

/** The furthest that it went to one side, which is 1 for hot and -1 for cold. */
export const furthest = (offs: Off[], side: number): number => offs.reduce((most, { by }) => Math.max(most, side * by), 0)
