import { stringify } from 'csv-stringify/sync'
import { FixedOffsetZone } from 'luxon'
import { iso } from '../../../rules/time.ts'
import { type Cell, type Contents, isTime, type Time, wallClockMs } from './table.ts'

/** Without it Excel reads the file in the computer's own code page. */
const BYTE_ORDER_MARK = '\uFEFF'

/** The local time is in the one form that a spreadsheet takes for a time everywhere. UTC, beside it, is exact. */
const csvTime = (time: Time): string =>
  time.offset_min === undefined ? iso(time.ts) : iso(wallClockMs(time)).slice(0, 19).replace('T', ' ')

const csvLines = (rows: Cell[][]): string =>
  stringify(rows, {
    record_delimiter: 'windows',
    escape_formulas: true,
    // Where the list separator is a semicolon, Excel would start a new cell at one, and that cell could be a formula.
    quoted_match: /[;\t\r\n]/,
    cast: { boolean: String, object: (time) => csvTime(time as unknown as Time) },
  })

/** Several tables follow one another, each under its name and after an empty line. */
export async function* writeCsv({ tables }: Contents): AsyncGenerator<string> {
  for (const [index, { name, columns, batches }] of tables.entries()) {
    yield (index === 0 ? BYTE_ORDER_MARK : '\r\n') + csvLines(tables.length > 1 ? [[name], columns] : [columns])
    for await (const rows of batches) yield csvLines(rows)
  }
}

function jsonTime(time: Time): string {
  if (time.offset_min === undefined) return iso(time.ts)
  return iso(wallClockMs(time)).replace('Z', FixedOffsetZone.instance(time.offset_min).formatOffset(time.ts, 'short'))
}

/** One object: what it is about, and then each table as an array with one row to a line. */
export async function* writeJson({ about, tables, nested }: Contents): AsyncGenerator<string> {
  yield JSON.stringify({ about, ...nested }).slice(0, -1)
  for (const { name, columns, batches } of tables) {
    yield `,\n${JSON.stringify(name)}:[`
    const keys = columns.map((column) => `${JSON.stringify(column)}:`)
    const member = (cell: Cell, index: number): string => keys[index] + JSON.stringify(isTime(cell) ? jsonTime(cell) : cell)
    let count = 0
    for await (const rows of batches) yield rows.map((row) => `${count++ > 0 ? ',' : ''}\n{${row.map(member).join(',')}}`).join('')
    yield '\n]'
  }
  yield '}\n'
}
