import { z } from 'zod'
import { cooling } from './catalogue/moulding/cooling.ts'
import { stretchOf } from './catalogue/moulding/cycle.ts'
import { powder } from './catalogue/moulding/powder.ts'
import { time } from './catalogue/moulding/time.ts'
import { figuresOf } from './plan.ts'
import { type Run, recipeOf } from './run.ts'
import type { MouldingRecipe } from './schemas/moulding-recipe.ts'
import { iso, SECOND_MS } from './time.ts'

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

/** After-sintering must also keep the sum of the two heated phases, so its window narrows by what sintering was off. */
function phaseEnd(run: Run, recipe: MouldingRecipe): CycleProgress['phase_end'] {
  const phase = recipe.phases.find((each) => stretchOf(run, recipe, [each])?.state === 'open')
  if (!phase) return null
  const heated = recipe.phases.filter(({ name }) => name !== 'cooling')
  const stretches = phase.name === 'after_sintering' ? [[phase], heated] : [[phase]]
  const due = stretches.flatMap((phases) => {
    const stretch = stretchOf(run, recipe, phases)
    return stretch ? [phases.reduce((end, { duration_s }) => end + duration_s * SECOND_MS, stretch.from)] : []
  })
  const toleranceMs = (figuresOf(phase.name === 'cooling' ? cooling : time, recipe).tolerance_s ?? 0) * SECOND_MS
  const [earliest, latest] = [Math.max(...due) - toleranceMs, Math.min(...due) + toleranceMs]
  if (earliest <= latest) return { phase: phase.name, earliest: iso(earliest), latest: iso(latest) }
  // Sintering was so far off that no moment keeps the sum. The phase's own window is what is left to keep.
  const [own = 0] = due
  return { phase: phase.name, earliest: iso(own - toleranceMs), latest: iso(own + toleranceMs) }
}

function charge(run: Run, recipe: MouldingRecipe): CycleProgress['charge'] {
  const check = powder.plan(run, figuresOf(powder, recipe))?.checks?.[0]
  return check ? { status: check.status, weighed_kg: check.value ?? null, approved_kg: recipe.powder_kg } : null
}

/** What a moulder's operator works to, from the events alone. */
export function cycleProgress(run: Run): CycleProgress {
  const recipe = recipeOf(run, 'rotomoulding')
  return recipe ? { phase_end: phaseEnd(run, recipe), charge: charge(run, recipe) } : { phase_end: null, charge: null }
}
