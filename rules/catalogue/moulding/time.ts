import { atMost, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { NO_RECIPE } from '../checks.ts'
import { TIME_TOLERANCE_S } from './cycle.ts'
import { planTimes } from './stage-times.ts'
import { secondsOf, stagesCounted } from './timing.ts'

export const time = defineRule({
  id: 'roto.time',
  title: 'Sintering time',
  clause: 'BKI-TP 4.B.2.6',
  processes: ['rotomoulding'],
  window: 'The stages that count as sintering or after-sintering',
  waivable: false,
  limits: { tolerance_s: atMost(TIME_TOLERANCE_S) },
  requirement: ({ tolerance_s }) =>
    `Sintering, after-sintering and the two together are each within ±${tolerance_s} s of the approved time`,
  interpretation:
    'The minute applies to each stage, to all that count as sintering, to all that count as after-sintering, and to their sum, so two stages that are each 40 s too long fail. The clause prints a plus sign only, which is read as ±, and does not say whether its process time is one phase or both.',
  priority: 'critical',
  advice: 'If the phase is overrunning, move the mould on now. Tell QA.',
  plan(run, { tolerance_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const details = {
      sintering_s: secondsOf(run, recipe, stagesCounted(recipe, 'sintering')),
      after_sintering_s: secondsOf(run, recipe, stagesCounted(recipe, 'after_sintering')),
      total_moulding_s: secondsOf(run, recipe, recipe.phases),
    }
    return { ...planTimes(run, recipe, this.id, tolerance_s), details }
  },
})
