import { DateTime, IANAZone } from 'luxon'
import { DAY_MS, HOUR_MS, iso, MINUTE_MS, SECOND_MS } from '../rules/time.ts'
import type { Message } from './message.ts'
import { quoted, refuse } from './refuse.ts'

const EARLIEST = Date.UTC(2000, 0, 1)
const UNSET_BEFORE = Date.UTC(1980, 0, 1)
const MAX_AHEAD_MS = 5 * MINUTE_MS

/** As milliseconds this is 1973, and as seconds the year 5138, so no time that we accept is near it. */
const SECONDS_BELOW = 1e11

const USUAL_TIME = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$/
const DATE_AND_TIME = /^\d{4}-?\d\d-?\d\dT\d\d:?\d\d(?::?\d\d(?:[.,]\d{1,9})?)?(Z|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?$/
const EPOCH = /^\d{9,13}(?:\.\d+)?$/

const fromEpoch = (value: number): number => Math.round(value < SECONDS_BELOW ? value * SECOND_MS : value)

/** The yard's offset in the hour last asked about. It is undefined if the clocks change within a day of it. */
let steady: { timezone: string; hour: number; offset_ms: number | undefined } | undefined

function steadyOffset(wall: number, timezone: string): number | undefined {
  const hour = Math.floor(wall / HOUR_MS)
  if (steady?.hour !== hour || steady.timezone !== timezone) {
    const [before, after] = [wall - DAY_MS, wall + DAY_MS].map((ts) => IANAZone.create(timezone).offset(ts) * MINUTE_MS)
    steady = { timezone, hour, offset_ms: before === after ? before : undefined }
  }
  return steady.offset_ms
}

const twoDigits = (text: string, at: number): number => (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48

/** The day last asked about. Its `midnight` is NaN if there is no such day. */
let lastDay = { date: '0000-00-00', midnight: Number.NaN }

/** Date.parse takes 30 February for a day in March, so the day is checked. */
function midnightOf(text: string): number {
  if (!text.startsWith(lastDay.date)) {
    const date = text.slice(0, 10)
    const midnight = Date.parse(`${date}T00:00Z`)
    lastDay = { date, midnight: new Date(midnight).getUTCDate() === twoDigits(date, 8) ? midnight : Number.NaN }
  }
  return lastDay.midnight
}

const clockAt = (text: string, at: number): number => twoDigits(text, at) * HOUR_MS + twoDigits(text, at + 3) * MINUTE_MS

/** The usual forms, read by position, since nearly every reading comes this way. */
function fromUsualText(text: string, timezone: string): number | undefined {
  if (!USUAL_TIME.test(text)) return undefined
  const sign = text.at(-6)
  const end = text.length - (text.endsWith('Z') ? 1 : sign === '+' || sign === '-' ? 6 : 0)
  let wall = midnightOf(text) + clockAt(text, 11) + twoDigits(text, 17) * SECOND_MS
  if (Number.isNaN(wall)) return undefined
  for (let at = 20, unit_ms = 100; at < end && unit_ms >= 1; at++, unit_ms /= 10) wall += (text.charCodeAt(at) - 48) * unit_ms
  if (text[end] === 'Z') return wall
  const offset_ms = end < text.length ? (sign === '-' ? -1 : 1) * clockAt(text, end + 1) : steadyOffset(wall, timezone)
  return offset_ms === undefined ? undefined : wall - offset_ms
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
export function parseTimestamp(value: unknown, timezone: string, now: number, present = now): number {
  if (typeof value !== 'number' && typeof value !== 'string') refuse(`ts must be text or a number, not ${quoted(value)}`)
  const ts = typeof value === 'number' ? fromEpoch(value) : (fromUsualText(value, timezone) ?? fromText(value, timezone, now))
  if (ts < EARLIEST) refuse(`ts ${quoted(value)} is before the year 2000: check the device's clock`)
  if (!(ts <= present + MAX_AHEAD_MS))
    refuse(`ts ${quoted(value)} is more than 5 minutes in the future (it is ${iso(present)}): check the device's clock`)
  return ts
}

/** A clock that was never set counts up from 1970, or from zero. */
function isUnset(value: unknown): boolean {
  if (typeof value !== 'string') return typeof value === 'number' && value >= 0 && fromEpoch(value) < UNSET_BEFORE
  if (value.startsWith('20') && value[4] === '-') return false
  const text = value.trim()
  return /^\d+(?:\.\d+)?$/.test(text) ? fromEpoch(Number(text)) < UNSET_BEFORE : /^19(?:69|7\d)-\d\d-\d\d/.test(text)
}

/** As `parseTimestamp`, but a clock that was never set gives the time of receipt, with a note that says so. */
export function deviceTime(
  value: unknown,
  timezone: string,
  { received_at, replayed_at = 0 }: Pick<Message, 'received_at' | 'replayed_at'>,
): { ts: number; note?: string } {
  if (!isUnset(value)) return { ts: parseTimestamp(value, timezone, received_at, Math.max(received_at, replayed_at)) }
  return { ts: received_at, note: `the device's clock is not set (${quoted(value)}), so the time of receipt was used` }
}
