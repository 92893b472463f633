// A CSV library takes a quote that never closes for the start of one endless cell. Loggers write such quotes, so rows are split here.
import { setImmediate as turn } from 'node:timers/promises'
import { openText } from '../text.ts'
import { refuseOtherText } from './formats.ts'
import { MAX_COLUMNS, type Row, refuseWidth, type Table } from './table.ts'

/** Few enough that a batch is garbage before the collector moves it to the old heap. */
const BATCH_LINES = 250
const SAMPLE_CHARACTERS = 32 * 1024
/** The most that a spreadsheet's cell holds. */
const MAX_CELL_CHARACTERS = 32_767
/** In a tie the first wins, since a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', ';', ',', '|']

interface Dialect {
  delimiter: string
  /** How many cells most rows have. */
  width: number
}

/** Lines from both ends, so that a long preamble cannot outvote the data. Quoted cells are emptied. */
function sampleLines(text: string): string[] {
  const sample = text.length > 2 * SAMPLE_CHARACTERS ? `${text.slice(0, SAMPLE_CHARACTERS)}\n${text.slice(-SAMPLE_CHARACTERS)}` : text
  return sample.replace(/(?<=^|[\t;,|] ?)"(?:[^"]|""){0,500}"(?= *(?:$|[\t;,|]))/gm, 'x').split('\n')
}

function likelyDelimiter(lines: string[]): string {
  const withoutDecimals = lines.map((line) => (/[\t;]/.test(line) ? line.replace(/\d,(?=\d)/g, '') : line))
  const votes = DELIMITERS.map((mark) => withoutDecimals.filter((line) => line.includes(mark)).length)
  const most = Math.max(...votes)
  return (most > 0 && DELIMITERS[votes.indexOf(most)]) || ','
}

function usualWidth(lines: string[], delimiter: string): number {
  const counts = new Map<number, number>()
  for (const line of lines) {
    const width = line.split(delimiter).length
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1)
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 1
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from)
  return end < 0 ? text.length : end
}

/** The cell whose quote opens at `open`, and where it ends; nothing if that quote is only a character of the text. */
function quotedCell(text: string, open: number, { delimiter, width }: Dialect): { value: string; end: number } | undefined {
  let close = text.indexOf('"', open + 1)
  while (close > 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2)
  if (close < 0 || close - open > MAX_CELL_CHARACTERS) return undefined
  let end = close + 1
  while (text[end] === ' ' && delimiter !== ' ') end++
  if (end < text.length && text[end] !== delimiter && text[end] !== '\n') return undefined
  const value = text.slice(open + 1, close)
  // Two stray quotes can pair up by chance. Whole rows between them give that away.
  const isRow = (line: string): boolean => line.split(delimiter).length >= Math.max(width, 2)
  if (value.includes('\n') && value.split('\n').slice(1).filter(isRow).length > 1) return undefined
  return { value: value.replaceAll('""', '"'), end }
}

/** A row that holds quotes, and so may run over several lines. */
function quotedRow(text: string, start: number, dialect: Dialect): { cells: string[]; end: number } {
  const cells: string[] = []
  let at = start
  for (;;) {
    while (text[at] === ' ' && dialect.delimiter !== ' ') at++
    const quoted = text[at] === '"' ? quotedCell(text, at, dialect) : undefined
    let end = quoted?.end ?? at
    while (end < text.length && text[end] !== dialect.delimiter && text[end] !== '\n') end++
    const value = quoted?.value ?? text.slice(at, end)
    if (value || cells.length <= MAX_COLUMNS) cells.push(value)
    if (text[end] !== dialect.delimiter || cells.length > MAX_COLUMNS + 1) return { cells, end }
    at = end + 1
  }
}

function plainRow(line: string, delimiter: string): string[] {
  let end = line.length
  while (line[end - 1] === delimiter) end--
  const cells = line.slice(0, end).split(delimiter, MAX_COLUMNS + 2)
  return cells.length > MAX_COLUMNS ? cells.fill('?') : cells
}

/** `="007"` is how exports keep a spreadsheet from dropping the zeros. */
function tidy(cells: string[]): string[] {
  const trimmed = cells.map((cell) => (cell.startsWith('="') && cell.endsWith('"') ? cell.slice(2, -1) : cell).trim())
  while (trimmed.at(-1) === '') trimmed.pop()
  return trimmed
}

/** DOS programs end a file with Ctrl-Z. */
const withoutEndMark = (text: string): string => (text.endsWith('\x1a') ? text.slice(0, -1) : text)

/** What is left of the text in hand, and at least as much again, so that a very long row is not read over and over. */
function topUp(rest: string, pieces: Iterator<string>): { text: string; isLast: boolean } {
  const parts = [rest]
  for (let added = 0; added < Math.max(rest.length, MAX_CELL_CHARACTERS); ) {
    const { done, value } = pieces.next()
    if (done) return { text: withoutEndMark(parts.join('')), isLast: true }
    parts.push(value)
    added += value.length
  }
  return { text: parts.join(''), isLast: false }
}

async function* rowsOf(pieces: Iterator<string>, firstLine: number, dialect: Dialect): AsyncIterable<Row[]> {
  let { text, isLast } = topUp('', pieces)
  let [at, line] = [0, 1]
  while (at < text.length) {
    const batch: Row[] = []
    for (const last = line + BATCH_LINES; line < last && at < text.length; ) {
      const lineEnd = endOfLine(text, at)
      const source = text.slice(at, lineEnd)
      const hasQuote = line >= firstLine && source.includes('"')
      const row = hasQuote ? quotedRow(text, at, dialect) : { cells: plainRow(source, dialect.delimiter), end: lineEnd }
      // The row may go on, or a quote in it may close, in text that is yet to be decoded.
      if (!isLast && row.end + (hasQuote ? MAX_CELL_CHARACTERS : 0) + 1 >= text.length) {
        ;({ text, isLast } = topUp(text.slice(at), pieces))
        at = 0
        continue
      }
      const cells = line < firstLine ? [] : tidy(row.cells)
      if (cells.length > MAX_COLUMNS) refuseWidth(line)
      if (cells.length > 0) batch.push({ line, cells })
      line += row.end > lineEnd ? text.slice(lineEnd, row.end).split('\n').length : 1
      at = row.end + 1
    }
    if (batch.length > 0) yield batch
    await turn()
  }
}

/** A text with its middle left out, if it is long. */
function endsOf(pieces: Iterable<string>): string {
  let [head, before, tail] = ['', '', '']
  for (const piece of pieces) {
    if (head.length < 2 * SAMPLE_CHARACTERS) head += piece
    else if (!piece.trim()) continue
    else if (tail.length < SAMPLE_CHARACTERS) tail += piece
    else [before, tail] = [tail, piece]
  }
  return head + before + tail
}

export function openDelimited(bytes: Buffer, declared?: string): Table {
  const { pieces, encoding, guessed } = openText(bytes, declared)
  const ends = endsOf(pieces())
  refuseOtherText(ends)
  const hint = /^"?sep=([^\n"])"?[,;\t]*\n/i.exec(ends)
  const lines = sampleLines(withoutEndMark(ends.slice(hint?.[0].length ?? 0)))
  const delimiter = hint?.[1] ?? likelyDelimiter(lines)
  const dialect = { delimiter, width: usualWidth(lines, delimiter) }
  const notes = guessed ? [`The file is not Unicode and was read as ${encoding}. If its letters look wrong, name the encoding.`] : []
  return { kind: 'text', encoding, delimiter, notes, rows: () => rowsOf(pieces(), hint ? 2 : 1, dialect) }
}
