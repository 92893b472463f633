import { useMemo } from 'react'
import { DAY_MS, dayOf, SECOND_MS } from '../../rules/time.ts'
import { serviceNow, useLive } from '../live/store.ts'

/** Epoch milliseconds or ISO 8601. */
type Instant = number | string

function timeFormats(timezone: string) {
  const format = (options: Intl.DateTimeFormatOptions) => {
    const formatter = new Intl.DateTimeFormat('en-GB', { timeZone: timezone, hourCycle: 'h23', ...options })
    return (at: Instant): string => formatter.format(new Date(at))
  }
  const time = format({ timeStyle: 'medium' })
  const date = format({ dateStyle: 'medium' })
  const minute = format({ timeStyle: 'short' })
  const day = format({ day: 'numeric', month: 'short' })
  const dateTime = (at: Instant): string => `${date(at)}, ${time(at)}`
  const isToday = (at: Instant): boolean => dayOf(new Date(at).getTime(), timezone) === dayOf(serviceNow(), timezone)
  return {
    timezone,
    time,
    date,
    dateTime,
    minute,
    day,
    /** The time alone if it is today, else with its date. */
    recent: (at: Instant): string => (isToday(at) ? time(at) : dateTime(at)),
    /** As `recent`, but short enough for a tile. */
    roughly(at: Instant): string {
      if (isToday(at)) return time(at)
      return serviceNow() - new Date(at).getTime() < 30 * DAY_MS ? `${day(at)}, ${minute(at)}` : date(at)
    },
  }
}

export type TimeFormats = ReturnType<typeof timeFormats>

/** Formatters for the yard's time zone, whatever zone the device is in. */
export function useTime(): TimeFormats {
  const timezone = useLive('timezone')
  return useMemo(() => timeFormats(timezone), [timezone])
}

/** A length of time as a stopwatch shows it: "4:07", "1:04:07". */
export function stopwatch(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / SECOND_MS))
  const pad = (part: number): string => String(part).padStart(2, '0')
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60]
  return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(seconds % 60)}`
}
