import { round, sum } from '../../numbers.ts'
import { isFirstEdition, type Run, recipeOf } from '../../run.ts'
import type { EventOf } from '../../schemas/event.ts'
import type { Lot } from '../../schemas/lot.ts'
import type { MouldingRecipe, Shot } from '../../schemas/moulding-recipe.ts'
import { SECOND_MS } from '../../time.ts'
import { eventsOf } from '../../timeline.ts'
import { orderOf } from './cycle.ts'
import { stagesCounted } from './timing.ts'

type Weighing = EventOf<'powder.weighed'>

/** How far the scale's clock may be ahead of the machine's. Nobody opens a mould and adds powder in this time. */
export const CLOCKS_APART_S = 10

/** One shot of a run, with the weighings that went into it. */
export interface Charge extends Shot {
  /** Counted from 1. */
  number: number
  /** Undefined while it has not begun. */
  began_at: number | undefined
  weighings: Weighing[]
  weighed_kg: number
}

export const shotsOf = (recipe: MouldingRecipe): Shot[] =>
  recipe.shots ?? [{ phase: stagesCounted(recipe, 'sintering')[0]?.name ?? 'sintering', powder_kg: recipe.powder_kg }]

const folded = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ')

/** A foam is made on an ordinary grade, so a lot whose type is another shot's material is not this one's by its grade. */
export function isMadeOf(run: Run, { type, grade }: Pick<Lot, 'type' | 'grade'>, material: string): boolean {
  const states = (stated?: string, wanted?: string): boolean =>
    stated !== undefined && wanted !== undefined && folded(stated) === folded(wanted)
  const isAnothers = recipeOf(run, 'rotomoulding')?.shots?.some((shot) => states(type, shot.material)) ?? false
  return states(type, material) || (states(grade, material) && !isAnothers)
}

/** A shot has begun once its stage has, or any later one. */
function beganAt(run: Run, recipe: MouldingRecipe, shot: Shot): number | undefined {
  const order = orderOf(recipe)
  return run.phases.find(({ phase }) => order.indexOf(phase) >= order.indexOf(shot.phase))?.ts
}

/** Gives each weighing to its shot. How full a shot is has no say, or a load that was weighed twice could pass for the next shot. */
export function chargesOf(run: Run, recipe: MouldingRecipe): { charges: Charge[]; uncounted: Weighing[] } {
  const shots = shotsOf(recipe).map((shot, index) => ({ ...shot, number: index + 1, began_at: beganAt(run, recipe, shot) }))
  function shotFor({ ts, shot: named, lot: id }: Weighing): (typeof shots)[number] | undefined {
    if (isFirstEdition(run)) return shots[0]
    const ahead = shots.filter(({ began_at = ts }) => ts <= Math.min(began_at + CLOCKS_APART_S * SECOND_MS, run.ended_at ?? ts))
    if (named !== undefined) return ahead.find(({ number }) => number === named)
    const lot = run.lots.find((one) => one.id === id)
    return ahead.find(({ material }) => !lot || material === undefined || isMadeOf(run, lot, material)) ?? ahead[0]
  }
  const all = eventsOf(run.events, 'powder.weighed')
  const charges = shots.map((shot) => {
    const weighings = all.filter((weighing) => shotFor(weighing) === shot)
    return { ...shot, weighings, weighed_kg: round(sum(weighings.map(({ powder_kg }) => powder_kg)), 6) }
  })
  return { charges, uncounted: all.filter((weighing) => !shotFor(weighing)) }
}

/** The run's lots that a shot could be made of. */
export const lotsFor = (run: Run, { material }: Shot): Lot[] =>
  run.lots.filter((lot) => (material === undefined ? lot.material === 'pe_powder' : isMadeOf(run, lot, material)))

/** The lots that went into a shot. A weighing that names none is from the only lot that fits; with no such lot, the list is undefined. */
export function lotsOf(run: Run, charge: Charge): string[] | undefined {
  const [only, other] = lotsFor(run, charge)
  const named = charge.weighings.map(({ lot }) => lot ?? (other ? undefined : only?.id))
  return named.every((lot) => lot !== undefined) ? [...new Set(named)] : undefined
}

export const leastOf = ({ powder_kg }: Pick<Shot, 'powder_kg'>, tolerance_pct: number): number =>
  round(powder_kg * (1 - tolerance_pct / 100), 6)
