// What a register's column may be called, and how its cells are read.
import { quoted, refuse } from '../refuse.ts'
import { type Cell, type DateOrder, dateIn, numberIn, textIn } from '../tables/index.ts'

export type Value = string | number | boolean
/** What to multiply by, for each way of writing a unit. */
type Units = Record<string, number>

export interface Field {
  name: string
  /** Its heading in the template and in messages. */
  title: string
  /** Other headings that mean it. */
  words: string[]
  /** What its cells hold, for the template. */
  hint: string
  units?: Units
  isDay?: boolean
  /** A rule passes if it holds anything at all. */
  isEvidence?: boolean
  read(cell: Cell, how: { order: DateOrder; factor: number }): Value
}

/** Letters and digits only, so that "Density, g/cm³" and density_g_cm3 are the same. */
export const keyOf = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('%', 'pct')
    .replaceAll('#', 'no')
    .replace(/\b(number|nr)\b/g, 'no')
    .replace(/[^\p{L}\p{N}]/gu, '')

/** `names` is the title and then the other headings, with | between. */
function named(name: string, names: string): Pick<Field, 'name' | 'title' | 'words'> {
  const [title = name, ...words] = names.split('|')
  return { name, title, words }
}

export const text = (name: string, names: string): Field => ({ ...named(name, names), hint: 'Text', read: textIn })

export const id = (name: string, names: string): Field => ({
  ...named(name, names),
  hint: 'Text. Format the column as text to keep leading zeros',
  read(cell) {
    const isRounded = typeof cell === 'number' ? Math.abs(cell) >= 1e15 : /^\d[.,]\d+E\+\d\d$/.test(textIn(cell))
    if (typeof cell === 'object' || isRounded)
      refuse(`the spreadsheet has turned this into ${textIn(cell)}. Format the column as text and type it again`)
    return String(cell)
  },
})

/** No figure in a register reaches a thousand, so a lone comma or point is always the decimal mark. */
export const figure = (name: string, names: string, units: Units): Field => ({
  ...named(name, names),
  hint: 'A number',
  units,
  read(cell, { factor }) {
    const [, digits = '', rest = ''] = /^('?[\d.,+−-]*(?:e[+-]?\d+)?)(.*)$/is.exec(textIn(cell).normalize('NFKC')) ?? []
    const scale = rest ? Object.entries(units).find(([unit]) => keyOf(unit) === keyOf(rest))?.[1] : factor
    const value = numberIn(digits.replace(',', '.'), '.')
    if (value === undefined || scale === undefined) refuse(`${quoted(textIn(cell))} is not a number in ${Object.keys(units)[0]}`)
    return Number((value * scale).toPrecision(15))
  },
})

export const evidence = (field: Field): Field => ({ ...field, isEvidence: true })

export const day = (name: string, names: string): Field => ({
  ...named(name, names),
  hint: 'A date',
  isDay: true,
  read: (cell, { order }) =>
    dateIn(cell, order) ?? refuse(`${quoted(textIn(cell))} is not a date, or not in the order of the others. Write it as 2026-03-31`),
})

/** `options` gives each value's usual name and then its other names, with | between. */
export function choice(name: string, names: string, options: [Value, string][]): Field {
  const byKey = new Map(options.flatMap(([value, words]) => [String(value), ...words.split('|')].map((word) => [keyOf(word), value])))
  const hint = options.map(([, words]) => words.split('|')[0]).join(', ')
  return {
    ...named(name, names),
    hint,
    read: (cell) => byKey.get(keyOf(textIn(cell))) ?? refuse(`${quoted(textIn(cell))} is not one of: ${hint}`),
  }
}

export const YES = 'Yes|y|1|x|ja|oui|si|sim|tak|wahr|vrai|да|是'
export const NO = 'No|n|0|nein|nee|nei|nej|non|não|nie|falsch|faux|нет|否'
