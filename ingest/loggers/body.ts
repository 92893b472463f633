import { quoted, refuse } from '../refuse.ts'
import { type Row, type Table, textIn } from '../tables/index.ts'
import { isHeader, type Layout, MAX_PREAMBLE_ROWS } from './layout.ts'
import type { LogOptions } from './log.ts'
import { orderAbove, unitAbove, zoneAbove } from './preamble.ts'
import { type FullStamp, stampReader } from './stamps.ts'

export interface BodyRow extends Row {
  stamp: FullStamp | undefined
}

/** Far more than the days from 2000 to now. */
const MAX_DATES = 50_000
/** Looking at such a row is slow, and a file with this many is no log. */
const MAX_ROWS_WITHOUT_TIME = 20_000

const textOf = ({ cells }: Row): string => cells.map(textIn).join('\n').toLowerCase()

/** Exports that were pasted together are read as one only if they state the same columns, unit, zone and date order. */
function checkSameTable(header: Row, above: Row[], layout: Layout, options: LogOptions): void {
  const differs = [unitAbove, orderAbove, zoneAbove].some((stated) => {
    const here = stated(above, options)
    return here !== undefined && here !== stated(layout.preamble, options)
  })
  if (differs || textOf(header) !== textOf(layout.header))
    refuse(`Line ${header.line} starts a table whose columns, unit or zone differ from line ${layout.header.line}. Import each by itself`)
}

/** The rows under the header, without its repeats. */
export async function* bodyOf(table: Table, layout: Layout, options: LogOptions): AsyncIterable<BodyRow[]> {
  const stampOf = stampReader(layout.time)
  let above: Row[] = []
  let timeless = 0
  for await (const batch of table.rows()) {
    const rows: BodyRow[] = []
    for (const row of batch) {
      if (row.line <= layout.lastLine) continue
      const stamp = stampOf(row.cells)
      if (!stamp && ++timeless > MAX_ROWS_WITHOUT_TIME)
        refuse(`More than ${MAX_ROWS_WITHOUT_TIME} rows have no date and time that can be read, such as line ${row.line}`)
      if (!stamp && isHeader(row)) {
        checkSameTable(row, above, layout, options)
        above = []
        continue
      }
      if (!stamp && above.length < MAX_PREAMBLE_ROWS) above.push(row)
      rows.push({ line: row.line, cells: row.cells, stamp })
    }
    yield rows
  }
}

export interface Scan {
  rows: number
  dates: Map<string, number>
  newestFirst: boolean
  /** The zones written in the cells. */
  zones: Set<string>
}

const MAX_ZONES = 100

/** A column that names the logger must name one: two loggers' rows would run together as one sensor's. */
function deviceCheck(layout: Layout): (row: Row) => void {
  const index = layout.meanings.indexOf('device')
  let device = ''
  return ({ line, cells }) => {
    const name = index < 0 ? '' : textIn(cells[index])
    if (name && device && name !== device)
      refuse(`The file holds several loggers: ${quoted(device)}, and ${quoted(name)} on line ${line}. Export each by itself`)
    device ||= name
  }
}

/** What can be known only from the whole file. */
export async function scanBody(table: Table, layout: Layout, options: LogOptions): Promise<Scan> {
  const scan: Scan = { rows: 0, dates: new Map(), newestFirst: false, zones: new Set() }
  const checkDevice = deviceCheck(layout)
  let last: FullStamp | undefined
  let forwardLead = 0
  for await (const rows of bodyOf(table, layout, options)) {
    scan.rows += rows.length
    for (const row of rows) {
      const { stamp } = row
      if (!stamp) continue
      checkDevice(row)
      if (stamp.zone && scan.zones.size < MAX_ZONES) scan.zones.add(stamp.zone)
      if (stamp.date === last?.date) forwardLead += Math.sign(stamp.timeMs - last.timeMs)
      else if (typeof stamp.date === 'string' && !scan.dates.has(stamp.date)) scan.dates.set(stamp.date, row.line)
      last = stamp
    }
    if (scan.dates.size > MAX_DATES) refuse(`The file has more than ${MAX_DATES} different dates`)
  }
  return { ...scan, newestFirst: forwardLead < 0 }
}
