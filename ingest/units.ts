import { round } from '../rules/numbers.ts'
import { quoted, refuse } from './refuse.ts'

const KG_PER_LB = 0.45359237

/** Finer than any instrument, and coarse enough that 64.4 °F is exactly 18 °C. */
const DECIMALS = 9

type Convert = (value: number) => number

const OTHER_UNITS: [own: string, other: string, convert: Convert][] = [
  ['_c', '_f', (degrees) => ((degrees - 32) * 5) / 9],
  ['_kg', '_g', (grams) => grams / 1000],
  ['_kg', '_lb', (pounds) => pounds * KG_PER_LB],
]

/** One name under which a field may be sent, and how to bring its value to the field's own unit. */
export interface Spelling<Field extends string> {
  field: Field
  convert: Convert
}

/** Every accepted name of some fields: `powder_kg` is also `powder_g` and `powder_lb`. */
export function spellingsOf<Field extends string>(fields: readonly Field[]): Map<string, Spelling<Field>> {
  const spellings = new Map<string, Spelling<Field>>()
  for (const field of fields) {
    spellings.set(field, { field, convert: (value) => value + 0 })
    for (const [own, other, convert] of OTHER_UNITS.filter(([own]) => field.endsWith(own))) {
      spellings.set(field.slice(0, -own.length) + other, { field, convert: (value) => round(convert(value), DECIMALS) })
    }
  }
  return spellings
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const DECIMAL_COMMA = /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[. \u00a0\u202f]\d{3})+),\d+(?:e[+-]?\d+)?$/i
const THOUSANDS_COMMA = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/
const MAX_NUMBER_LENGTH = 64

/**
 * A number, also in quotes and with a decimal comma. "1,234" may be either of two numbers:
 * it is read if `fits` rules one of them out, and is refused otherwise.
 */
export function numberOf(value: unknown, fits: (number: number) => boolean = () => true): number | undefined {
  if (typeof value === 'number') return value
  if (typeof value !== 'string' || value.length > MAX_NUMBER_LENGTH) return undefined
  const text = value.trim().replace('−', '-')
  if (DECIMAL.test(text)) return Number(text)
  const decimal = DECIMAL_COMMA.test(text) ? Number(text.replace(/[.\s]/g, '').replace(',', '.')) : undefined
  const thousands = THOUSANDS_COMMA.test(text) ? Number(text.replaceAll(',', '')) : undefined
  if (decimal === undefined || thousands === undefined || !fits(thousands)) return decimal ?? thousands
  return fits(decimal)
    ? refuse(`${quoted(value)} could be ${decimal} or ${thousands}: send it with a decimal point, and no thousands mark`)
    : thousands
}

/** What probes and their converters send when they are broken, in whatever unit the device claims. */
const BROKEN_PROBE = new Set([-127, -196.6, 32767, 3276.7, -3276.7, 65535, 1023.75, 2047.75])

export const isBrokenProbe = (sent: number): boolean => BROKEN_PROBE.has(sent)

/** Whether one measurement sent in two units is the same, allowing for each having been rounded for display. */
export const agree = (one: number, other: number): boolean => Math.abs(one - other) <= Math.max(0.1, Math.abs(one) * 0.002)
