import { capital } from '../../capital.ts'
import { pointName } from '../../coverage.ts'
import type { Plan } from '../../rule.ts'
import type { Run } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { isOpenEnded, type MouldingPhase } from '../../schemas/moulding-stage.ts'
import { SECOND_MS, spoken } from '../../time.ts'
import { planUntil } from './cooled.ts'
import { phaseName, stagesOf, timeRuleOf } from './cycle.ts'
import { timed, timedParts, worstFirst } from './timing.ts'

/** What a stage's length must be: "20 min", "at least 30 min", "until the mould temperature at keel is down to 70 °C". */
export function lengthInWords({ duration_s, at_least, until }: MouldingPhase): string {
  if (until) return `until the ${pointName(until)} is down to ${until.below_c} °C`
  if (duration_s === 0) return 'any time, or none'
  return `${at_least ? 'at least ' : ''}${spoken(duration_s * SECOND_MS)}`
}

/** Holds the stages that one rule times to their lengths. */
export function planTimes(run: Run, recipe: MouldingRecipe, rule: string, tolerance_s: number): Plan {
  const stages = stagesOf(run, recipe).filter((phase) => timeRuleOf(phase) === rule)
  const parts = timedParts(recipe).filter(({ phases }) => phases.every((phase) => stages.includes(phase) && !phase.until))
  const untils = stages.flatMap((phase) => (phase.until ? planUntil(run, recipe, phase, phase.until) : []))
  const inWords = (phase: MouldingPhase): string =>
    `${phaseName(phase.name)}: ${lengthInWords(phase)}${isOpenEnded(phase) ? '' : ` ±${tolerance_s} s`}`
  return {
    checks: worstFirst([...parts.map((part) => timed(run, recipe, part, tolerance_s)), ...untils.flatMap(({ checks = [] }) => checks)]),
    studies: untils.flatMap(({ studies = [] }) => studies),
    cues: untils.flatMap(({ cues = [] }) => cues),
    ...(stages.some(isOpenEnded) && { limit: `${capital(stages.map(inWords).join('; '))} (yard)` }),
  }
}
