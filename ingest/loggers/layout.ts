// Finds the table of readings among titles, preambles and their small tables, by its header and the rows under it.
import { refuse } from '../refuse.ts'
import { type Cell, type Row, type Table, textIn } from '../tables/index.ts'
import { type Stamp, stampIn, stampReader, type TimeColumns } from './stamps.ts'
import { isFigure } from './values.ts'
import { type Meaning, meaningOf, orderIn, unitOfHeader } from './words.ts'
import { namedOffsetIn } from './zones.ts'

export const MAX_PREAMBLE_ROWS = 500
const HEAD_ROWS = 1000

export interface Layout {
  header: Row
  /** The last line of the header, which may have its units on a second one. */
  lastLine: number
  headers: string[]
  meanings: Meaning[]
  time: TimeColumns
  preamble: Row[]
  /** The first rows that have a time. */
  sample: Row[]
}

const isReading = (meaning: Meaning): boolean => meaning === 'temperature' || meaning === 'humidity'

export function isHeader({ cells }: Row): boolean {
  if (cells.length < 2 || cells.some((cell) => stampIn(cell)?.timeMs)) return false
  const meanings = cells.map((cell) => meaningOf(textIn(cell)))
  return meanings.includes('time') && meanings.some(isReading)
}

const isUnitsRow = ({ cells }: Row): boolean =>
  cells.every((cell) => !isFigure(cell) && !stampIn(cell)) &&
  cells.some((cell) => /^\W{0,2}(?:[CF]|%.{0,4})\W?$/i.test(textIn(cell)) || unitOfHeader(textIn(cell)) || orderIn(textIn(cell)))

function timeColumnsOf(headers: string[], meanings: Meaning[], rows: Row[]): TimeColumns | undefined {
  const cellsAt = (index: number): Cell[] => rows.map(({ cells }) => cells[index] ?? '').filter((cell) => cell !== '')
  const columns = headers.flatMap((header, index) => {
    if (meanings[index] !== 'time') return []
    const stamps = cellsAt(index).flatMap((cell) => stampIn(cell) ?? [])
    const mostly = (test: (stamp: Stamp) => boolean): boolean => stamps.filter(test).length * 2 > stamps.length
    const dated = mostly(({ date }) => date !== undefined)
    const zoned = mostly(({ zone }) => zone !== undefined) || /utc|gmt/i.test(header) || namedOffsetIn(header) !== undefined
    return [{ index, dated, zoned, timed: dated ? stamps.some(({ timeMs }) => timeMs) : stamps.length > 0, stamps }]
  })
  const suffixes = [
    ...headers.flatMap((_, index) => (cellsAt(index).some((cell) => /^[ap]\.?m\.?$/i.test(textIn(cell))) ? [index] : [])),
    ...meanings.flatMap((meaning, index) => (meaning === 'zone' ? [index] : [])),
  ]
  const whole = columns.filter(({ dated, timed }) => dated && timed)
  const best = whole.find(({ zoned }) => zoned) ?? whole[0]
  if (best) return { date: best.index, suffixes }
  const date = columns.find(({ dated }) => dated)
  const time = columns.find(({ dated, timed }) => timed && !dated)
  if (date && time) return { date: date.index, time: time.index, suffixes }
  return date?.stamps.some(({ timeMs }) => timeMs === 0) ? { date: date.index, suffixes } : undefined
}

/** The first column may be headed with the logger's name, such as "Temp store", and hold only row numbers. */
function isRowNumber(header: string, sample: Row[]): boolean {
  const numbers = sample.map(({ cells }) => (/^\d+$/.test(textIn(cells[0])) ? Number(cells[0]) : Number.NaN))
  const steps = numbers.slice(1).filter((number, index) => Math.abs(number - (numbers[index] ?? 0)) === 1).length
  const distinct = new Set(numbers).size * 2 > numbers.length
  return !numbers.includes(Number.NaN) && distinct && steps * 2 >= numbers.length - 1 && (numbers.length > 5 || !unitOfHeader(header))
}

function layoutAt(head: Row[], header: Row, end: number): Layout | undefined {
  const at = head.indexOf(header)
  const below = head.slice(at + 1, end)
  const units = below[0] && isUnitsRow(below[0]) ? below.shift() : undefined
  const headers = header.cells.map((cell, index) => textIn(cell) + (units?.cells[index] ? ` (${textIn(units.cells[index])})` : ''))
  const meanings = headers.map(meaningOf)
  const time = timeColumnsOf(headers, meanings, below)
  if (!time) return undefined
  const stampOf = stampReader(time)
  const sample = below.filter(({ cells }) => stampOf(cells))
  if (time.date > 0 && meanings.slice(1).some(isReading) && isRowNumber(headers[0] ?? '', sample)) meanings[0] = 'other'
  return { header, lastLine: (units ?? header).line, headers, meanings, time, preamble: head.slice(0, at), sample }
}

async function headOf(table: Table): Promise<Row[]> {
  let head: Row[] = []
  for await (const batch of table.rows()) {
    head = head.concat(batch.slice(0, HEAD_ROWS - head.length))
    if (head.length === HEAD_ROWS) break
  }
  return head
}

export async function findLayout(table: Table): Promise<Layout> {
  const head = await headOf(table)
  const headers = head.slice(0, MAX_PREAMBLE_ROWS).filter(isHeader)
  const last = headers.at(-1)
  if (!last) refuse('No header was found. A logger file needs a row that names a date or time column, and a temperature or humidity column')
  const ends = [...headers.slice(1).map((row) => head.indexOf(row)), head.length]
  const layouts = headers.flatMap((header, index) => layoutAt(head, header, ends[index] ?? 0) ?? [])
  // A preamble's own tables, of alarms or marks, come first and differ in their columns from the readings.
  const main = layouts.reduce<Layout | undefined>(
    (best, next) => (best && best.sample.length > next.sample.length ? best : next),
    undefined,
  )
  if (!main) refuse(`No row under the header on line ${last.line} has both a date and a time of day`)
  return layouts.find(({ meanings }) => meanings.join() === main.meanings.join()) ?? main
}
