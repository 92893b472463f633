import { round, sum } from '../../numbers.ts'
import type { Trace } from '../../reading.ts'
import { atMost, type Check, defineRule, type Study } from '../../rule.ts'
import { lastInstant, type Run } from '../../run.ts'
import { SECOND_MS } from '../../time.ts'
import { firstFrom } from '../../trace.ts'
import { measured, pending, unknown } from '../checks.ts'
import { gapOf, listedFor } from './climate.ts'
import { type Mix, mixesComplete, mixesOf, worstFirst } from './mixes.ts'

/** What an instrument showed at an instant: its last reading, or failing that its next, within the allowed gap. */
function shownAt({ ts, values }: Trace, at: number, gap_ms: number): number[] {
  const after = firstFrom(ts, at + 1)
  const time = [ts[after - 1], ts[after]].find((time) => time !== undefined && Math.abs(time - at) <= gap_ms)
  if (time === undefined) return []
  const first = firstFrom(ts, time)
  return Array.from({ length: firstFrom(ts, time + 1) - first }, (_, offset) => values[first + offset] as number)
}

function judgeMix(run: Run, { name, ts, resin_temp_c }: Mix, traces: Trace[], tolerance_k: number, missing: typeof unknown): Check[] {
  if (resin_temp_c === undefined) return []
  const shown = traces
    .map((trace) => ({ sensor: trace.sensor, values: shownAt(trace, ts, gapOf(run, trace.sensor) * SECOND_MS) }))
    .filter(({ values }) => values.length > 0)
  if (shown.length === 0) return [missing(`There is no air temperature for the time of ${name}`)]
  const silent = listedFor(run, 'air_temp_c').filter(({ id }) => !shown.some(({ sensor }) => sensor === id))
  // An instrument may have two values for one instant. The mean is taken both ways, and the worse is judged.
  const [coldest = 0, warmest = 0] = [Math.min, Math.max].map((pick) => sum(shown.map(({ values }) => pick(...values))) / shown.length)
  const air_c = resin_temp_c - coldest > warmest - resin_temp_c ? coldest : warmest
  const what = `The difference between ${name} (${round(resin_temp_c, 2)} °C) and the air (${round(air_c, 2)} °C)`
  return [
    { ...measured(what, Math.abs(resin_temp_c - air_c), 'K', { high: tolerance_k }), at: ts },
    ...silent.map(({ id }) => missing(`There is no air temperature at ${id} for the time of ${name}`)),
  ]
}

export const resinTemp = defineRule({
  id: 'lam.resin_temp',
  title: 'Resin temperature',
  clause: 'BKI-FRP 6.C.2.5',
  processes: ['lamination'],
  window: 'Each resin mix',
  waivable: true,
  limits: { tolerance_k: atMost(2) },
  requirement: ({ tolerance_k }) => `The resin is within ${tolerance_k} K of the zone's mean air temperature`,
  interpretation:
    "The processing temperature is read as the mean of what the zone's instruments last showed when the resin was mixed. The clause covers all materials; only the resin is measured.",
  priority: 'medium',
  advice: 'Leave the closed drum in the workshop until it has reached the temperature of the air.',
  plan(run, { tolerance_k }) {
    const mixes = mixesOf(run)
    const unmeasured = mixes.filter(({ resin_temp_c }) => resin_temp_c === undefined)
    const checks = [...unmeasured.map(({ name }) => unknown(`The temperature of ${name} is not recorded`)), ...mixesComplete(run)]
    const [first, last] = [mixes[0], mixes.at(-1)]
    if (!first || !last) return { checks }
    const reach_ms = Math.max(gapOf(run), ...(run.asset.sensors ?? []).map(({ id }) => gapOf(run, id))) * SECOND_MS
    const study: Study = {
      asset: run.asset.id,
      from: first.ts - reach_ms,
      to: Math.max(last.ts, Math.min(last.ts + reach_ms, lastInstant(run))),
      quantities: ['air_temp_c'],
      judge: (traces, closed) => worstFirst(mixes.flatMap((mix) => judgeMix(run, mix, traces, tolerance_k, closed ? unknown : pending))),
    }
    return { checks, studies: [study] }
  },
})
