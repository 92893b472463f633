import { DateTime } from 'luxon'
import type { Window } from '../../rules/reading.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import type { Problem } from '../../rules/schemas/problems.ts'

export interface StayWindow extends Window {
  store: string
}

const isDay = (moment: string): boolean => !moment.includes('T')

export const firstInstantOf = (moment: string, zone: string): number => DateTime.fromISO(moment, { zone }).toMillis()

export const lastInstantOf = (moment: string, zone: string): number =>
  isDay(moment) ? DateTime.fromISO(moment, { zone }).endOf('day').toMillis() : Date.parse(moment)

/** When a lot was where. On a day of moving it counts as in both stores, since the hour is not known. `from` is NaN where nothing gives it. */
export function staysOf({ storage = [], received, used_up }: Lot, zone: string): StayWindow[] {
  return storage.map(({ store, ...stay }, index) => {
    const from = stay.from ?? (index === 0 ? received : storage[index - 1]?.to)
    const to = stay.to ?? storage[index + 1]?.from ?? used_up
    return { store, from: from ? firstInstantOf(from, zone) : Number.NaN, to: to ? lastInstantOf(to, zone) : Number.POSITIVE_INFINITY }
  })
}

export function stayProblems(lot: Lot, zone: string, isStore: (id: string) => boolean): Problem[] {
  return staysOf(lot, zone).flatMap(({ store, from, to }, index) => {
    const path = `storage[${index}]`
    if (!isStore(store)) return [{ path: `${path}.store`, message: `${store} is not a registered store` }]
    const lacking = index === 0 ? 'the lot has no received date' : 'the stay before has no end'
    if (Number.isNaN(from)) return [{ path: `${path}.from`, message: `is required, since ${lacking}` }]
    return to < from ? [{ path, message: 'ends before it begins' }] : []
  })
}
