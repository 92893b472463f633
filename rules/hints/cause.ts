import { z } from 'zod'
import type { Window } from '../reading.ts'
import type { Run } from '../run.ts'
import { clockOf } from '../time.ts'

export const LikelyCause = z
  .object({
    rule: z.string().describe('The rule that it broke first'),
    message: z.string(),
  })
  .describe('A guess at why a moulding failed. It is no part of the verdict')
export type LikelyCause = z.infer<typeof LikelyCause>

/** A guess, with when its trouble began. */
export interface Suspect extends LikelyCause {
  at: number
}

export const minuteOf = (ts: number, { timezone }: Run): string => clockOf(ts, timezone).slice(0, 5)

/** "from 11:40 to 11:42", or "at 11:40". With no end, "since 11:40". */
export function spanInWords({ from, to }: Window, run: Run): string {
  const first = minuteOf(from, run)
  if (!Number.isFinite(to)) return `since ${first}`
  return first === minuteOf(to, run) ? `at ${first}` : `from ${first} to ${minuteOf(to, run)}`
}
