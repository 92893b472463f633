import { quoted } from '../refuse.ts'
import { askFor, type Cell, type SerialDate } from './table.ts'

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const
export type DateOrder = (typeof DATE_ORDERS)[number]

const DAY_MS = 86_400_000
const MAX_DATE_CHARACTERS = 60
const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const PARTS =
  /^'?(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., 年]+(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., 月]+(\d{1,4})[.日]?(?:[t, ]+\d\d?:\d\d.*)?$/

/** The wall-clock time as if it were UTC, to the second: a serial cannot hold 09:15 exactly. */
export function wallClockMs({ serial, date1904 }: SerialDate): number {
  // The 1900 system counts a 29 February 1900, so this epoch holds from March of that year.
  const epoch = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)
  return epoch + Math.round(serial * 86_400) * 1000
}

function calendarDate(year = '', month = '', day = ''): string | undefined {
  if (!/^(\d\d|19\d\d|2\d\d\d)$/.test(year) || !/^\d\d?$/.test(day)) return undefined
  const fullYear = year.length === 4 ? Number(year) : Number(year) + (Number(year) < 70 ? 2000 : 1900)
  const monthIndex = /^\d/.test(month) ? Number(month) - 1 : MONTHS.findIndex((name) => name.startsWith(month))
  const date = new Date(Date.UTC(fullYear, monthIndex, Number(day)))
  return date.getUTCMonth() === monthIndex && date.getUTCDate() === Number(day) ? date.toISOString().slice(0, 10) : undefined
}

/** The day, as 2026-03-04; any time after it is passed over. `order` counts only where the text leaves it open. */
export function dateIn(cell: Cell | undefined, order: DateOrder): string | undefined {
  if (typeof cell === 'object') {
    const isDay = cell.serial > 366 && cell.serial < 400_000
    return isDay ? new Date(Math.floor(wallClockMs(cell) / DAY_MS) * DAY_MS).toISOString().slice(0, 10) : undefined
  }
  const text = String(cell ?? '')
  if (text.length > MAX_DATE_CHARACTERS) return undefined
  const plain = text.normalize('NFKC').toLowerCase()
  const [, first, second, third] = /^(\d{4})(\d\d)(\d\d)$/.exec(plain) ?? PARTS.exec(plain) ?? []
  if (!first || !second || !third) return undefined
  if (/^[a-z]/.test(first)) return calendarDate(third, first, second)
  if (first.length === 4 || (order === 'ymd' && third.length <= 2)) return calendarDate(first, second, third)
  if (/^[a-z]/.test(second) || order === 'dmy') return calendarDate(third, second, first)
  return order === 'mdy' ? calendarDate(third, first, second) : undefined
}

/** The order that reads most of these cells. Where two read as many, but as different days, it asks for `date_order`. */
export function dateOrderOf(cells: (Cell | undefined)[]): DateOrder {
  const readings = DATE_ORDERS.map((order) => {
    const dates = cells.map((cell) => dateIn(cell, order))
    return { order, dates, count: dates.filter(Boolean).length }
  })
  const most = Math.max(...readings.map(({ count }) => count))
  const best = readings.filter(({ count }) => count === most)
  const daysAt = (at: number): string[] => [...new Set(best.flatMap(({ dates }) => dates[at] ?? []))]
  const at = cells.findIndex((_, index) => daysAt(index).length > 1)
  if (at >= 0) askFor('date_order', `${quoted(cells[at])} could be ${daysAt(at).join(' or ')}. Say in which order dates are written`)
  return best[0]?.order ?? 'ymd'
}
