import { Refusal } from '../../rules/schemas/problems.ts'
import { refuse } from '../refuse.ts'

/** A workbook's date, time of day or both: days since its epoch, on the wall clock of whoever wrote it. */
export interface SerialDate {
  serial: number
  date1904: boolean
}

/** Text is trimmed, and an empty cell is ''. Only a workbook gives numbers and dates. */
export type Cell = string | number | SerialDate

/** Empty cells at the end of a row are left off. */
export interface Row {
  /** As an editor or a spreadsheet numbers it, from 1. */
  line: number
  cells: Cell[]
}

export interface Table {
  kind: 'text' | 'xlsx'
  encoding?: string
  delimiter?: string
  /** A workbook's visible sheets that hold anything, the fullest first. */
  sheets?: string[]
  /** What was assumed, for whoever sent the file. */
  notes: string[]
  /** The rows that are not blank, in batches that are not empty. Each call starts from the top. */
  rows(): AsyncIterable<Row[]>
}

export interface TableOptions {
  encoding?: string
  /** The name of a workbook's sheet. Left out, the fullest visible one is read. */
  sheet?: string
}

export const MAX_COLUMNS = 512

export const refuseWidth = (line: number): never => refuse(`Row ${line} has more than ${MAX_COLUMNS} columns`)

/** Refuses input that only the named option can settle. */
export function askFor(option: string, message: string): never {
  throw new Refusal('invalid', [{ path: option, message }])
}

/** Rows down to `headerLine` do not count towards `most`. */
export async function allRows(table: Table, most: number, headerLine = 0): Promise<Row[]> {
  const rows: Row[] = []
  for await (const batch of table.rows()) {
    for (const row of batch) rows.push(row)
    if (rows.filter(({ line }) => line > headerLine).length > most) refuse(`The file has more than ${most} rows. Split it`)
  }
  return rows
}
