import { placed } from '../../curve.ts'
import { atMost, type Band, type Check, defineRule } from '../../rule.ts'
import { isFirstEdition, maxGapOf, type Run, recipeOf } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { isHeating, judgedPoints, kindOf, type MeasuringPoint } from '../../schemas/moulding-stage.ts'
import { SECOND_MS } from '../../time.ts'
import { NO_RECIPE, unknown, warn } from '../checks.ts'
import { type PhaseWindows, phaseName, phaseWindows } from './cycle.ts'
import { rotation } from './rotation.ts'
import { curvesFor, startChecks } from './start.ts'
import { time } from './time.ts'

function bareStages(run: Run, { phases }: MouldingRecipe): Check[] {
  return phases
    .filter((phase) => isHeating(phase) && judgedPoints(phase).length === 0)
    .flatMap((phase) => {
      const said = `The recipe gives no temperature curve for ${phaseName(phase.name)}`
      if (kindOf(phase) === 'sintering') return unknown(said)
      return isFirstEdition(run) ? [] : warn(`${said}, so its temperature is not judged`)
    })
}

const requirement = ({ tolerance_c }: { tolerance_c: number }): string =>
  `Each measuring point stays within ±${tolerance_c} °C of its approved curve`

export const temperature = defineRule({
  id: 'roto.temperature',
  title: 'Moulding temperature',
  clause: 'BKI-TP 4.B.2.5',
  processes: ['rotomoulding'],
  window: 'Each stage for which the recipe gives a curve, from its first second',
  waivable: false,
  follows: [rotation, time],
  limits: { tolerance_c: atMost(5) },
  requirement,
  interpretation:
    'The printed "+5" is read as ±5. Each point is judged on its own, never averaged. The clause does not say what the temperature varies from. A mould heats and cools by far more than 5 °C, so it is taken to be the approved curve at that time in the stage. Where the recipe gives a range of starting temperature, the curve lies between its cold and its warm one, as far as the start lay in that range, and a start outside the range fails. A recipe with no curve for sintering leaves the rule unknown, and one with none for after-sintering gives a warning. If the event that ends a stage is missing, the stage is judged until a minute before its approved end, and the rest is unknown.',
  priority: 'critical',
  advice: 'Check the burner or the cooling, and that the probe is seated. Correct it now, and tell QA.',
  plan(run, { tolerance_c }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const judged = recipe.phases.filter((phase) => judgedPoints(phase).length > 0)
    if (judged.length === 0) return { checks: [unknown('The recipe gives no temperature curve')] }

    const bandOf = (point: MeasuringPoint, { phase, from, to }: PhaseWindows['windows'][number]): Band => {
      const { sensor, quantity, backup } = point
      const [lowest, highest] = curvesFor(run, recipe, point)
      return {
        asset: run.asset.id,
        sensor,
        quantity,
        phase: phase.name,
        from,
        // A stage that waits for a temperature may outlast its curve.
        to: phase.until ? Math.min(to, from + phase.duration_s * SECOND_MS) : to,
        low: placed(lowest, from, -tolerance_c),
        high: placed(highest, from, tolerance_c),
        ...(point.advisory ? { max_gap_s: null } : { max_gap_s: maxGapOf(run, sensor), dropout_s: recipe.max_dropout_s, backup }),
      }
    }

    const stages = recipe.phases.map((phase) => ({ phase, ...phaseWindows(run, recipe, [phase]) }))
    const windows = stages.flatMap((stage) => stage.windows)
    const missing = stages.flatMap(({ phase, checks }) => (judged.includes(phase) ? checks : []))
    const bandsOf = (advisory: boolean): Band[] =>
      windows.flatMap((window) =>
        window.phase.temperatures.filter((point) => (point.advisory ?? false) === advisory).map((point) => bandOf(point, window)),
      )
    const start = recipe.start_c && startChecks(run, recipe, recipe.start_c)
    return {
      checks: [...(start?.checks ?? []), ...missing, ...bareStages(run, recipe)],
      bands: bandsOf(false),
      advisory: bandsOf(true),
      cues: start?.cues,
      limit: recipe.start_c && `${requirement({ tolerance_c })} for a start at ${recipe.start_c.join(' to ')} °C`,
    }
  },
})
