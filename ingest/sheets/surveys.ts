// A sheet of thicknesses: a bare list or grid for one area, or rows under headings that name each row's area.
import type { Problem } from '../../rules/schemas/problems.ts'
import { type Answers, isDerived, readSurvey } from '../../rules/survey-text.ts'
import { quoted, refuse } from '../refuse.ts'
import { askFor, type Cell, type Row, textIn } from '../tables/index.ts'
import { type Entry, type Header, refuseProblems } from './columns.ts'

const MAX_AREAS = 100
const MAX_LINE = 50_000
const POINT_HEADING =
  /^((measured |wall )?thickness.{0,10}|(t|reading|value|measured)?\W*(mm)?\W*|(p|pt|t|point|reading)?\W*\d+(\W*mm\W*)?)$/i

/** The facts of one area, from the first row that gives each. */
export interface SurveyEntry extends Entry {
  points_mm: number[]
  left_out: string[]
}

/** "Area: | Bottom" above a grid is a label, so a header must also head some thicknesses. */
export function headsSurveys({ columns }: Header): boolean {
  const points = columns.filter(({ field, heading }) => !field && heading && POINT_HEADING.test(heading))
  return columns.some(({ field }) => field) && (points.length > 2 || points.some(({ heading }) => /^\D/.test(heading)))
}

const plain = (cell: Cell): string => textIn(cell).replace(/\s+/g, ' ')

/** Each cell keeps its row and column, so that messages point to the sheet. */
export function asPasted(rows: Row[]): string {
  const lines: string[] = []
  for (const { line, cells } of rows) {
    if (line > MAX_LINE) refuse(`Row ${line} is too far down the sheet`)
    lines[line - 1] = `${cells.map(plain).join('\t')}\t`
  }
  return lines.join('\n')
}

export function pointsIn(text: string, answers: Answers, area = ''): Pick<SurveyEntry, 'points_mm' | 'left_out'> {
  const reading = readSurvey(text, answers)
  if ('question' in reading) askFor(`answer.${reading.question.key}`, reading.question.text)
  return 'error' in reading ? refuse(area ? `${area}: ${reading.error}` : reading.error) : reading
}

/** A row whose area is "Mean" or "Total". */
export const isSummary = ({ values }: Entry): boolean => isDerived(String(values.area ?? ''))

/** A blank area is that of the row above, as under a merged cell. Letter case makes no other area. */
function byArea(entries: Entry[]): Entry[][] {
  const groups = new Map<string, Entry[]>()
  let area = ''
  for (const entry of entries.filter((one) => !isSummary(one))) {
    area = String(entry.values.area ?? area)
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\.$/, '')
    groups.get(area)?.push(entry) ?? groups.set(area, [entry])
  }
  if (groups.size === 0) refuse('No thickness was found.')
  if (groups.size > MAX_AREAS) refuse(`The sheet has more than ${MAX_AREAS} areas. Split it`)
  return [...groups.values()]
}

function factsOf(group: Entry[], place: (line: number, field: string) => string): Entry['values'] {
  const facts: Entry['values'] = {}
  const notes = new Set(group.flatMap(({ values }) => values.note ?? []))
  const problems: Problem[] = []
  for (const { line, values } of group) {
    for (const [field, value] of Object.entries(values)) {
      facts[field] ??= value
      if (field !== 'note' && field !== 'area' && facts[field] !== value)
        problems.push({ path: place(line, field), message: `differs from ${quoted(facts[field])}, given above for the same area` })
    }
  }
  refuseProblems(problems)
  return notes.size > 0 ? { ...facts, note: [...notes].join('; ') } : facts
}

interface Sheet {
  header: Header
  rows: Row[]
  entries: Entry[]
  place(line: number, field: string): string
}

export function surveysOf({ header, rows, entries, place }: Sheet, answers: Answers): SurveyEntry[] {
  // A title may name the unit. Its figures are no thicknesses.
  const titles = rows
    .filter(({ line }) => line < header.line)
    .map(({ line, cells }) => ({ line, cells: cells.map((cell) => plain(cell).replace(/\d/g, '')) }))
  return byArea(entries).map((group) => {
    const lines = new Set([header.line, ...group.map(({ line }) => line)])
    const own = rows
      .filter(({ line }) => lines.has(line))
      .map(({ line, cells }) => ({ line, cells: cells.map((cell, index) => (header.columns[index]?.field ? '' : cell)) }))
    const values = factsOf(group, place)
    return { line: group[0]?.line ?? header.line, values, ...pointsIn(asPasted([...titles, ...own]), answers, String(values.area ?? '')) }
  })
}
