import { DateTime } from 'luxon'
import type { ContentText } from 'pdfmake/interfaces.js'
import { capital } from '../../../rules/capital.ts'
import type { Finding } from '../../../rules/finding.ts'
import { round, toldApart } from '../../../rules/numbers.ts'
import { strong } from './blocks.ts'
import { COLOURS } from './document.ts'

/** Writes an instant in the yard's zone. */
export type Clock = (instant: string | number) => string

export const clockOf =
  (zone: string): Clock =>
  (instant) =>
    DateTime.fromJSDate(new Date(instant), { zone }).toFormat('yyyy-MM-dd HH:mm:ss', { locale: 'en' })

/** One of our own names, such as `after_sintering`. Never for a user's text. */
export const worded = (name: string): string => capital(name.replace(/[_.]/g, ' ').replace(/^pe /, 'polyethylene '))

export const joined = (parts: (string | false | null | undefined)[], by = ', '): string => parts.filter(Boolean).join(by)

export const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)]

export function grouped<Item>(items: Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>()
  for (const item of items) {
    const key = JSON.stringify(keyOf(item))
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return [...groups.values()]
}

/** Longer endings first, where one ends in another. */
const UNITS = Object.entries({
  g_cm3: 'g/cm³',
  g_10min: 'g/10 min',
  g_m2: 'g/m²',
  n_mm2: 'N/mm²',
  n_mm: 'N/mm',
  j_mm: 'J/mm',
  shore_d: 'Shore D',
  pct: '%',
  deg: '°',
  kpa: 'kPa',
  c: '°C',
  ...Object.fromEntries(['mm', 'kg', 'kn', 'g', 'm', 'h', 's'].map((unit) => [unit, unit])),
})

function valueInWords(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (Array.isArray(value)) return value.map(valueInWords).join(', ')
  if (typeof value === 'object' && value !== null) return `(${fieldsInWords(value)})`
  return String(typeof value === 'number' ? round(value, 6) : value)
}

/** Each field as a name and a value, with the unit that its name ends in. So a field that is added later is printed too. */
export function fieldsOf(fields: object): [name: string, value: string][] {
  return Object.entries(fields).flatMap(([key, value]): [string, string][] => {
    if (value === undefined || value === null) return []
    const [ending, unit] = UNITS.find(([ending]) => key.endsWith(`_${ending}`)) ?? []
    return [[worded(ending ? key.slice(0, -ending.length - 1) : key), joined([valueInWords(value), unit], '\u00a0')]]
  })
}

export const fieldsInWords = (fields: object): string =>
  fieldsOf(fields)
    .map(([name, value]) => `${name}: ${value}`)
    .join('; ')

const RESULTS: Record<string, string> = { unknown: 'Not shown', warn: 'Warning' }
const GOOD = ['pass', 'conforming']
const BAD = ['fail', 'nonconforming', 'aborted']

/** A finding's status or a run's verdict. The word says it; the colour only helps. */
export const result = (status: string): ContentText =>
  strong(RESULTS[status] ?? worded(status), GOOD.includes(status) ? COLOURS.good : BAD.includes(status) ? COLOURS.bad : COLOURS.warn)

export function measuredInWords(worst: Finding['worst'] | undefined, time: Clock): string {
  if (!worst) return ''
  const { value, limit, unit, sensor, at } = worst
  const [shown, against] = limit === null ? [round(value)] : toldApart(value, limit, Math.abs(value) < 10 ? 3 : 2)
  return joined([
    `Measured ${shown} ${unit}`.trim(),
    against !== undefined && `limit ${against} ${unit}`.trim(),
    sensor !== 'main' && sensor && `sensor ${sensor}`,
    at && time(at),
  ])
}

/** Some of a vessel's runs, without naming a hundred where that is all of them. */
export function runsInWords(ids: string[], all: { id: string }[], noun = 'runs'): string {
  const others = all.map(({ id }) => id).filter((id) => !ids.includes(id))
  if (ids.length <= 3 || others.length > ids.length / 3) return ids.join(', ')
  return others.length === 0 ? `All ${all.length} ${noun}` : `All ${noun} but ${others.join(', ')}`
}
