import { DateTime } from 'luxon'

/** An instant as a `datetime-local` field holds it, on the yard's clock. */
export const toField = (ts: number, zone: string): string => DateTime.fromMillis(ts, { zone }).toFormat("yyyy-MM-dd'T'HH:mm:ss")

/** NaN for a field that is not filled in. */
export const fromField = (text: string, zone: string): number => DateTime.fromISO(text, { zone }).toMillis()
