import { isBelow } from './numbers.ts'
import type { Observation } from './rule.ts'

/** How long, by the readings' own times, a value must stay good before its alarm clears. */
export const CLEAR_DELAY_MS = { run: 10_000, standing: 30_000 }

/** How one sensor has behaved since it raised an alarm. */
export interface Recovery {
  last_bad: number
  good_since: number | undefined
}

/** Only a reading moves this on, so silence never clears an alarm. Within the deadband counts as neither bad nor good. */
export function recover(
  before: Recovery | undefined,
  { ts, breach, margin, deadband }: Pick<Observation, 'ts' | 'breach' | 'margin' | 'deadband'>,
): Recovery {
  const { last_bad = 0, good_since } = before ?? {}
  if (ts < last_bad || (ts === last_bad && !breach)) return { last_bad, good_since }
  if (breach) return { last_bad: ts, good_since: undefined }
  return { last_bad, good_since: isBelow(margin, deadband) ? undefined : (good_since ?? ts) }
}

export const hasRecovered = ({ good_since }: Recovery, ts: number, delay_ms: number): boolean =>
  good_since !== undefined && ts - good_since >= delay_ms
