import { defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { measured, NO_RECIPE, unknown } from '../checks.ts'
import { mixesComplete, mixesOf, worstFirst } from './mixes.ts'

export const catalyst = defineRule({
  id: 'lam.catalyst',
  title: 'Catalyst dose',
  clause: 'BKI-FRP 6.C.3.13, 5.5',
  processes: ['lamination'],
  window: 'Each resin mix',
  waivable: true,
  limits: {},
  requirement: () => "Catalyst mass over resin mass lies in the recipe's range",
  interpretation: "The recipe carries the supplier's limits, by mass of resin before the catalyst is added. Mixes are never averaged.",
  priority: 'high',
  advice: 'Do not use the mix. If it is already on the mould, mark the area and tell QA.',
  plan(run) {
    const recipe = recipeOf(run, 'lamination')
    if (!recipe) return NO_RECIPE
    if (!recipe.catalyst_pct) return { checks: [unknown('The recipe gives no catalyst_pct')] }
    const [low, high] = recipe.catalyst_pct
    const doses = mixesOf(run).map(({ name, ts, resin_kg, catalyst_g }) =>
      catalyst_g === undefined
        ? unknown(`The catalyst in ${name} is not recorded`)
        : { ...measured(`The catalyst in ${name}`, (100 * catalyst_g) / (1000 * resin_kg), '%', { low, high }), at: ts },
    )
    return { limit: `${low}–${high} % of the resin's mass`, checks: [...worstFirst(doses), ...mixesComplete(run)] }
  },
})
