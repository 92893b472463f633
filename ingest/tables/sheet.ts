import { refuse } from '../refuse.ts'
import { type Archive, type Attributes, refuseDamage } from './archive.ts'
import type { Style } from './styles.ts'
import { type Cell, MAX_COLUMNS, type Row, refuseWidth } from './table.ts'

/** The most that a spreadsheet holds. */
const MAX_ROWS = 2 ** 20
const MAX_STRINGS = 2_000_000
/** Stands for a formula that was saved without its result, so that it is not taken for a blank. */
const NO_RESULT = '#UNCALCULATED'

/** What the sheets of a workbook share. */
export interface Book {
  archive: Archive
  strings: string[]
  styles: Style[]
  date1904: boolean
}

/** Gathers the text of a cell or a shared string, without the phonetic guides of Japanese text. */
class Gatherer {
  private text = ''
  private isWanted = false
  private isPhonetic = false

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true
    this.isWanted = (name === 'v' || name === 't') && !this.isPhonetic
  }

  add = (text: string): void => {
    if (this.isWanted) this.text += text
  }

  close(name: string): void {
    if (name === 'rPh') this.isPhonetic = false
    this.isWanted = false
  }

  take(): string {
    const { text } = this
    this.text = ''
    if (!text.includes('_x')) return text.trim()
    return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16))).trim()
  }
}

export async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = []
  const gatherer = new Gatherer()
  await archive.read(part, {
    open: (name) => gatherer.open(name),
    text: gatherer.add,
    close(name) {
      gatherer.close(name)
      if (name === 'si' && strings.push(gatherer.take()) > MAX_STRINGS) refuse(`The workbook holds more than ${MAX_STRINGS} texts`)
    },
  })
  return strings
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0
  for (let at = 0; at < 4 && reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31)
  return column > 0 ? column - 1 : refuseDamage(`a cell is at "${reference}"`)
}

/** Spreadsheets show 15 digits and store 17, so 4.35 may be saved as 4.3499999999999996. */
const asShown = (value: number): number => Number(value.toPrecision(15))

function cellOf(text: string, { t: type, s: styleIndex }: Attributes, book: Book): Cell {
  if (type === 's') return book.strings[Number(text)] ?? refuseDamage('a cell points to a text that is missing')
  if (type === 'b') return text === '0' || text === 'false' ? 'FALSE' : 'TRUE'
  const value = Number(text)
  if ((type && type !== 'n') || !Number.isFinite(value)) return text
  const style = book.styles[Number(styleIndex ?? 0)]
  if (style?.kind === 'date') return { serial: value, date1904: book.date1904 }
  if (style?.kind === 'percent') return `${asShown(value * 100)}%`
  if (style?.kind === 'padded' && /^\d+$/.test(text)) return text.padStart(style.digits, '0')
  return text.length > 15 && !Number.isInteger(value) ? asShown(value) : value
}

export async function* sheetRows(book: Book, part: string): AsyncIterable<Row[]> {
  const gatherer = new Gatherer()
  let batch: Row[] = []
  let row: Row = { line: 0, cells: [] }
  let cell: Attributes = {}
  let [column, rowCount, hasFormula] = [-1, 0, false]

  function open(name: string, attributes: Attributes): void {
    gatherer.open(name)
    if (name === 'c') {
      cell = attributes
      column = cell.r ? columnOf(cell.r) : column + 1
      hasFormula = false
    } else if (name === 'f') hasFormula = true
    else if (name === 'row') {
      if (++rowCount > MAX_ROWS) refuse(`The sheet has more than ${MAX_ROWS} rows`)
      const line = Number(attributes.r)
      row = { line: Number.isSafeInteger(line) && line > 0 ? line : row.line + 1, cells: [] }
      column = -1
    }
  }

  function closeCell(): void {
    const text = gatherer.take()
    const blank = hasFormula && cell.t !== 'str' ? NO_RESULT : ''
    const value = text ? cellOf(text, cell, book) : blank
    if (value === '') return
    if (column >= MAX_COLUMNS) refuseWidth(row.line)
    while (row.cells.length < column) row.cells.push('')
    row.cells[column] = value
  }

  function close(name: string): void {
    gatherer.close(name)
    if (name === 'c') closeCell()
    else if (name === 'row' && row.cells.length > 0) batch.push(row)
  }

  for await (const _ of book.archive.scan(part, { open, text: gatherer.add, close })) {
    if (batch.length > 0) yield batch
    batch = []
  }
}
