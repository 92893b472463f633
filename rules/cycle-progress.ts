import { z } from 'zod'
import { powder } from './catalogue/moulding/powder.ts'
import { figuresOf } from './plan.ts'
import { type Run, recipeOf } from './run.ts'
import type { MouldingRecipe } from './schemas/moulding-recipe.ts'
import { iso } from './time.ts'
import { phaseEndOf } from './warnings/phase-end.ts'

export const CycleProgress = z.object({
  phase_end: z
    .object({ phase: z.string(), earliest: z.string(), latest: z.string() })
    .nullable()
    .describe('When the current phase may end. Null between phases, and with no approved recipe'),
  charge: z
    .object({
      status: z.enum(['pass', 'warn', 'fail', 'unknown', 'pending']),
      weighed_kg: z.number().nullable(),
      approved_kg: z.number(),
    })
    .nullable(),
})
export type CycleProgress = z.infer<typeof CycleProgress>

function phaseEnd(run: Run): CycleProgress['phase_end'] {
  const end = phaseEndOf(run)
  return end ? { phase: end.phase, earliest: iso(end.opens_at), latest: iso(end.closes_at) } : null
}

function charge(run: Run, recipe: MouldingRecipe): CycleProgress['charge'] {
  const check = powder.plan(run, figuresOf(powder, recipe))?.checks?.[0]
  return check ? { status: check.status, weighed_kg: check.value ?? null, approved_kg: recipe.powder_kg } : null
}

/** What a moulder's operator works to, from the events alone. */
export function cycleProgress(run: Run): CycleProgress {
  const recipe = recipeOf(run, 'rotomoulding')
  return recipe ? { phase_end: phaseEnd(run), charge: charge(run, recipe) } : { phase_end: null, charge: null }
}
