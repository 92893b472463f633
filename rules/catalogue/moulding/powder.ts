import { isAbove, isBelow, round, sum } from '../../numbers.ts'
import { atMost, type Check, defineRule } from '../../rule.ts'
import { isOpen, recipeOf } from '../../run.ts'
import { MOULDING_PHASES } from '../../schemas/moulding-recipe.ts'
import { eventsOf } from '../../timeline.ts'
import { fail, NO_RECIPE, pass, pending, unknown, warn } from '../checks.ts'

export const powder = defineRule({
  id: 'roto.powder',
  title: 'Powder charge',
  clause: 'BKI-TP 4.B.2.4',
  processes: ['rotomoulding'],
  window: "All of the run's weighings",
  waivable: false,
  limits: { tolerance_pct: atMost(1) },
  requirement: ({ tolerance_pct }) => `The weighings add up to no more than ${tolerance_pct} % below the approved charge`,
  interpretation:
    'The clause is one-sided, so a charge that is heavy by more than the tolerance is only a warning. A light charge fails once heating starts. Every weighing of the run counts, also one recorded after that. Word for word, the clause would forbid a full charge; it is read as allowing a shortfall of up to 1 %.',
  priority: 'critical',
  advice: 'If the mould is still cold, stop, add powder and record the weighing. Otherwise hold the hull for QA.',
  plan(run, { tolerance_pct }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const weighings = eventsOf(run.events, 'powder.weighed')
    const weighed_kg = round(sum(weighings.map(({ powder_kg }) => powder_kg)), 6)
    const least_kg = round(recipe.powder_kg * (1 - tolerance_pct / 100), 6)
    const most_kg = recipe.powder_kg * (1 + tolerance_pct / 100)
    const charging = isOpen(run) && !run.phases.some(({ phase }) => MOULDING_PHASES.some((name) => name === phase))

    function check(approved_kg: number): Check {
      if (weighings.length === 0) return (charging ? pending : unknown)('No weighing is recorded')
      const said = `${weighed_kg} kg was weighed for a charge of ${approved_kg} kg`
      const figures = { value: weighed_kg, limit: least_kg, unit: 'kg', at: weighings.at(-1)?.ts }
      if (isBelow(weighed_kg, least_kg))
        return { ...(charging ? pending : fail)(`Only ${said}; the least allowed is ${least_kg} kg`), ...figures }
      return { ...(isAbove(weighed_kg, most_kg) ? warn(`${said}, more than ${tolerance_pct} % over`) : pass(said)), ...figures }
    }

    return {
      checks: [check(recipe.powder_kg)],
      limit: `At least ${least_kg} kg (${recipe.powder_kg} kg less ${tolerance_pct} %)`,
      details: { approved_kg: recipe.powder_kg, weighed_kg: weighings.length > 0 ? weighed_kg : null },
    }
  },
})
