import { checkCoverage } from '../../coverage.ts'
import { flat } from '../../curve.ts'
import type { Trace, Window } from '../../reading.ts'
import { type Band, type Check, defineRule } from '../../rule.ts'
import { lastInstant, maxGapOf, type Run, recipeOf } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import type { MouldingPhase } from '../../schemas/moulding-stage.ts'
import { SECOND_MS } from '../../time.ts'
import { eachReading } from '../../trace.ts'
import { awaited, measured } from '../checks.ts'
import { stretchOf, workDoneAt } from './cycle.ts'
import { powder } from './powder.ts'
import { rotation } from './rotation.ts'
import { temperature } from './temperature.ts'
import { time } from './time.ts'
import { stagesCounted } from './timing.ts'

/** A low peak fails only on a complete trace: the true peak may lie in a gap, or in a dropout beside the highest reading. */
function reachedPeak(band: Band, trace: Trace, low: number): Check[] {
  let peak = { at: band.from, value: Number.NEGATIVE_INFINITY }
  eachReading(trace, band, (at, value) => {
    if (value > peak.value) peak = { at, value }
  })
  const check = { ...measured('The peak internal air temperature', peak.value, '°C', { low }), sensor: trace.sensor, at: peak.at }
  const isHarmless = ({ from, to }: Window): boolean => to - from <= (band.dropout_s ?? 0) * SECOND_MS && (peak.at < from || peak.at > to)
  const gaps = checkCoverage({ ...band, sensor: trace.sensor }, [trace], true, isHarmless).filter(({ status }) => status === 'unknown')
  if (check.status !== 'fail' || gaps.length === 0) return [check]
  return band.dropout_s ? gaps.map((gap) => ({ ...gap, message: `${check.message}, unless its true peak lies in a gap` })) : gaps
}

/** From the first heat until the last stage has done its work. A probe may be unplugged while the mould waits. */
export function peakWindow(run: Run, recipe: MouldingRecipe): Window | undefined {
  const startOf = (stage?: MouldingPhase): number | undefined => run.phases.find(({ phase }) => phase === stage?.name)?.ts
  const last = stagesCounted(recipe, 'cooling').at(-1) as MouldingPhase
  const from = startOf(stagesCounted(recipe, 'sintering')[0])
  const cooling = stretchOf(run, recipe, [last])
  const cooled =
    cooling && Math.min(workDoneAt(run, last, cooling.from), last === recipe.phases.at(-1) ? Number.POSITIVE_INFINITY : cooling.until)
  return from === undefined ? undefined : { from, to: Math.min(lastInstant(run), cooled ?? Number.POSITIVE_INFINITY) }
}

export const peakAir = defineRule({
  id: 'roto.peak_air',
  title: 'Peak internal air temperature',
  clause: 'Yard',
  processes: ['rotomoulding'],
  window: 'From the start of sintering to the end of cooling, if the recipe gives peak_air_c',
  waivable: true,
  follows: [rotation, time, temperature, powder],
  limits: {},
  requirement: () => "The peak internal air temperature lies in the recipe's window (yard)",
  interpretation:
    'A peak that is too high fails at once. One that is too low fails when the run ends, and is unknown if the trace has a gap.',
  priority: 'high',
  advice: 'Too hot degrades the polymer and too cool leaves bubbles. Hold the hull for an impact test, and check the oven.',
  plan(run) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe?.peak_air_c) return undefined
    const [low, high] = recipe.peak_air_c
    const limit = `${low}–${high} °C (yard)`
    const window = peakWindow(run, recipe)
    if (!window) return { limit, checks: [awaited(run, 'Sintering has not started')] }
    const span = { asset: run.asset.id, ...window }
    const band: Band = {
      ...span,
      quantity: 'internal_air_temp_c',
      high: flat(high),
      max_gap_s: maxGapOf(run),
      dropout_s: recipe.max_dropout_s,
    }
    const judge = (traces: Trace[]): Check[] => {
      if (run.end?.type !== 'run.ended') return [awaited(run, 'The cycle has not been completed')]
      return traces.flatMap((trace) => reachedPeak(band, trace, low))
    }
    return { limit, bands: [band], studies: [{ ...span, quantities: [band.quantity], judge }] }
  },
})
