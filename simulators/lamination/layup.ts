import { round } from '../../rules/numbers.ts'
import type { LaminationRecipe } from '../../rules/schemas/lamination-recipe.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../rules/time.ts'
import { SHOP_SET_C } from '../climate/rooms.ts'
import type { Job } from '../job.ts'
import { seeded } from '../random.ts'
import { event, type Message } from '../stream.ts'
import { firing, type OVEN_FAULTS } from './oven.ts'
import { PLIES } from './recipes.ts'

export const LAYUP_FAULTS = {
  none: 'a sound lamination',
  'over-catalysed': 'one mix gets twice its catalyst',
  'cold-resin': 'one mix is drawn straight from the cold store',
  'missed-ply': 'a ply goes unrecorded',
  'left-early': 'the moulding leaves the shop after four days',
}
export type LayupFault = keyof typeof LAYUP_FAULTS | keyof typeof OVEN_FAULTS

export interface Layup extends Job<LayupFault> {
  recipe: LaminationRecipe
}

const PLY_MS = 50 * MINUTE_MS
const WET_OUT_MS = 30 * MINUTE_MS
const LAYUP_MS = PLIES.length * PLY_MS
export const STAY_MS = 7 * DAY_MS + 2 * HOUR_MS
const EARLY_STAY_MS = 4 * DAY_MS
const HULL_M2 = 30
/** Mat soaks up more resin than roving does. */
const RESIN_TO_GLASS = { csm: 2.3, wr: 1 }
const CATALYST_PCT = 1.5
const COLD_RESIN_C = 15
const FAULTY_PLY = 2

/** One hull: a mix and a ply at a time, the cure with its oven if it has one, and the day that it leaves. */
export function* layup({ asset, seed, start, ticket, fault, recipe }: Layup): Generator<Message> {
  const random = seeded(seed, asset, ticket.run)
  const { run } = ticket
  yield event(asset, start, { type: 'run.started', ...ticket, recipe: recipe.id })
  for (const [index, ply] of PLIES.entries()) {
    const slip = index === FAULTY_PLY ? fault : 'none'
    if (slip === 'missed-ply') continue
    const mixed = start + index * PLY_MS + Math.round((5 + random.jitter(4)) * MINUTE_MS)
    const resin_kg = round(((HULL_M2 * ply.weight_g_m2) / 1000) * RESIN_TO_GLASS[ply.kind] * (1 + random.jitter(0.06)), 1)
    const catalyst_pct = (CATALYST_PCT + random.jitter(0.2)) * (slip === 'over-catalysed' ? 2 : 1)
    const resin_temp_c = round((slip === 'cold-resin' ? COLD_RESIN_C : SHOP_SET_C) + random.jitter(0.5), 1)
    yield event(asset, mixed, { type: 'resin.mixed', run, resin_kg, catalyst_g: Math.round(10 * resin_kg * catalyst_pct), resin_temp_c })
    yield event(asset, mixed + WET_OUT_MS, { type: 'ply.laid', run, ply: index + 1, ...ply })
  }
  yield event(asset, start + LAYUP_MS, { type: 'phase.started', run, phase: 'curing' })
  const cycle = recipe.cure
  if (cycle?.oven) yield* firing({ asset: cycle.oven, seed, start: start + LAYUP_MS, cycle, failedElement: fault === 'failed-element' })
  yield event(asset, start + (fault === 'left-early' ? EARLY_STAY_MS : STAY_MS), { type: 'run.ended', run })
}
