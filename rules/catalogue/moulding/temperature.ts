import { placed } from '../../curve.ts'
import { atMost, defineRule } from '../../rule.ts'
import { maxGapOf, recipeOf } from '../../run.ts'
import { NO_RECIPE, unknown } from '../checks.ts'
import { phaseWindows } from './cycle.ts'

export const temperature = defineRule({
  id: 'roto.temperature',
  title: 'Moulding temperature',
  clause: 'BKI-TP 4.B.2.5',
  processes: ['rotomoulding'],
  window: 'Each phase for which the recipe gives a curve',
  waivable: false,
  limits: { tolerance_c: atMost(5) },
  requirement: ({ tolerance_c }) => `Each measuring point stays within ±${tolerance_c} °C of its approved curve`,
  interpretation:
    'The printed "+5" is read as ±5. Each point is judged on its own, never averaged. A recipe with no curve for sintering leaves the rule unknown. If the event that ends a phase is missing, the phase is judged until a minute before its approved end, and the rest is unknown. The clause does not say what the temperature varies from. A mould heats and cools by far more than 5 °C, so it is taken to be the approved curve at that time in the phase.',
  priority: 'critical',
  advice: 'Check the burner or the cooling, and that the probe is seated. Correct it now, and tell QA.',
  plan(run, { tolerance_c }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const measured = recipe.phases.filter(({ temperatures }) => temperatures.length > 0)
    if (measured.length === 0) return { checks: [unknown('The recipe gives no temperature curve')] }
    const { windows, checks } = phaseWindows(run, recipe, measured)
    if (measured[0]?.name !== 'sintering') checks.push(unknown('The recipe gives no temperature curve for sintering'))
    const bands = windows.flatMap(({ phase, from, to }) =>
      phase.temperatures.map(({ sensor, quantity, curve }) => ({
        asset: run.asset.id,
        sensor,
        quantity,
        phase: phase.name,
        from,
        to,
        low: placed(curve, from, -tolerance_c),
        high: placed(curve, from, tolerance_c),
        max_gap_s: maxGapOf(run, sensor),
      })),
    )
    return { checks, bands }
  },
})
