import { atMost, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { NO_RECIPE } from '../checks.ts'
import { TIME_TOLERANCE_S } from './cycle.ts'
import { planTimes } from './stage-times.ts'
import { secondsOf, stagesCounted } from './timing.ts'

export const cooling = defineRule({
  id: 'roto.cooling',
  title: 'Cooling time',
  clause: 'BKI-TP 4.B.2.7',
  processes: ['rotomoulding'],
  window: 'The stages that count as cooling',
  waivable: true,
  limits: { tolerance_s: atMost(TIME_TOLERANCE_S, 'yard') },
  requirement: ({ tolerance_s }) => `Cooling is within ±${tolerance_s} s of the approved time (yard)`,
  interpretation:
    'The clause asks for the same cooling every time and gives no tolerance. The minute allowed for sintering is borrowed as a yard figure, for each stage and for their sum. A recipe may instead give a least time, or a temperature that a probe must come down to. The mould may then wait for as long as it likes, and neither curves nor motions are judged while it does. Cooling curves in the recipe are judged by roto.temperature.',
  priority: 'high',
  advice: 'If cooling is overrunning, demould and end the run now. If it was cut short, have the hull checked for distortion.',
  plan(run, { tolerance_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const details = { cooling_s: secondsOf(run, recipe, stagesCounted(recipe, 'cooling')) }
    return { ...planTimes(run, recipe, this.id, tolerance_s), details }
  },
})
