import { round } from '../rules/numbers.ts'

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

const DECIMAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i

/** A number, also when a PLC has put it in quotes. */
export function numberOf(value: unknown): number | undefined {
  if (typeof value === 'number') return value
  return typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : undefined
}

/** Whether one measurement sent in two units is the same, allowing for each having been rounded for display. */
export const agree = (one: number, other: number): boolean => Math.abs(one - other) <= Math.max(0.1, Math.abs(one) * 0.002)
