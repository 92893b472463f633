import { isAbove, round } from './numbers.ts'
import type { Weighing } from './schemas/steps.ts'
import { SECOND_MS, spoken } from './time.ts'

export const KG_PER = { kg: 1, g: 0.001, lb: 0.45359237 } as const

const SETTLE_S = 3
const EMPTY_KG = 0.5
/** A value older than this says nothing about what is on the scale now. */
export const FRESH_MS = 10 * SECOND_MS
/** The coarsest division, as a share of the charge: half of the 1 % by which a charge may be light. */
const COARSEST = 0.005
/** A scale with a very fine division never stands quite still. */
const JITTER = 0.001
const FINEST_KG = 0.001

/** The divisions that scales are made with, coarsest first. */
const DIVISIONS_KG = [1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01].flatMap((size) => [size, size * KG_PER.lb]).sort((a, b) => b - a)

export interface Weight {
  ts: number
  kg: number
}

/** What is remembered of one scale. It is plain JSON. */
export interface Scale {
  last: Weight
  /** Since when the value has kept still, and between which values. */
  still: { since: number; low_kg: number; high_kg: number }
  /** The divisions that every value so far fits. */
  divisions_kg: number[]
  /** What is on the scale: when it left empty, and its newest settled value. */
  load?: { since: number; settled?: Weight }
}

export const divisionOf = ({ divisions_kg }: Pick<Scale, 'divisions_kg'>, { resolution_kg }: Weighing): number =>
  resolution_kg ?? divisions_kg[0] ?? FINEST_KG

const isSettled = ({ last, still }: Scale, { settle_s = SETTLE_S }: Weighing): boolean => last.ts - still.since >= settle_s * SECOND_MS

function stillness(before: Scale | undefined, { ts, kg }: Weight, division_kg: number): Scale['still'] {
  const afresh = { since: ts, low_kg: kg, high_kg: kg }
  if (!before || ts - before.last.ts > FRESH_MS) return afresh
  const still = { since: before.still.since, low_kg: Math.min(before.still.low_kg, kg), high_kg: Math.max(before.still.high_kg, kg) }
  return isAbove(still.high_kg - still.low_kg, Math.max(division_kg, kg * JITTER)) ? afresh : still
}

/** Takes one value. `lifted` is the load that has just left the scale, at its last settled value, so that topping up or scooping out counts. */
export function weigh(before: Scale | undefined, last: Weight, weighing: Weighing): { scale: Scale; lifted?: Required<Scale>['load'] } {
  if (before && last.ts <= before.last.ts) return { scale: before }
  const fits = (size: number): boolean => Math.abs(last.kg - Math.round(last.kg / size) * size) < FINEST_KG * 0.6
  const divisions_kg = (before?.divisions_kg ?? DIVISIONS_KG).filter(fits)
  const scale = { last, divisions_kg, still: stillness(before, last, divisionOf({ divisions_kg }, weighing)) }
  // While the scale was silent, anything may have happened to its load.
  const load = before?.load && last.ts - before.last.ts > FRESH_MS ? { since: before.load.since } : before?.load
  if (last.kg <= (weighing.empty_kg ?? EMPTY_KG)) return { scale, lifted: load }
  const settled = isSettled(scale, weighing) ? last : load?.settled
  return { scale: { ...scale, load: { since: load?.since ?? last.ts, settled } } }
}

export function tooCoarse(division_kg: number, charge_kg: number): string | undefined {
  if (!isAbove(division_kg, charge_kg * COARSEST)) return undefined
  return `The scale reads in steps of ${round(division_kg, 3)} kg, too coarse to check ${charge_kg} kg to 1 %. It needs ${round(charge_kg * COARSEST, 3)} kg or finer`
}

/** Why the scale's present value is no weighing; undefined if it is one. */
export function againstTaking(scale: Scale, weighing: Weighing, now: number, charge_kg = scale.last.kg): string | undefined {
  const age_ms = now - scale.last.ts
  if (age_ms > FRESH_MS) return `The scale's last value is ${spoken(Math.round(age_ms / SECOND_MS) * SECOND_MS)} old`
  if (!scale.load) return 'The scale is empty'
  return isSettled(scale, weighing) ? tooCoarse(divisionOf(scale, weighing), charge_kg) : 'The scale has not settled'
}
