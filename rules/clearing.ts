import { isBelow } from './numbers.ts'
import type { Observation } from './rule.ts'

/** How long, by the readings' own times, a value must stay good before its alarm clears. */
export const CLEAR_DELAY_MS = { run: 10_000, standing: 30_000 }

/** How one sensor has behaved since it raised an alarm. */
export interface Recovery {
  last_bad: number
  good_since: number | undefined
  /** Its newest reading since then, and how long after the one before it that came. */
  last_good?: number
  step_ms?: number
}

/**
 * Only a reading moves this on, and a silence longer than `gap_ms` starts the delay afresh, unless that is the sensor's steady pace.
 * Within the deadband counts as neither bad nor good.
 */
export function recover(
  before: Recovery | undefined,
  { ts, breach, margin, deadband }: Pick<Observation, 'ts' | 'breach' | 'margin' | 'deadband'>,
  gap_ms: number,
): Recovery {
  const { last_bad = 0, good_since, last_good = ts, step_ms = 0 } = before ?? {}
  if (before && (ts < last_bad || (ts <= (before.last_good ?? last_bad) && !breach))) return before
  if (breach || isBelow(margin, deadband)) return { last_bad: breach ? ts : last_bad, good_since: undefined }
  const wasSilent = ts - last_good > Math.max(gap_ms, 2 * step_ms)
  return { last_bad, good_since: wasSilent ? ts : (good_since ?? ts), last_good: ts, step_ms: ts - last_good }
}

export const hasRecovered = ({ good_since }: Recovery, ts: number, delay_ms: number): boolean =>
  good_since !== undefined && ts - good_since >= delay_ms
