// Reads a thickness survey as it is typed, or pasted from a spreadsheet. A point number taken for a thickness would move the mean, so it asks when in doubt.

const MAX_CHARACTERS = 100_000
const MAX_POINTS = 2000
const MAX_MM = 1000

export interface Question {
  key: string
  text: string
}
/** Yes or no, by the key of the question. */
export type Answers = Record<string, boolean>
export type SurveyReading = { points_mm: number[]; left_out: string[] } | { question: Question } | { error: string }

interface Cell {
  row: number
  column: number
  text: string
  value?: number
}
type Figure = Cell & { value: number }
type Axis = 'row' | 'column'

const NUMBERING =
  /^(#|n[or°]?|num(ber)?|id|pt|point|pos(ition)?|station|frame|location|row|index|[xyz])\.?( ?(no\.?|number|id|#))?( ?\(\w+\))?:?$/i
const SUMMARY = 'mean|average|avg|median|min(imum)?|max(imum)?|least|sum|total|count|std|stdev|rule|required|nominal|limit'
const DERIVED = new RegExp(`^(${SUMMARY})([\\W_]+(thickness|value|dev|mm))*\\W*$`, 'i')
/** "Max beam" and "Design waterline" are places, and "Design thickness" is not. */
const MAYBE_DERIVED = new RegExp(`(?<![a-z])(${SUMMARY}|design|target|spec(ified)?|tolerance)(?![a-z])`, 'i')
const MARKED_FIGURE = /^(?!#\d+$|\d+[:)]$)[^\p{L}\d]*\d+([.,]\d+)? ?(mm)?[^\p{L}\d%°]*$/u
const QUALIFIED_FIGURE = /^\p{L}+\.? ?\d+[.,]\d+ ?(mm)?$/u
const THICKNESS = /thick|^t?\W*mm\W*$/i
const NO_VALUE = /^(#[A-Z].*|n\/a|nan|inf)$/i
const OTHER_UNIT = /\binch(es)?\b|[([_](in|cm|mils?|[μu]m)([)\]]|$)|^(cm|in)$/i

class Doubt extends Error {
  readonly question: Question
  constructor(question: Question) {
    super(question.text)
    this.question = question
  }
}

function ask(answers: Answers, key: string, text: string): boolean {
  const answer = answers[key]
  if (answer === undefined) throw new Doubt({ key, text })
  return answer
}

/** Whether a label names a figure that was worked out or asked for, and not measured. */
export const isDerived = (label: string): boolean => DERIVED.test(label)

const isFigure = (cell: Cell): cell is Figure => cell.value !== undefined
const median = (cells: Figure[]): number => cells.map(({ value }) => value).sort((a, b) => a - b)[cells.length >> 1] ?? 0
const stepsOf = (values: number[]): number[] => values.slice(1).map((value, index) => value - (values[index] ?? 0))
const excerpt = (cells: Cell[]): string =>
  cells
    .slice(0, 3)
    .map(({ text }) => text.slice(0, 30))
    .join(' · ') + (cells.length > 3 ? ' …' : '')

function commasSeparate(lines: string[], answers: Answers): boolean {
  const text = lines.join('\n')
  if (!/\S,\S/.test(text) || /\d,\d+,? +\d+,\d/.test(text)) return false
  if (/",|,"|[^\d\s],\d|\.\d+,\S|,\d+\./.test(text)) return true
  const joined = text.match(/(?<!\d)\d+(,\d+)+/g) ?? []
  if (joined.length === 0) return false
  const counts = joined.length > 2 && stepsOf(joined.map((one) => Number.parseInt(one, 10))).every((step) => step === 1)
  const isTable = /[^\d\s],[^\d\s]/.test(text) || joined.some((one) => /,\d+,/.test(one)) || joined.every((one) => /,\d\d/.test(one))
  return (counts || isTable) && !ask(answers, 'commas', `Is the comma in "${joined[0]?.slice(0, 30)}" a decimal comma?`)
}

function cellsOf(text: string, answers: Answers): Cell[] {
  const lines = text.replace(/^\uFEFF?(sep=.)?/, '').split(/\r\n?|\n/)
  const delimiter = ['\t', ';', '|'].find((mark) => text.includes(mark)) ?? (commasSeparate(lines, answers) ? ',' : undefined)
  const outsideQuotes = new RegExp(`(?<=^|[${delimiter}])( *"[^"]*" *|[^${delimiter}]*)`, 'g')
  const split = (line: string): string[] => {
    if (delimiter) return Array.from(line.matchAll(outsideQuotes), ([cell]) => cell)
    return /\d/.test(line)
      ? line
          .replace(/(\d)\s?mm\b/g, '$1')
          .trim()
          .split(/,?\s+|,$/)
      : [line]
  }
  return lines.flatMap((line, row) =>
    split(line).flatMap((raw, column) => {
      const text = raw.replaceAll('"', '').trim()
      const figure = /^'?([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(mm)?$/i.exec(text)?.[1]
      return text ? [{ row, column, text, value: figure === undefined ? undefined : Number(figure.replace(',', '.')) }] : []
    }),
  )
}

function linesOf(cells: Cell[], axis: Axis) {
  const lines = new Map<number, Cell[]>()
  for (const cell of cells) lines.get(cell[axis])?.push(cell) ?? lines.set(cell[axis], [cell])
  return [...lines]
    .map(([index, all]) => ({ axis, index, all, figures: all.filter(isFigure), title: all[all.findIndex(isFigure) - 1]?.text ?? '' }))
    .filter(({ figures }) => figures.length > 0)
    .sort((a, b) => a.index - b.index)
}
type Line = ReturnType<typeof linesOf>[number]

function isSequence(values: number[]): boolean {
  const steps = stepsOf(values)
  return values.every(Number.isInteger) && steps.length > 1 && (steps.every((step) => step > 0) || steps.every((step) => step < 0))
}

/** A required thickness beside the measured ones would lift their mean. */
function mayBeRequired({ figures, title }: Line, lines: Line[]): boolean {
  const differs = ({ value }: Figure): boolean => value !== figures[0]?.value
  const isConstant = figures.length > 3 && !figures.some(differs) && lines.some((other) => other.figures.some(differs))
  return isConstant || MAYBE_DERIVED.test(title)
}

/** Whether a row or column holds thicknesses, as far as that is certain. */
function evident(line: Line, lines: Line[]): boolean | undefined {
  const { figures, title } = line
  // "Point" before every row is a label. Before one, it heads the point numbers.
  if (DERIVED.test(title) || (NUMBERING.test(title) && lines.some((other) => other.title !== title))) return false
  const values = figures.map(({ value }) => value)
  if (THICKNESS.test(title) && !mayBeRequired(line, lines) && !(isSequence(values) && lines.length > 1)) return true
  const counts = values.length > 2 && values[0] === 1 && stepsOf(values).every((step) => step === 1)
  return counts && lines.length > 1 ? false : undefined
}

function isDoubtful(line: Line, lines: Line[], typical: number): boolean {
  const values = line.figures.map(({ value }) => value)
  const steps = stepsOf(values)
  const isWhole = values.every(Number.isInteger)
  if (isSequence(values)) return true
  if (lines.length === 1) return false
  if (mayBeRequired(line, lines)) return true
  if (lines.some(({ title }) => title && THICKNESS.test(title)) && (line.title || steps.length > 0)) return true
  const isFirst = line === lines[0]
  const hasDecimals = ({ figures }: Line): boolean => figures.some(({ value }) => !Number.isInteger(value))
  if (isFirst && isWhole && values.length > 2 && lines.some(hasDecimals)) return true
  const ratio = median(line.figures) / typical
  return ratio > 2 || (ratio < 0.5 && (isFirst || steps.length > 0))
}

const nameOf = ({ axis, index, all }: Line): string => `${axis} ${index + 1} (${excerpt(all)})`

/** "Rule thickness | 6.5" above a grid labels its own figure, and not the column below. */
function isCaption({ axis, all, figures }: Line): boolean {
  const words = all.slice(0, -1).map(({ text }) => text)
  return axis === 'row' && figures[0] === all.at(-1) && DERIVED.test(words.join(' '))
}

/** The rows or columns that hold something else. The certain ones come first, so that they cast no doubt on the rest. */
function strayLines(cells: Cell[], answers: Answers): Line[] {
  const rows = linesOf(cells, 'row')
  if (rows.some(isCaption)) return rows.filter(isCaption)
  const both = [linesOf(cells, 'column'), rows]
  const certain = both.map((lines) => lines.filter((line) => evident(line, lines) === false)).find((lines) => lines.length > 0)
  if (certain) return certain
  const typical = median(cells.filter(isFigure))
  const doubtful = both.flatMap((lines) => lines.filter((line) => !evident(line, lines) && isDoubtful(line, lines, typical)))
  const denied = doubtful.find((line) => !ask(answers, `${line.axis} ${line.index}`, `Does ${nameOf(line)} hold measured thicknesses?`))
  return denied ? [denied] : []
}

function withoutStrays(cells: Cell[], answers: Answers): { cells: Cell[]; strays: Line[] } {
  const strays = strayLines(cells, answers)
  if (strays.length === 0) return { cells, strays }
  const dropped = new Set<Cell>(strays.flatMap((line) => (isCaption(line) ? line.all : line.figures)))
  const rest = withoutStrays(
    cells.filter((cell) => !dropped.has(cell)),
    answers,
  )
  return { cells: rest.cells, strays: [...strays, ...rest.strays] }
}

/** Text is a heading above the figures, or a label beside them. Among them, or begun like one, it is a slip. */
function refuseSlips(cells: Cell[], strays: Line[]): void {
  const figures = cells.filter(isFigure)
  const columns = new Set(figures.map(({ column }) => column))
  // A numbered row is no heading, whatever it has for a thickness.
  const numbered = strays.flatMap(({ axis, figures }) => (axis === 'column' && figures.length > 1 ? figures : []))
  const top = Math.min(figures[0]?.row ?? 0, ...numbered.map(({ row }) => row))
  const inOneRow = figures.at(-1)?.row === top && cells.filter(({ row }) => row === top).length < 1.5 * figures.length
  for (const { text, value, row, column } of cells) {
    const where = `"${text.slice(0, 30)}" in row ${row + 1}`
    if (value === undefined) {
      if (OTHER_UNIT.test(text)) throw new Error(`${where} names another unit. Thicknesses must be in millimetres.`)
      const isLikeFigure = /^[<>~−-]?(\d\w*[.,]|[lIO]\d*[.,]\d)/.test(text) && !/^\d+\.\d+\.\d{4}$|^\d+\. \D/.test(text)
      const isInColumn = columns.has(column) && (row >= top || NO_VALUE.test(text) || (row === top - 1 && QUALIFIED_FIGURE.test(text)))
      const isInRow = inOneRow && row === top && column > (figures[0]?.column ?? 0) && (/\d/.test(text) || DERIVED.test(text))
      if (isLikeFigure || MARKED_FIGURE.test(text) || isInColumn || isInRow) throw new Error(`${where} is not a number.`)
    } else if (value <= 0 || value > MAX_MM) throw new Error(`${where} is not a thickness: it must be above 0 and at most ${MAX_MM} mm.`)
  }
}

/** The points, row by row; or one question, to be answered in `answers`; or what is wrong. */
export function readSurvey(text: string, answers: Answers = {}): SurveyReading {
  const tooMuch = { error: `That is too much for one survey, which holds at most ${MAX_POINTS} points.` }
  if (text.length > MAX_CHARACTERS) return tooMuch
  try {
    const all = cellsOf(text.normalize('NFKC'), answers)
    if (all.filter(isFigure).length > 2 * MAX_POINTS + 1) return tooMuch
    const { cells, strays } = withoutStrays(all, answers)
    refuseSlips(cells, strays)
    const points_mm = cells.filter(isFigure).map(({ value }) => value)
    if (points_mm.length > MAX_POINTS) return tooMuch
    return points_mm.length > 0 ? { points_mm, left_out: strays.map(nameOf) } : { error: 'No thickness was found.' }
  } catch (error) {
    return error instanceof Doubt ? { question: error.question } : { error: (error as Error).message }
  }
}
