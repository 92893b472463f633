import { z } from 'zod'
import { PHASES_OF } from '../../rules/catalogue/every-run/run-sequence.ts'
import { plyInterval } from '../../rules/catalogue/lamination/ply-interval.ts'
import { laidPlies, placesOf } from '../../rules/catalogue/lamination/schedule.ts'
import { curedAt, curingAt } from '../../rules/catalogue/lamination/stages.ts'
import { powder } from '../../rules/catalogue/moulding/powder.ts'
import { chargesOf, leastOf, lotsFor } from '../../rules/catalogue/moulding/shots.ts'
import { againstHeating, CycleProgress, cycleProgress } from '../../rules/cycle-progress.ts'
import { round, sum } from '../../rules/numbers.ts'
import { figuresOf } from '../../rules/plan.ts'
import type { Reading } from '../../rules/reading.ts'
import { type Run, recipeOf } from '../../rules/run.ts'
import { Range } from '../../rules/schemas/common.ts'
import { Ply } from '../../rules/schemas/lamination-recipe.ts'
import { isOptional } from '../../rules/schemas/moulding-stage.ts'
import { HOUR_MS, SECOND_MS } from '../../rules/time.ts'
import { eventsOf } from '../../rules/timeline.ts'
import { phaseEndOf } from '../../rules/warnings/phase-end.ts'

const Due = z.object({ from: z.number(), to: z.number().optional() }).describe('Epoch milliseconds')
export type Due = z.infer<typeof Due>

const Charge = z.object({
  phase: z.string().optional().describe('The stage with which it begins'),
  begun: z.boolean().describe('No further weighing can go into it'),
  weighings_kg: z.array(z.number()),
  weighed_kg: z.number(),
  approved_kg: z.number().optional(),
  least_kg: z.number().optional(),
})

const ShotProgress = Charge.extend({
  shot: z.int(),
  material: z.string().optional(),
  lots: z.array(z.string()).optional().describe("Those of the run's lots that it can be made of"),
})
export type ShotProgress = z.infer<typeof ShotProgress>

/** Where an open run stands, and what its recipe asks for next. */
export const Progress = z.object({
  phase: z.object({ name: z.string(), since: z.number() }).optional(),
  next_phase: z.string().optional().describe('Left out, the next step is the end'),
  due: Due.optional().describe('When that step is in time'),
  until: z.string().optional().describe('In place of `due`: the temperature that the stage still waits for, in words'),
  against_heating: CycleProgress.shape.against_heating,
  charge: Charge.optional().describe('Of several shots, the next to begin, or else the last'),
  shots: z.array(ShotProgress).optional().describe('Present if the recipe lists its shots'),
  lay_up: z
    .object({
      mixes: z.int(),
      catalyst_pct: Range.optional(),
      plies_laid: z.int(),
      plies_planned: z.int().optional(),
      next_ply: Ply.partial().extend({ ply: z.string() }),
      ply_due: Due.optional(),
      abrade_after: z.number().optional(),
    })
    .optional(),
})
export type Progress = z.infer<typeof Progress>

function phasesOf(run: Run): readonly string[] {
  const recipe = recipeOf(run, 'rotomoulding') ?? recipeOf(run, 'welding')
  return recipe?.phases?.map(({ name }) => name) ?? PHASES_OF[run.process]
}

const isSkippable = (run: Run, name: string): boolean =>
  recipeOf(run, 'rotomoulding')?.phases.some((phase) => phase.name === name && isOptional(phase)) ?? false

/** The phases after the furthest one that has started. */
export function phasesLeft(run: Run): string[] {
  const order = phasesOf(run)
  return order.slice(Math.max(-1, ...run.phases.map(({ phase }) => order.indexOf(phase))) + 1)
}

export const nextPhase = (run: Run): string | undefined => phasesLeft(run).find((name) => !isSkippable(run, name))

