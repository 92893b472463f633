import { DateTime } from 'luxon'
import { iso, MINUTE_MS, SECOND_MS } from '../rules/time.ts'
import { quoted, refuse } from './refuse.ts'

const EARLIEST = Date.UTC(2000, 0, 1)
const MAX_AHEAD_MS = 5 * MINUTE_MS

/** As milliseconds this is 1973, and as seconds the year 5138, so no time that we accept is near it. */
const SECONDS_BELOW = 1e11

const UTC_TIME = /^\d{4}-\d\d-(\d\d)T(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,9})?Z$/
const DATE_AND_TIME = /^\d{4}-?\d\d-?\d\dT\d\d:?\d\d(?::?\d\d(?:[.,]\d{1,9})?)?(Z|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?$/
const EPOCH = /^\d{9,13}(?:\.\d+)?$/

const fromEpoch = (value: number): number => Math.round(value < SECONDS_BELOW ? value * SECOND_MS : value)

/** The usual form, read without luxon. Date.parse takes 30 February for a day in March, so the day is checked. */
function fromUtcText(text: string): number | undefined {
  const day = UTC_TIME.exec(text)?.[1]
  if (day === undefined) return undefined
  const ts = Date.parse(text)
  return new Date(ts).getUTCDate() === Number(day) ? ts : undefined
}

function fromWallClock(wall: DateTime, text: string, timezone: string, now: number): number {
  const local = wall.setZone(timezone, { keepLocalTime: true })
  if (local.hour !== wall.hour || local.minute !== wall.minute)
    refuse(`ts ${quoted(text)} does not exist in ${timezone}: the clocks skipped it`)
  const candidates = local.getPossibleOffsets().map((time) => time.toMillis())
  if (candidates.length === 1) return local.toMillis()
  // The hour that comes twice when the clocks go back: only a live message shows which one it means.
  return (
    candidates.find((ts) => Math.abs(ts - now) <= MAX_AHEAD_MS) ??
    refuse(`ts ${quoted(text)} comes twice in ${timezone}, as the clocks go back: add its UTC offset`)
  )
}

function fromText(given: string, timezone: string, now: number): number {
  const text = given.trim().toUpperCase().replace(' ', 'T')
  if (EPOCH.test(text)) return fromEpoch(Number(text))
  const shape = DATE_AND_TIME.exec(text) ?? refuse(`ts ${quoted(given)} is not an ISO 8601 date and time, or epoch seconds or milliseconds`)
  const time = DateTime.fromISO(text, { zone: 'utc' })
  if (!time.isValid) refuse(`ts ${quoted(given)} is not a date and time that exists`)
  return shape[1] ? time.toMillis() : fromWallClock(time, given, timezone, now)
}

/** A device's time as epoch milliseconds. One with no zone is on the yard's clock. */
export function parseTimestamp(value: unknown, timezone: string, now: number): number {
  if (typeof value !== 'number' && typeof value !== 'string') refuse(`ts must be text or a number, not ${quoted(value)}`)
  const ts = typeof value === 'number' ? fromEpoch(value) : (fromUtcText(value) ?? fromText(value, timezone, now))
  if (ts < EARLIEST) refuse(`ts ${quoted(value)} is before the year 2000: check the device's clock`)
  if (!(ts <= now + MAX_AHEAD_MS))
    refuse(`ts ${quoted(value)} is more than 5 minutes in the future (it is ${iso(now)}): check the device's clock`)
  return ts
}

/** A clock that was never set counts up from 1970, or from zero. */
function isUnset(value: unknown): boolean {
  const text = String(value).trim()
  return /^\d+(?:\.\d+)?$/.test(text) ? fromEpoch(Number(text)) < EARLIEST : /^19(?:69|7\d)-\d\d-\d\d/.test(text)
}

/** As `parseTimestamp`, but a clock that was never set gives the time of receipt, with a note that says so. */
export function deviceTime(value: unknown, timezone: string, received_at: number): { ts: number; note?: string } {
  if (!isUnset(value)) return { ts: parseTimestamp(value, timezone, received_at) }
  return { ts: received_at, note: `the device's clock is not set (${quoted(value)}), so the time of receipt was used` }
}
