import { type Problem, Refusal } from '../../rules/schemas/problems.ts'
import { reasonOf, refuse } from '../refuse.ts'
import { type Cell, type DateOrder, dateOrderOf, type Row, textIn } from '../tables/index.ts'
import { type Field, keyOf, type Value } from './fields.ts'

const MAX_HEADING_CHARACTERS = 100
const MAX_PROBLEMS = 100
const NOT_STATED = /^([-–—]|n\/a)?$/i
/** What people write, and formulas give, where there is no certificate or sample. */
const PLACEHOLDER =
  /^([-–—?.\s]*|0|n\.? ?a\.?|no|none|nil|null|nan|false|unknown|missing|lost|pending|awaited|awaiting.*|requested|tb[acd]|to (follow|come|be .+)|not .+|no (cert\w*|coa|sample|test))\.?$/i
const FORMULA_ERROR = /^#(N\/A|[A-Z/0]+[!?]|#+)$/

export interface Column {
  index: number
  heading: string
  field?: Field
  factor: number
}

export interface Header {
  line: number
  columns: Column[]
}

/** One row's cells by field name. Blank cells are absent. */
export interface Entry {
  line: number
  values: Record<string, Value>
}

export const lettersOf = (index: number): string =>
  (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))

export const nameOf = ({ index, heading }: Pick<Column, 'index' | 'heading'>): string =>
  `column ${lettersOf(index)}${heading && ` (${heading})`}`

export function refuseProblems(problems: Problem[]): void {
  const more = problems.length - MAX_PROBLEMS
  if (more > 0) throw new Refusal('invalid', [...problems.slice(0, MAX_PROBLEMS), { path: '', message: `and ${more} more` }])
  if (problems.length > 0) throw new Refusal('invalid', problems)
}

/** Gives a function that reads a row as headings. */
export function headerReader(fields: Field[]): (row: Row) => Header {
  const known = new Map<string, { field: Field; factor: number }>()
  for (const field of fields) {
    const units = Object.entries(field.units ?? {}).flatMap(([unit, factor]) => [
      [` ${unit}`, factor] as const,
      [` in ${unit}`, factor] as const,
    ])
    for (const word of [field.name, field.title, ...field.words]) {
      const dated = field.isDay ? [`${word} date`, `date ${word}`, `${word} on`] : []
      for (const heading of [word, ...dated]) known.set(keyOf(heading), { field, factor: 1 })
      for (const [unit, factor] of units) known.set(keyOf(word + unit), { field, factor })
    }
  }
  return ({ line, cells }) => ({
    line,
    columns: cells.map((cell, index) => {
      const heading = textIn(cell).slice(0, MAX_HEADING_CHARACTERS).replace(/\s+/g, ' ')
      return { index, heading, factor: 1, ...known.get(keyOf(heading.replace(/\((y|yes) ?\/ ?(n|no)\)/i, ''))) }
    }),
  })
}

function repeatedColumns({ line, columns }: Header): Problem[] {
  return columns.flatMap((column) => {
    const first = column.field && columns.find(({ field }) => field === column.field)
    return first && first !== column
      ? { path: `row ${line}, ${nameOf(column)}`, message: `means the same as ${nameOf(first)}. Remove or rename one` }
      : []
  })
}

const isStated = (cell: Cell | undefined, { isEvidence }: Field): cell is Cell =>
  !NOT_STATED.test(textIn(cell)) && !(isEvidence && PLACEHOLDER.test(textIn(cell)))

/** The cells of the known columns, and what is wrong with them. */
export function readEntries(header: Header, rows: Row[], given?: DateOrder): { entries: Entry[]; problems: Problem[] } {
  refuseProblems(repeatedColumns(header))
  const days = header.columns.filter(({ field }) => field?.isDay)
  const order = given ?? dateOrderOf(rows.flatMap(({ cells }) => days.map(({ index }) => cells[index])))
  const problems: Problem[] = []
  const entries = rows.map(({ line, cells }) => {
    const values: Entry['values'] = {}
    for (const column of header.columns) {
      const cell = cells[column.index]
      if (!column.field || !isStated(cell, column.field)) continue
      try {
        if (FORMULA_ERROR.test(textIn(cell))) refuse(`${textIn(cell)} is a spreadsheet's error. Mend the formula, or clear the cell`)
        values[column.field.name] = column.field.read(cell, { order, factor: column.factor })
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        problems.push({ path: `row ${line}, ${nameOf(column)}`, message: reasonOf(error) })
      }
    }
    return { line, values }
  })
  return { entries, problems }
}

/** An unquoted comma moves every later cell of its row into the wrong column. */
export const overlongRows = ({ columns }: Header, rows: Row[]): Problem[] =>
  rows
    .filter(({ cells }) => cells.length > columns.length)
    .map(({ line, cells }) => ({
      path: `row ${line}, column ${lettersOf(cells.length - 1)}`,
      message: 'is past the last heading. Give the column a heading, or check the row for a separator inside a value',
    }))