function mouldingDue(run: Run): Pick<Progress, 'due' | 'until'> {
  const end = phaseEndOf(run)
  if (!end) return {}
  if (Number.isFinite(end.opens_at)) return { due: { from: end.opens_at, to: Number.isFinite(end.closes_at) ? end.closes_at : undefined } }
  return { until: cycleProgress(run).phase_end?.until }
}

/** Every shot, or the one charge of a run that has no recipe. */
export function shotsIn(run: Run): ShotProgress[] {
  const recipe = recipeOf(run, 'rotomoulding')
  const kgOf = (weighings: { powder_kg: number }[]): number[] => weighings.map(({ powder_kg }) => powder_kg)
  if (!recipe) {
    const weighings_kg = kgOf(eventsOf(run.events, 'powder.weighed'))
    return [{ shot: 1, begun: run.phases.length > 0, weighings_kg, weighed_kg: round(sum(weighings_kg), 6) }]
  }
  const { tolerance_pct = 0 } = figuresOf(powder, recipe)
  return chargesOf(run, recipe).charges.map((charge) => ({
    shot: charge.number,
    phase: charge.phase,
    begun: charge.began_at !== undefined,
    material: charge.material,
    lots: recipe.shots && lotsFor(run, charge).map(({ id }) => id),
    weighings_kg: kgOf(charge.weighings),
    weighed_kg: charge.weighed_kg,
    approved_kg: charge.powder_kg,
    least_kg: leastOf(charge, tolerance_pct),
  }))
}

function chargeOf(run: Run): Pick<Progress, 'charge' | 'shots'> {
  const shots = shotsIn(run)
  const {
    phase,
    begun = false,
    weighings_kg = [],
    weighed_kg = 0,
    approved_kg,
    least_kg,
  } = shots.find(({ begun }) => !begun) ?? shots.at(-1) ?? {}
  return {
    charge: { phase, begun, weighings_kg, weighed_kg, approved_kg, least_kg },
    ...(recipeOf(run, 'rotomoulding')?.shots && { shots }),
  }
}

function layUpOf(run: Run): Progress['lay_up'] {
  const recipe = recipeOf(run, 'lamination')
  const laid = laidPlies(run)
  const place = Math.max(laid.length, (placesOf(recipe?.plies ?? [], laid).at(-1)?.place ?? -1) + 1)
  const last = laid.at(-1)?.ts
  const [low_s, high_s] = recipe?.ply_interval_s ?? []
  const { primary_bond_h = 0 } = figuresOf(plyInterval, recipe)
  const number = Math.max(place, ...laid.map(({ ply }) => Number(ply)).filter(Number.isSafeInteger)) + 1
  return {
    mixes: eventsOf(run.events, 'resin.mixed').length,
    catalyst_pct: recipe?.catalyst_pct,
    plies_laid: laid.length,
    plies_planned: recipe?.plies?.length,
    next_ply: { ply: String(number), ...recipe?.plies?.[place] },
    ...(last !== undefined && { abrade_after: last + primary_bond_h * HOUR_MS }),
    ...(last !== undefined &&
      low_s !== undefined &&
      high_s !== undefined && { ply_due: { from: last + low_s * SECOND_MS, to: last + high_s * SECOND_MS } }),
  }
}

/** `latest` is the newest reading of each of its asset's series. */
export function progressOf(run: Run, latest: Reading[] = [], now = 0): Progress {
  const current = run.phases.findLast(({ phase }) => phasesOf(run).includes(phase))
  const steps = { phase: current && { name: current.phase, since: current.ts }, next_phase: nextPhase(run) }
  if (run.process === 'rotomoulding') {
    const against_heating = againstHeating(run, latest, now)
    return { ...steps, ...mouldingDue(run), ...chargeOf(run), ...(against_heating.length > 0 && { against_heating }) }
  }
  if (run.process === 'welding') return steps
  const curing_at = curingAt(run)
  return { ...steps, due: curing_at === undefined ? undefined : { from: curedAt(run, curing_at) }, lay_up: layUpOf(run) }
}
