import { phaseName, stretchOf, TIME_TOLERANCE_S, timeRuleOf } from '../catalogue/moulding/cycle.ts'
import { MOULDING_RULES } from '../catalogue/moulding/index.ts'
import { approvedSeconds, timedParts, totalStretch } from '../catalogue/moulding/timing.ts'
import { figuresOf } from '../plan.ts'
import { type Run, recipeOf } from '../run.ts'
import type { MouldingRecipe } from '../schemas/moulding-recipe.ts'
import type { MouldingPhase } from '../schemas/moulding-stage.ts'
import { SECOND_MS } from '../time.ts'
import { LAST_CALL_S } from './texts.ts'

const PROMPT_MS = 60 * SECOND_MS

/** When the phase under way may be ended, for the run to keep every limit on its times. */
export interface PhaseEnd {
  phase: string
  /** Infinity while it waits for a temperature. */
  opens_at: number
  /** The approved time, moved into the window if an earlier phase has shifted that. */
  due_at: number
  /** Infinity if the mould may wait in it. */
  closes_at: number
}

export function timeToleranceOf(recipe: MouldingRecipe | undefined, phase: MouldingPhase): number {
  const rule = MOULDING_RULES.find(({ id }) => id === timeRuleOf(phase))
  return (rule && figuresOf(rule, recipe).tolerance_s) ?? TIME_TOLERANCE_S
}

export function phaseEndOf(run: Run): PhaseEnd | undefined {
  const recipe = recipeOf(run, 'rotomoulding')
  const phase = recipe?.phases.findLast((candidate) => stretchOf(run, recipe, [candidate])?.state === 'open')
  if (!recipe || !phase) return undefined
  const [own = 0, ...totals] = timedParts(recipe)
    .filter(({ phases }) => phases.at(-1) === phase)
    .flatMap(({ phases }) => {
      const stretch = totalStretch(run, recipe, phases)
      return stretch ? stretch.from + approvedSeconds(phases) * SECOND_MS : []
    })
  const waits = { phase: phase.name, due_at: own, closes_at: Number.POSITIVE_INFINITY }
  if (phase.at_least) return { ...waits, opens_at: own }
  if (phase.until) return { ...waits, opens_at: run.cooled?.get(phase.name)?.value ?? Number.POSITIVE_INFINITY }
  const tolerance_ms = timeToleranceOf(recipe, phase) * SECOND_MS
  // Where earlier stages were so far out that no time keeps every limit, the phase's own can still be kept.
  const dues = Math.max(own, ...totals) - Math.min(own, ...totals) > 2 * tolerance_ms ? [own] : [own, ...totals]
  const [opens_at, closes_at] = [Math.max(...dues) - tolerance_ms, Math.min(...dues) + tolerance_ms]
  return { phase: phase.name, opens_at, due_at: Math.min(own, closes_at), closes_at }
}

/** The routine reminder. It shows only while ending the phase keeps the run inside its window. */
export function phasePrompt({ phase, opens_at, closes_at }: Omit<PhaseEnd, 'due_at'>, now: number): string | undefined {
  const left_s = Math.floor((closes_at - now) / SECOND_MS)
  return now >= Math.max(opens_at, closes_at - PROMPT_MS) && now <= closes_at
    ? `End ${phaseName(phase)} within the next ${left_s} s`
    : undefined
}

/** When the reminder becomes an alarm: never in the first half of the window, where a phase is simply on time. */
export const lastCallAt = ({ opens_at, closes_at }: PhaseEnd): number =>
  Math.max((opens_at + closes_at) / 2, closes_at - LAST_CALL_S * SECOND_MS)
