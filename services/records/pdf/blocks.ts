import type { Content, ContentText, CustomTableLayout, TableCell } from 'pdfmake/interfaces.js'
import { sum } from '../../../rules/numbers.ts'
import { COLOURS, WIDTH_PT } from './document.ts'
import { printable } from './fonts.ts'

export type Cell = string | ContentText | (string | ContentText)[]
/** A title, and a share of the page's width. */
export type Column = [title: string, share: number]

const PADDING_PT = 3
/** pdfmake drops the end of an unbreakable row that is taller than a page, so only rows that surely fit are kept whole. */
const MAX_WHOLE_LINES = 30
const CHARACTER_PT = 5

const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.4),
  hLineColor: () => COLOURS.rule,
  vLineWidth: () => 0,
  paddingLeft: () => PADDING_PT,
  paddingRight: () => PADDING_PT,
}

export const heading = (text: string): ContentText => ({ text, fontSize: 12, bold: true, margin: [0, 12, 0, 4] })
export const subheading = (text: string): ContentText => ({ text, fontSize: 9, bold: true, margin: [0, 7, 0, 3] })
export const dim = (text: string): ContentText => ({ text, color: COLOURS.dim })
export const note = (text: string): ContentText => ({ ...dim(text), margin: [0, 2, 0, 3] })
export const strong = (text: string, color = COLOURS.ink): ContentText => ({ text, bold: true, color })

/** Fixed, because pdfmake widens any other column to its longest word, off the page if need be. */
const widthsOf = (shares: number[], width_pt: number): number[] => shares.map((share) => (share / sum(shares)) * width_pt - 2 * PADDING_PT)

function linesOf(cell: Cell, width_pt: number): number {
  const paragraphs = [cell].flat().flatMap((part) => printable(typeof part === 'string' ? part : String(part.text)).split('\n'))
  return sum(paragraphs.map(({ length }) => 1 + Math.floor((length * CHARACTER_PT) / width_pt)))
}

/** pdfmake would stack the parts of a cell, one to a line. */
const inline = (row: Cell[]): TableCell[] => row.map((cell) => (Array.isArray(cell) ? { text: cell.filter(hasText) } : cell))
const hasText = (part: string | ContentText): boolean => (typeof part === 'string' ? part : part.text) !== ''

const fitWhole = (rows: Cell[][], widths: number[]): boolean =>
  rows.every((row) => row.every((cell, column) => linesOf(cell, widths[column] as number) <= MAX_WHOLE_LINES))

/** A ruled table, or nothing if there are no rows. `caption` repeats on each page with the titles, so it is never left behind. */
export function table(given: Column[] | Record<string, number>, rows: Cell[][], caption?: ContentText): Content {
  if (rows.length === 0) return []
  const columns = Array.isArray(given) ? given : Object.entries(given)
  const widths = widthsOf(
    columns.map(([, share]) => share),
    WIDTH_PT,
  )
  const titles = columns.map(([text]): TableCell => ({ text, bold: true, fillColor: COLOURS.shade }))
  const above = caption ? [[{ ...caption, colSpan: columns.length, marginLeft: -PADDING_PT }, ...columns.slice(1).map(() => '')]] : []
  const whole = fitWhole(rows, widths)
  return {
    layout: RULED,
    margin: [0, 0, 0, 4],
    table: {
      widths,
      headerRows: above.length + 1,
      keepWithHeaderRows: whole ? 1 : 0,
      dontBreakRows: whole,
      body: [...above, titles, ...rows.map(inline)],
    },
  }
}

/** Names beside their values, two pairs to a row. One with no value is left out. */
export function pairs(entries: [name: string, value: Cell | null | undefined][], width_pt = WIDTH_PT): Content {
  const cells = entries.flatMap(([name, value]): Cell[] => (value ? [dim(name), value] : []))
  const body = Array.from({ length: Math.ceil(cells.length / 4) }, (_, row) => [0, 1, 2, 3].map((at) => cells[row * 4 + at] ?? ''))
  const widths = widthsOf([2, 3, 2, 3], width_pt)
  return body.length === 0
    ? []
    : { layout: RULED, margin: [0, 0, 0, 4], table: { widths, dontBreakRows: fitWhole(body, widths), body: body.map(inline) } }
}
