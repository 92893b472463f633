import { quoted } from '../refuse.ts'
import { wallClockMs } from './dates.ts'
import { askFor, type Cell } from './table.ts'

export type Decimal = '.' | ','

const MAX_NUMBER_CHARACTERS = 40
const PLAIN = { '.': /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i, ',': /^[+-]?(\d+,?\d*|,\d+)(e[+-]?\d+)?$/i }
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([,'’ ]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([.'’ ]\d{3})+(,\d*)?$/ }

/** Nothing if the cell is blank or no number. Thousands may be grouped, in threes. */
export function numberIn(cell: Cell | undefined, decimal: Decimal): number | undefined {
  if (typeof cell !== 'string') return typeof cell === 'number' ? cell : undefined
  if (cell.length > MAX_NUMBER_CHARACTERS) return undefined
  let text = cell
  if (!PLAIN[decimal].test(text)) {
    text = text.normalize('NFKC').replace(/^'/, '').replace(/^[−–]/, '-').trim()
    if (GROUPED[decimal].test(text)) text = text.replace(decimal === '.' ? /[,'’ ]/g : /[.'’ ]/g, '')
    if (!PLAIN[decimal].test(text)) return undefined
  }
  const value = Number(decimal === ',' ? text.replace(',', '.') : text)
  return Number.isFinite(value) ? value : undefined
}

/**
 * The decimal mark that reads most of these cells. Where all could be either, as 1,250 could, it asks for `decimal`,
 * unless the caller gives a `fallback` because its values never reach a thousand.
 */
export function decimalOf(cells: Iterable<Cell | undefined>, fallback?: Decimal): Decimal {
  let pointLead = 0
  let doubtful: Cell | undefined
  for (const cell of cells) {
    const [point, comma] = [numberIn(cell, '.'), numberIn(cell, ',')]
    if (point === comma) continue
    if (comma === undefined) pointLead++
    else if (point === undefined) pointLead--
    else doubtful ??= cell
  }
  if (pointLead !== 0) return pointLead > 0 ? '.' : ','
  if (doubtful === undefined || fallback) return fallback ?? '.'
  return askFor(
    'decimal',
    `${quoted(doubtful)} could be ${numberIn(doubtful, '.')} or ${numberIn(doubtful, ',')}. Say which is the decimal mark`,
  )
}

/** A workbook's date is given as 2026-03-04, with its time if it has one. */
export function textIn(cell: Cell | undefined): string {
  if (typeof cell !== 'object') return String(cell ?? '')
  const date = new Date(wallClockMs(cell))
  return Number.isNaN(date.getTime()) ? String(cell.serial) : date.toISOString().replace(/(T00:00:00)?\.\d+Z$/, '')
}
