import { z } from 'zod'
import { PHASES_OF } from '../../rules/catalogue/every-run/run-sequence.ts'
import { plyInterval } from '../../rules/catalogue/lamination/ply-interval.ts'
import { laidPlies, placesOf } from '../../rules/catalogue/lamination/schedule.ts'
import { curedAt, curingAt } from '../../rules/catalogue/lamination/stages.ts'
import { cooling } from '../../rules/catalogue/moulding/cooling.ts'
import { TIME_TOLERANCE_S } from '../../rules/catalogue/moulding/cycle.ts'
import { powder } from '../../rules/catalogue/moulding/powder.ts'
import { time } from '../../rules/catalogue/moulding/time.ts'
import { round, sum } from '../../rules/numbers.ts'
import { figuresOf } from '../../rules/plan.ts'
import { type Run, recipeOf } from '../../rules/run.ts'
import { Range } from '../../rules/schemas/common.ts'
import { Ply } from '../../rules/schemas/lamination-recipe.ts'
import { HOUR_MS, SECOND_MS } from '../../rules/time.ts'
import { eventsOf } from '../../rules/timeline.ts'

const Due = z.object({ from: z.number(), to: z.number().optional() }).describe('Epoch milliseconds')
export type Due = z.infer<typeof Due>

/** Where an open run stands, and what its recipe asks for next. */
export const Progress = z.object({
  phase: z.object({ name: z.string(), since: z.number() }).optional(),
  next_phase: z.string().optional().describe('Left out, the next step is the end'),
  due: Due.optional().describe('When that step is in time'),
  charge: z
    .object({
      weighings_kg: z.array(z.number()),
      weighed_kg: z.number(),
      approved_kg: z.number().optional(),
      least_kg: z.number().optional(),
    })
    .optional(),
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

/** The phases after the furthest one that has started. */
export function phasesLeft(run: Run): string[] {
  const order = phasesOf(run)
  return order.slice(Math.max(-1, ...run.phases.map(({ phase }) => order.indexOf(phase))) + 1)
}

/** After-sintering must end in time both by itself and together with sintering. If it cannot, its own time is left. */
function mouldingDue(run: Run, current: string): Due | undefined {
  const recipe = recipeOf(run, 'rotomoulding')
  const { tolerance_s = TIME_TOLERANCE_S } = figuresOf(current === 'cooling' ? cooling : time, recipe)
  function endOf(...names: string[]): number | undefined {
    const from = run.phases.find(({ phase }) => phase === names[0])?.ts
    const lengths_s = recipe?.phases.filter(({ name }) => names.includes(name)).map(({ duration_s }) => duration_s)
    return from === undefined || !lengths_s ? undefined : from + sum(lengths_s) * SECOND_MS
  }
  const own = endOf(current)
  if (own === undefined) return undefined
  const together = (current === 'after_sintering' && endOf('sintering', current)) || own
  const slack_ms = tolerance_s * SECOND_MS
  const both = { from: Math.max(own, together) - slack_ms, to: Math.min(own, together) + slack_ms }
  return both.from <= both.to ? both : { from: own - slack_ms, to: own + slack_ms }
}

function chargeOf(run: Run): Progress['charge'] {
  const recipe = recipeOf(run, 'rotomoulding')
  const weighings_kg = eventsOf(run.events, 'powder.weighed').map(({ powder_kg }) => powder_kg)
  const { tolerance_pct = 0 } = figuresOf(powder, recipe)
  const limits = recipe && { approved_kg: recipe.powder_kg, least_kg: round(recipe.powder_kg * (1 - tolerance_pct / 100), 6) }
  return { weighings_kg, weighed_kg: round(sum(weighings_kg), 6), ...limits }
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

export function progressOf(run: Run): Progress {
  const current = run.phases.findLast(({ phase }) => phasesOf(run).includes(phase))
  const steps = { phase: current && { name: current.phase, since: current.ts }, next_phase: phasesLeft(run)[0] }
  if (run.process === 'rotomoulding') return { ...steps, due: current && mouldingDue(run, current.phase), charge: chargeOf(run) }
  if (run.process === 'welding') return steps
  const curing_at = curingAt(run)
  return { ...steps, due: curing_at === undefined ? undefined : { from: curedAt(run, curing_at) }, lay_up: layUpOf(run) }
}
