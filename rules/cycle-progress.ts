import { z } from 'zod'
import { checkWeight, powder } from './catalogue/moulding/powder.ts'
import { chargesOf } from './catalogue/moulding/shots.ts'
import { lengthInWords } from './catalogue/moulding/stage-times.ts'
import { againstStarting, startPoints } from './catalogue/moulding/start.ts'
import { figuresOf } from './plan.ts'
import type { Reading } from './reading.ts'
import { isOpen, maxGapOf, type Run, recipeOf } from './run.ts'
import type { MouldingRecipe } from './schemas/moulding-recipe.ts'
import { iso, SECOND_MS } from './time.ts'
import { phaseEndOf } from './warnings/phase-end.ts'

export const CycleProgress = z.object({
  phase_end: z
    .object({
      phase: z.string(),
      earliest: z.string().nullable().describe('Null while it waits for a temperature'),
      latest: z.string().nullable().describe('Null if the mould may wait in it'),
      until: z.string().optional().describe('The temperature that it waits for, in words'),
    })
    .nullable()
    .describe('When the current phase may end. Null between phases, and with no approved recipe'),
  charge: z
    .object({
      status: z.enum(['pass', 'warn', 'fail', 'unknown', 'pending']),
      weighed_kg: z.number().nullable(),
      approved_kg: z.number(),
      shot: z.int().optional().describe('Of several, the first that has failed or is still to begin, or else the last'),
    })
    .nullable(),
  against_heating: z.array(z.string()).optional().describe('Present while the mould is outside its range of starting temperature'),
})
export type CycleProgress = z.infer<typeof CycleProgress>

const isoOrNull = (ts: number): string | null => (Number.isFinite(ts) ? iso(ts) : null)

function phaseEnd(run: Run, { phases }: MouldingRecipe): CycleProgress['phase_end'] {
  const end = phaseEndOf(run)
  if (!end) return null
  const waiting = phases.find(({ name, until }) => name === end.phase && until)
  return {
    phase: end.phase,
    earliest: isoOrNull(end.opens_at),
    latest: isoOrNull(end.closes_at),
    ...(waiting && { until: lengthInWords(waiting) }),
  }
}

function charge(run: Run, recipe: MouldingRecipe): CycleProgress['charge'] {
  const { tolerance_pct = 0 } = figuresOf(powder, recipe)
  const shots = chargesOf(run, recipe).charges.map((shot) => ({ ...shot, check: checkWeight(run, shot, tolerance_pct) }))
  const shown = shots.find(({ began_at, check }) => began_at === undefined || ['fail', 'unknown'].includes(check.status)) ?? shots.at(-1)
  if (!shown) return null
  const { check, powder_kg, number } = shown
  return { status: check.status, weighed_kg: check.value ?? null, approved_kg: powder_kg, ...(shots.length > 1 && { shot: number }) }
}

/** What stands against heating a run's mould at `now`, for as long as it can still be left to cool. */
export function againstHeating(run: Run, latest: Reading[], now: number): string[] {
  const recipe = recipeOf(run, 'rotomoulding')
  const first = recipe && startPoints(recipe).phase
  if (!recipe || !first || !isOpen(run)) return []
  const heated = recipe.phases.slice(recipe.phases.indexOf(first)).some(({ name }) => run.phases.some(({ phase }) => phase === name))
  const current = latest.filter(({ sensor, ts }) => now - ts <= maxGapOf(run, sensor) * SECOND_MS)
  return heated ? [] : againstStarting(recipe, current)
}

/** What a moulder's operator works to. `latest` is the newest reading of each of the moulder's series. */
export function cycleProgress(run: Run, latest: Reading[] = [], now = 0): CycleProgress {
  const recipe = recipeOf(run, 'rotomoulding')
  if (!recipe) return { phase_end: null, charge: null }
  const against_heating = againstHeating(run, latest, now)
  return { phase_end: phaseEnd(run, recipe), charge: charge(run, recipe), ...(against_heating.length > 0 && { against_heating }) }
}
