// Reads a register's spreadsheet into entries. What they mean for the register is decided in services/sheets.
import type { Answers } from '../../rules/survey-text.ts'
import { refuse } from '../refuse.ts'
import { allRows, type DateOrder, openTable, type Row, type Table, type TableOptions, textIn } from '../tables/index.ts'
import { decodeText } from '../text.ts'
import { type Entry, type Header, headerReader, nameOf, overlongRows, readEntries, refuseProblems } from './columns.ts'
import { LAYOUTS, type SheetKind } from './layouts.ts'
import { asPasted, headsSurveys, isSummary, pointsIn, type SurveyEntry, surveysOf } from './surveys.ts'

/** They are all written in one transaction, during which no alarm can go out. */
export const MAX_SHEET_ROWS = 2000
const HEADER_WITHIN_ROWS = 50
const MAX_SHEETS_TRIED = 10

export interface SheetOptions extends TableOptions {
  date_order?: DateOrder
  answers?: Answers
}

export interface Sheet {
  kind: SheetKind
  entries: (Entry & Partial<SurveyEntry>)[]
  /** Where each field was found, as "column B (Maker)". */
  columns: Record<string, string>
  ignored_columns: string[]
  notes: string[]
  encoding?: string
  sheets?: string[]
}

/** Where a field of a row is, or would be. */
export function placeIn({ kind, columns }: Pick<Sheet, 'kind' | 'columns'>, line: number, field: string): string {
  const column = columns[field] ?? LAYOUTS[kind].find(({ name }) => name === field)?.title ?? field
  return column ? `row ${line}, ${column}` : `row ${line}`
}

const knownIn = ({ columns }: Header): number => columns.filter(({ field }) => field).length

async function findHeader(table: Table, kind: SheetKind): Promise<Header | undefined> {
  const top: Row[] = []
  for await (const batch of table.rows()) if (top.push(...batch.slice(0, HEADER_WITHIN_ROWS - top.length)) >= HEADER_WITHIN_ROWS) break
  const headsRegister = (header: Header): boolean => knownIn(header) > 1 && header.columns.some(({ field }) => field?.name === 'id')
  return top
    .map(headerReader(LAYOUTS[kind]))
    .filter(kind === 'thickness' ? headsSurveys : headsRegister)
    .sort((a, b) => knownIn(b) - knownIn(a))[0]
}

/** One workbook may hold the lots and the welders, so the sheet is chosen by its headings. */
async function findTable(bytes: Buffer, kind: SheetKind, options: TableOptions): Promise<{ table: Table; header?: Header }> {
  const fullest = await openTable(bytes, options)
  const others = options.sheet ? [] : (fullest.sheets?.slice(1, MAX_SHEETS_TRIED) ?? [])
  for (const sheet of [undefined, ...others]) {
    const table = sheet ? await openTable(bytes, { sheet }) : fullest
    const header = await findHeader(table, kind)
    if (header) return { table, header }
  }
  return { table: fullest }
}

function refuseHeaderless(kind: SheetKind): never {
  const titles = LAYOUTS[kind].slice(0, 3).map(({ title }) => `"${title}"`)
  return refuse(`No row of headings was found. It needs ${titles[0]} and at least one more, such as ${titles[1]} or ${titles[2]}`)
}

function ignoredColumns({ columns }: Header, rows: Row[], kind: SheetKind): string[] {
  const holds = (index: number, pattern: RegExp): boolean => rows.some(({ cells }) => pattern.test(textIn(cells[index])))
  return columns
    .filter(
      ({ field, index, heading }) =>
        !field && (kind === 'thickness' ? holds(index, /./) && !holds(index, /^[\d.,]+ ?(mm)?$/) : heading || holds(index, /./)),
    )
    .map(nameOf)
}

export async function readSheet(bytes: Buffer, kind: SheetKind, options: SheetOptions = {}): Promise<Sheet> {
  const { table, header } = await findTable(bytes, kind, options)
  if (!header && kind !== 'thickness') refuseHeaderless(kind)
  const rows = await allRows(table, MAX_SHEET_ROWS, header?.line)
  const { answers = {}, date_order } = options
  const about = { kind, notes: table.notes, encoding: table.encoding, sheets: table.sheets }
  if (!header) {
    // With no headings to count, only the survey's own reader can tell a decimal comma from a separator.
    const text = table.kind === 'text' ? decodeText(bytes, options.encoding).text : asPasted(rows)
    return { ...about, columns: {}, ignored_columns: [], entries: [{ line: rows[0]?.line ?? 1, values: {}, ...pointsIn(text, answers) }] }
  }

  const isHeaderAgain = ({ cells }: Row): boolean => header.columns.every(({ index, heading }) => textIn(cells[index]) === heading)
  const body = rows.filter((row) => row.line > header.line && !isHeaderAgain(row))
  if (body.length === 0) refuse(`There are no rows under the headings in row ${header.line}`)
  const { entries, problems } = readEntries(header, body, date_order)
  refuseProblems([...overlongRows(header, body), ...problems])
  const columns = Object.fromEntries(header.columns.flatMap((column) => (column.field ? [[column.field.name, nameOf(column)]] : [])))
  const place = (line: number, field: string): string => placeIn({ kind, columns }, line, field)
  const hasTableAbove = rows.some(({ line, cells }) => line < header.line && cells.filter(Boolean).length > 1)
  return {
    ...about,
    notes: [
      ...table.notes,
      ...(hasTableAbove ? [`The rows above the headings in row ${header.line} were not imported.`] : []),
      ...entries.filter(isSummary).map(({ line, values }) => `Row ${line} (${values.area}) was not imported.`),
    ],
    columns,
    ignored_columns: ignoredColumns(header, body, kind),
    entries: kind === 'thickness' ? surveysOf({ header, rows, entries, place }, answers) : entries,
  }
}
