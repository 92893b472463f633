import { atMost, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { NO_RECIPE } from '../checks.ts'
import { secondsOf, stretchOf, TIME_TOLERANCE_S, timed, worstFirst } from './cycle.ts'

export const time = defineRule({
  id: 'roto.time',
  title: 'Sintering time',
  clause: 'BKI-TP 4.B.2.6',
  processes: ['rotomoulding'],
  window: 'Sintering and after-sintering',
  waivable: false,
  limits: { tolerance_s: atMost(TIME_TOLERANCE_S) },
  requirement: ({ tolerance_s }) =>
    `Sintering, after-sintering and the two together are each within ±${tolerance_s} s of the approved time`,
  interpretation:
    'The minute applies to each phase and to their sum, so two phases that are each 40 s too long fail. The clause prints a plus sign only, which is read as ±, and does not say whether its process time is one phase or both.',
  priority: 'critical',
  advice: 'If the phase is overrunning, move the mould on now. Tell QA.',
  plan(run, { tolerance_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const heating = recipe.phases.filter(({ name }) => name !== 'cooling')
    const [sintering, after] = [heating.slice(0, 1), heating.slice(1)]
    const checks = [timed(run, recipe, sintering, 'Sintering', tolerance_s)]
    if (after.length > 0) {
      checks.push(
        timed(run, recipe, after, 'After-sintering', tolerance_s),
        timed(run, recipe, heating, 'Sintering with after-sintering', tolerance_s),
      )
    }
    const details = {
      sintering_s: secondsOf(stretchOf(run, recipe, sintering)),
      after_sintering_s: secondsOf(stretchOf(run, recipe, after)),
      total_moulding_s: secondsOf(stretchOf(run, recipe, recipe.phases)),
    }
    return { checks: worstFirst(checks), details }
  },
})
