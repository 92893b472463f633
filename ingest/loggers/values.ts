import { type Cell, type Decimal, decimalOf, numberIn } from '../tables/index.ts'
import type { TemperatureUnit } from './log.ts'
import { wordsOf } from './words.ts'

const WITH_UNIT = /^(.*\d) ?(?:(?:°|deg)? ?([cf])|% ?(?:rh|rf|hr)?)$/

/** A spreadsheet's number format may show a frost as (2.5) or 2.5-. */
const LEDGER_MINUS = /^\((\d+(?:[.,]\d+)?)\)$|^(\d+(?:[.,]\d+)?)-$/

/** A cell such as `22.5 °C` or `44 %RH`, taken apart. */
export function splitUnit(cell: Cell | undefined): { figure: Cell | undefined; unit?: TemperatureUnit | '%' } {
  if (typeof cell !== 'string' || /\d$/.test(cell)) return { figure: cell }
  if (LEDGER_MINUS.test(cell)) return { figure: cell.replace(LEDGER_MINUS, '-$1$2') }
  const match = WITH_UNIT.exec(wordsOf(cell))
  return match ? { figure: match[1], unit: (match[2] as TemperatureUnit | undefined) ?? '%' } : { figure: cell }
}

/** No temperature or humidity reaches a thousand, so the comma of 7,870 is a decimal mark. */
export function decimalMarkOf(cells: (Cell | undefined)[]): Decimal {
  const figures = cells.map((cell) => splitUnit(cell).figure)
  const count = (mark: Decimal): number => figures.filter((figure) => typeof figure === 'string' && figure.includes(mark)).length
  return decimalOf(figures, count(',') > count('.') ? ',' : '.')
}

/** The other mark is taken too where it cannot be one that groups thousands. */
export const figureIn = (cell: Cell | undefined, decimal: Decimal): number | undefined =>
  numberIn(cell, decimal) ?? numberIn(cell, decimal === '.' ? ',' : '.')

export const isFigure = (cell: Cell | undefined): boolean => figureIn(splitUnit(cell).figure, '.') !== undefined
