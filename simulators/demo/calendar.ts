import { DAY_MS, dayOf, HOUR_MS } from '../../rules/time.ts'

/** All that the demo yard depends on. */
export interface Demo {
  seed: string
  timezone: string
  now: number
  /** The start of today in the yard. */
  midnight: number
}

export const HISTORY_DAYS = 31

/** An hour of the yard's clock, some days ago. A change to summer time moves it by an hour, which harms nothing. */
export const shiftTime = ({ midnight }: Demo, daysAgo: number, hour: number): number => midnight - daysAgo * DAY_MS + hour * HOUR_MS

export const dayIn = ({ now, timezone }: Demo, days: number): string => dayOf(now + days * DAY_MS, timezone)

/** A production number names its mould or series. */
export const vesselId = (series: string, number: number): string => `SIM-${series}-${String(number).padStart(4, '0')}`
