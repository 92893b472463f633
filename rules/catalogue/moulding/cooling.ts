import { atMost, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { NO_RECIPE } from '../checks.ts'
import { secondsOf, stretchOf, TIME_TOLERANCE_S, timed } from './cycle.ts'

export const cooling = defineRule({
  id: 'roto.cooling',
  title: 'Cooling time',
  clause: 'BKI-TP 4.B.2.7',
  processes: ['rotomoulding'],
  window: 'From the start of cooling to the end of the run',
  waivable: true,
  limits: { tolerance_s: atMost(TIME_TOLERANCE_S, 'yard') },
  requirement: ({ tolerance_s }) => `Cooling is within ±${tolerance_s} s of the approved time (yard)`,
  interpretation:
    'The clause asks for the same cooling every time and gives no tolerance. The minute allowed for sintering is borrowed as a yard figure. Cooling curves in the recipe are judged by roto.temperature.',
  priority: 'high',
  advice: 'If cooling is overrunning, demould and end the run now. If it was cut short, have the hull checked for distortion.',
  plan(run, { tolerance_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const phase = recipe.phases.slice(-1)
    return { checks: [timed(run, recipe, phase, 'Cooling', tolerance_s)], details: { cooling_s: secondsOf(stretchOf(run, recipe, phase)) } }
  },
})
