import type { Quantity } from './quantities.ts'

/** One quantity of one sensor of one asset. */
export interface SeriesKey {
  asset: string
  sensor: string
  quantity: Quantity
}

/** One plausible value, in the quantity's own unit. `ts` is epoch milliseconds. */
export interface Reading extends SeriesKey {
  ts: number
  value: number
  /** Sent from a device's store: however recent, it is evidence and not what is happening now. */
  historical?: boolean
}

/** A probe's report of something impossible. It leaves a gap; it is never evidence. */
export interface Fault extends SeriesKey {
  ts: number
  value: number | null
  reason: string
}

/** A stretch of time in epoch milliseconds, both ends included. `to` is Infinity while the stretch is open. */
export interface Window {
  from: number
  to: number
}

/** A series over some window, ordered by time and then by value. */
export interface Trace extends SeriesKey {
  ts: ArrayLike<number>
  values: ArrayLike<number>
}

/** Data that arrives this long after its own time is history: it is judged, but it is not what is happening now. */
export const LATE_AFTER_MS = 5 * 60_000
