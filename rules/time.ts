export const SECOND_MS = 1000
export const MINUTE_MS = 60 * SECOND_MS
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS

export const iso = (ts: number): string => new Date(ts).toISOString()

const dayFormats = new Map<string, Intl.DateTimeFormat>()

/** The calendar day, as YYYY-MM-DD, on which an instant falls in a time zone. */
export function dayOf(ts: number, timezone: string): string {
  let format = dayFormats.get(timezone)
  if (!format) {
    format = new Intl.DateTimeFormat('en', { timeZone: timezone, year: 'numeric', month: '2-digit', day: '2-digit' })
    dayFormats.set(timezone, format)
  }
  const parts = Object.fromEntries(format.formatToParts(ts).map(({ type, value }) => [type, value]))
  return `${parts.year}-${parts.month}-${parts.day}`
}

export function isTimezone(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name })
    return true
  } catch {
    return false
  }
}

/** A length of time as the floor says it: "45 s", "20 min 1 s", "7 h 30 min". */
export function spoken(ms: number): string {
  const seconds = Math.round(ms / 100) / 10
  if (seconds < 120) return `${seconds} s`
  const [large, small, units] =
    seconds < 7200
      ? [Math.floor(seconds / 60), Math.round((seconds % 60) * 10) / 10, ['min', 's']]
      : [Math.floor(seconds / 3600), Math.floor((seconds % 3600) / 60), ['h', 'min']]
  return small === 0 ? `${large} ${units[0]}` : `${large} ${units[0]} ${small} ${units[1]}`
}

const clockFormats = new Map<string, Intl.DateTimeFormat>()

/** The time of day, as HH:MM:SS, that a time zone's clocks show at an instant. */
export function clockOf(ts: number, timezone: string): string {
  const format =
    clockFormats.get(timezone) ?? new Intl.DateTimeFormat('en-GB', { timeZone: timezone, timeStyle: 'medium', hourCycle: 'h23' })
  clockFormats.set(timezone, format)
  return format.format(ts)
}
