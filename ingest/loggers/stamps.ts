import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import { type Cell, wallClockMs } from '../tables/index.ts'

/** What a cell says of when, before the date order and the zone are known. */
export interface Stamp {
  /** As written, or the day's midnight where the cell was a number. */
  date?: string | number
  timeMs?: number
  /** As written after the time. */
  zone?: string
}

const MAX_CHARACTERS = 80
const TIME_OF_DAY = /(?<![\d:])(\d\d?):(\d\d?)(?::(\d\d?)([.,]\d{1,9})?)?(?![\d:]|[.,]\d+$)(?: ?([ap])\.? ?m\b\.?)?/i
const PLAIN = /^(\d[\d./-]{5,9})[ T](\d\d):(\d\d)(?::(\d\d))?$/
const COMPACT = /^(20\d{6})[T _]?(\d\d)(\d\d)(\d\d)(Z?)$/
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i
const DATE_SHAPE = /^(?:\d{8}|[\p{L}\d]{1,10}[-/., 年]+(?:de )?[\p{L}\d]{1,10}[-/., 月]+(?:de )?\d{1,4}[.日]?)$/u

/** Spreadsheet days from 1970 to 2099, and epoch seconds from 1973. */
const SERIAL_DAYS = [25_569, 73_050] as const
const EPOCH_SECONDS_FROM = 1e8
const EPOCH_MS_FROM = 1e11

function split(wallMs: number): Stamp {
  const date = Math.floor(wallMs / DAY_MS) * DAY_MS
  return { date, timeMs: wallMs - date }
}

function fromNumber(value: number): Stamp | undefined {
  if (value >= 0 && value < 1) return { timeMs: Math.round(value * 86_400) * SECOND_MS }
  if (value >= SERIAL_DAYS[0] && value <= SERIAL_DAYS[1]) return fromSerial(value, false)
  if (value >= 20_000_101 && value <= 20_991_231) return { date: String(value) }
  if (value >= 2e13 && value < 2.1e13) return fromText(String(value))
  if (!(value >= EPOCH_SECONDS_FROM && value < 1e13)) return undefined
  return { ...split(Math.round(value < EPOCH_MS_FROM ? value * SECOND_MS : value)), zone: 'Z' }
}

function fromSerial(serial: number, date1904: boolean): Stamp | undefined {
  if (serial < 1) return fromNumber(serial)
  const wallMs = wallClockMs({ serial, date1904 })
  return Number.isInteger(serial) ? { date: wallMs } : split(wallMs)
}

function timeOfDayMs(hours: number, minutes: number, seconds: number, half?: string): number | undefined {
  if (minutes > 59 || seconds >= 60 || hours > (half ? 12 : minutes + seconds === 0 ? 24 : 23)) return undefined
  const hour = half ? (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours
  return hour * HOUR_MS + minutes * MINUTE_MS + Math.round(seconds * SECOND_MS)
}

function fromText(given: string): Stamp | undefined {
  const text = given
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(/^'| Uhr$/g, '')
    .replace(WEEKDAY, '')
    .replace(COMPACT, '$1 $2:$3:$4$5')
    .replace(/(^| )(\d\d?)\.(\d\d)\.(\d\d)$/, (all, space, h, m, s) => (space ? ` ${h}:${m}:${s}` : all))
  const time = TIME_OF_DAY.exec(text)
  if (!time) return DATE_SHAPE.test(text) ? { date: text } : undefined
  const [all, hours, minutes, seconds = '0', fraction = '', half] = time
  const timeMs = timeOfDayMs(Number(hours), Number(minutes), Number(seconds + fraction.replace(',', '.')), half)
  const [before, after] = [text.slice(0, time.index).replace(/(?:T| at |[ ,_-]+)$/i, ''), text.slice(time.index + all.length).trim()]
  if (timeMs === undefined || (before && !DATE_SHAPE.test(before))) return undefined
  if (!before && DATE_SHAPE.test(after)) return { date: after, timeMs }
  return { date: before || undefined, timeMs, zone: after || undefined }
}

export function stampIn(cell: Cell | undefined): Stamp | undefined {
  if (typeof cell === 'object') return fromSerial(cell.serial, cell.date1904)
  if (typeof cell === 'number') return fromNumber(cell)
  if (!cell || cell.length > MAX_CHARACTERS) return undefined
  const plain = PLAIN.exec(cell)
  if (!plain) return /^\d+(?:[.,]\d+)?$/.test(cell) ? fromNumber(Number(cell.replace(',', '.'))) : fromText(cell)
  const timeMs = timeOfDayMs(Number(plain[2]), Number(plain[3]), Number(plain[4] ?? 0))
  return timeMs === undefined ? undefined : { date: plain[1], timeMs }
}

/** Where a row's time stands. `suffixes` are columns of AM and PM, or of zones. */
export interface TimeColumns {
  date: number
  time?: number
  suffixes: number[]
}

export type FullStamp = Stamp & Required<Pick<Stamp, 'date' | 'timeMs'>>

/** Reads each row's date and time. A date column repeats itself all day, so its last cell is remembered. */
export function stampReader({ date, time, suffixes }: TimeColumns): (cells: Cell[]) => FullStamp | undefined {
  let last: { cell?: Cell; stamp?: Stamp } = {}
  const timeIn = (cells: Cell[], index: number): Stamp | undefined => {
    const cell = cells[index]
    if (suffixes.length === 0) return stampIn(cell)
    const suffix = suffixes.map((at) => cells[at] ?? '').join(' ')
    if (typeof cell === 'string' && cell.includes(':')) return stampIn(`${cell} ${suffix}`)
    const stamp = stampIn(cell)
    return stamp && { zone: suffix.trim() || undefined, ...stamp }
  }
  return (cells) => {
    if (time === undefined) {
      const stamp = timeIn(cells, date)
      // A spreadsheet may write midnight as the date alone.
      return stamp?.date === undefined ? undefined : { date: stamp.date, timeMs: stamp.timeMs ?? 0, zone: stamp.zone }
    }
    if (cells[date] !== last.cell) last = { cell: cells[date], stamp: stampIn(cells[date]) }
    const clock = timeIn(cells, time)
    if (last.stamp?.date === undefined || clock?.timeMs === undefined) return undefined
    return { date: last.stamp.date, timeMs: clock.timeMs, zone: clock.zone }
  }
}
