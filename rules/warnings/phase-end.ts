import { cooling } from '../catalogue/moulding/cooling.ts'
import { phaseName, stretchOf, TIME_TOLERANCE_S } from '../catalogue/moulding/cycle.ts'
import { time } from '../catalogue/moulding/time.ts'
import { figuresOf } from '../plan.ts'
import { type Run, recipeOf } from '../run.ts'
import { SECOND_MS } from '../time.ts'
import { LAST_CALL_S } from './texts.ts'

const PROMPT_MS = 60 * SECOND_MS

/** When the phase under way may be ended, for the run to keep every limit on its times. */
export interface PhaseEnd {
  phase: string
  opens_at: number
  /** The approved time, moved into the window if an earlier phase has shifted that. */
  due_at: number
  closes_at: number
}

export function phaseEndOf(run: Run): PhaseEnd | undefined {
  const recipe = recipeOf(run, 'rotomoulding')
  const phase = recipe?.phases.findLast((candidate) => stretchOf(run, recipe, [candidate])?.state === 'open')
  if (!recipe || !phase) return undefined
  const { tolerance_s = TIME_TOLERANCE_S } = figuresOf(phase.name === 'cooling' ? cooling : time, recipe)
  const together = phase.name === 'after_sintering' ? [recipe.phases.filter(({ name }) => name !== 'cooling')] : []
  const [own = 0, both = own] = [[phase], ...together].flatMap((phases) => {
    const stretch = stretchOf(run, recipe, phases)
    return stretch ? phases.reduce((ts, { duration_s }) => ts + duration_s * SECOND_MS, stretch.from) : []
  })
  const tolerance_ms = tolerance_s * SECOND_MS
  // Where sintering was so far out that no time keeps both limits, the phase's own can still be kept.
  const other = Math.abs(own - both) > 2 * tolerance_ms ? own : both
  const [opens_at, closes_at] = [Math.max(own, other) - tolerance_ms, Math.min(own, other) + tolerance_ms]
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
