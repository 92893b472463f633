import { pointName } from '../../coverage.ts'
import { flat } from '../../curve.ts'
import { isBelow, round } from '../../numbers.ts'
import type { Reading, Trace, Window } from '../../reading.ts'
import { atMost, type Check, defineRule, type Observation, type Study } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import { eachReading } from '../../trace.ts'
import { measured, pending } from '../checks.ts'
import { heldTo, requiredIn } from './climate.ts'
import { Spells } from './spells.ts'
import { layUpAndCure } from './stages.ts'

/** Follows one instrument. A reading that breaks the range does not widen it, so that a return to normal shows as one. */
function follower(range_k: number) {
  let [lowest, highest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]
  return (value: number): { limit: number; margin: number } => {
    const [low, high] = [Math.max(highest, value) - range_k, Math.min(lowest, value) + range_k]
    const margin = Math.min(value - low, high - value)
    if (!isBelow(margin, 0)) [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)]
    return { limit: value - low < high - value ? low : high, margin }
  }
}

function judgeSwing(trace: Trace, window: Window, range_k: number): Check {
  const { sensor, quantity } = trace
  const [follow, spells] = [follower(range_k), new Spells()]
  let [lowest, highest, at] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, window.from]
  eachReading(trace, window, (ts, value) => {
    if (value < lowest || value > highest) [lowest, highest, at] = [Math.min(lowest, value), Math.max(highest, value), ts]
    const { limit, margin } = follow(value)
    if (isBelow(margin, 0)) spells.broke({ sensor, quantity, ts, value, limit })
    else spells.kept()
  })
  const check = measured(`The swing of the ${pointName(trace)}`, highest - lowest, 'K', { high: range_k })
  return { ...check, sensor, at, excursions: spells.excursions() }
}

function watchSwing(history: Trace[], window: Window, range_k: number): (reading: Reading) => Observation[] {
  const followers = new Map<string, ReturnType<typeof follower>>()
  const followerOf = (sensor: string) => {
    const follow = followers.get(sensor) ?? follower(range_k)
    followers.set(sensor, follow)
    return follow
  }
  for (const trace of history) eachReading(trace, window, (_ts, value) => followerOf(trace.sensor)(value))
  return (reading) => {
    const { limit, margin } = followerOf(reading.sensor)(reading.value)
    const breach = isBelow(margin, 0)
      ? `The ${pointName(reading)} read ${round(reading.value, 2)} °C, a swing of more than ${range_k} K since lay-up began`
      : undefined
    return [{ ...reading, limit: round(limit), unit: '°C', margin, deadband: 0, breach }]
  }
}

export const tempSwing = defineRule({
  id: 'lam.temp_swing',
  title: 'Steady air temperature',
  clause: 'BKI-FRP 6.C.3.3',
  processes: ['lamination'],
  window: 'Lay-up and the cure period',
  waivable: true,
  limits: { tolerance_c: atMost(5) },
  requirement: ({ tolerance_c }) =>
    `The air stays within ±${tolerance_c} °C of the recipe's set point; with none, highest minus lowest is at most ${2 * tolerance_c} K`,
  interpretation:
    'The clause names neither a reference nor a period. Each instrument is compared with the set point or with itself, never with another. The wider swing that the clause allows where it does no harm needs an approval reference in the recipe.',
  priority: 'medium',
  advice: 'Check the doors, the heating and for sunlight on the mould. Bring the air back gradually.',
  plan(run, { tolerance_c }) {
    const { window, checks } = layUpAndCure(run)
    const setpoint_c = recipeOf(run, 'lamination')?.air_setpoint_c
    if (setpoint_c !== undefined) {
      const limits = { low: flat(setpoint_c - tolerance_c), high: flat(setpoint_c + tolerance_c) }
      return { checks, limit: `${setpoint_c} ±${tolerance_c} °C`, ...heldTo(run, 'air_temp_c', window, limits) }
    }
    const range_k = 2 * tolerance_c
    const study: Study = {
      asset: run.asset.id,
      ...window,
      quantities: ['air_temp_c'],
      judge: (traces, closed) => [
        ...traces.map((trace) => judgeSwing(trace, window, range_k)).sort((a, b) => (b.value ?? 0) - (a.value ?? 0)),
        ...(closed ? [] : [pending('The air has kept its range so far')]),
      ],
      watch: (history) => watchSwing(history, window, range_k),
    }
    return {
      checks,
      limit: `Highest minus lowest is at most ${range_k} K`,
      studies: [study],
      required: requiredIn(run, 'air_temp_c', window),
    }
  },
})
