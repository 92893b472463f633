import { atMost, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { stagesOf, TIME_TOLERANCE_S, timeRuleOf } from './cycle.ts'
import { planTimes } from './stage-times.ts'

export const otherStages = defineRule({
  id: 'roto.stages',
  title: 'Time of other stages',
  clause: 'Yard',
  processes: ['rotomoulding'],
  window: 'The stages that count as neither sintering, after-sintering nor cooling',
  waivable: true,
  limits: { tolerance_s: atMost(TIME_TOLERANCE_S, 'yard') },
  requirement: ({ tolerance_s }) => `Each such stage is within ±${tolerance_s} s of its approved time (yard)`,
  interpretation: 'As with cooling, a recipe may give a least time or a temperature instead. A stage of at least 0 s may be left out.',
  priority: 'medium',
  advice: 'If the stage is overrunning, move the mould on now. Tell QA.',
  plan(run, { tolerance_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    const applies = recipe && stagesOf(run, recipe).some((phase) => timeRuleOf(phase) === this.id)
    return applies ? planTimes(run, recipe, this.id, tolerance_s) : undefined
  },
})
