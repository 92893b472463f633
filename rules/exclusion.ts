import type { Quantity } from './quantities.ts'
import type { SeriesKey, Window } from './reading.ts'

/** Who decided something, when (in epoch milliseconds) and why. */
export interface Decided {
  by: string
  at: number
  reason: string
}

/** A stretch of one sensor's readings that QA holds to be untrue. They stay stored, and count as a gap. */
export interface Exclusion extends Window, Decided {
  id: number
  asset: string
  sensor: string
  /** Left out, all that the sensor measures. */
  quantity?: Quantity
  withdrawn?: Decided
}

/** QA's word that these rules may stop failing a run because of these exclusions. */
export interface Acceptance extends Decided {
  exclusions: number[]
  rules: string[]
}

export const inForce = (exclusions: Exclusion[] = []): Exclusion[] => exclusions.filter(({ withdrawn }) => !withdrawn)

export const bearsOn = ({ asset, sensor, quantity }: Exclusion, series: SeriesKey): boolean =>
  asset === series.asset && sensor === series.sensor && (quantity ?? series.quantity) === series.quantity
