import { DAY_MS, iso } from '../time.ts'
import type { Period } from './schemas.ts'

export const addDays = (day: string, days: number): string => iso(Date.parse(day) + days * DAY_MS).slice(0, 10)

/** Days without cover. `expired` is the last day of the cover before them, if there ever was any. */
export interface Lapse extends Period {
  expired: string | undefined
}

/** The stretches of a period on which no certificate was valid. A certificate's first and last days both count. */
export function lapsesIn({ from, to }: Period, certificates: { from?: string; until: string }[]): Lapse[] {
  const lapses: Lapse[] = []
  let [open, expired]: [string, string | undefined] = [from, undefined]
  for (const { from: first = '', until } of certificates.toSorted((a, b) => (a.from ?? '').localeCompare(b.from ?? ''))) {
    if (first > to) break
    if (first > open) lapses.push({ from: open, to: addDays(first, -1), expired })
    if (until >= to) return lapses
    if (until >= open) open = addDays(until, 1)
    if (expired === undefined || until > expired) expired = until
  }
  return open <= to ? [...lapses, { from: open, to, expired }] : lapses
}
