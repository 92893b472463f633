import { pointName } from '../../coverage.ts'
import { currentDewMargins, type DewMargin, eachDewMargin, marginK, type Reach } from '../../dew-margin.ts'
import { isAbove, isBelow, round, toldApart } from '../../numbers.ts'
import { ASSET_QUANTITIES, QUANTITIES } from '../../quantities.ts'
import type { Reading, Trace } from '../../reading.ts'
import { atLeast, type Check, defineRule, type Observation, type Study } from '../../rule.ts'
import { SECOND_MS } from '../../time.ts'
import { fail, pass, pending, unknown, warn } from '../checks.ts'
import { gapOf, listedFor, requiredIn } from './climate.ts'
import { Spells } from './spells.ts'
import { layUpAndCure } from './stages.ts'

/** Readings this close together were taken together. */
const TOGETHER_MS = 5 * SECOND_MS

export const isWet = (margin: DewMargin): boolean => !isAbove(marginK(margin), 0)

export function marginInWords(margin: DewMargin, least_k: number): string {
  const dew = `the dew point of ${round(margin.dew_point_c, 1)} °C`
  if (isWet(margin)) return `The ${pointName(margin)} read ${round(margin.temp_c, 1)} °C, at or below ${dew}`
  return `The ${pointName(margin)} came within ${toldApart(marginK(margin), least_k)[0]} K of ${dew}`
}

function judgeMargins(traces: Trace[], reach: Reach, least_k: number): Check | undefined {
  const spells = new Spells()
  let worst: DewMargin | undefined
  eachDewMargin(traces, reach, (margin) => {
    if (!worst || marginK(margin) < marginK(worst)) worst = margin
    if (isWet(margin)) spells.broke({ ...margin, value: margin.temp_c, limit: margin.dew_point_c })
    else spells.kept()
  })
  if (!worst) return undefined
  const outcome = isWet(worst) ? fail : isBelow(marginK(worst), least_k) ? warn : pass
  const figures = { value: round(marginK(worst)), limit: isWet(worst) ? 0 : least_k, unit: 'K', sensor: worst.sensor, at: worst.ts }
  return { ...outcome(marginInWords(worst, least_k)), ...figures, excursions: spells.excursions() }
}

/** A mould that nears the dew point alarms while it is still dry. For the air that is only high humidity, which has its own alarm. */
function observed(margin: DewMargin, least_k: number): Observation {
  const { sensor, quantity, ts, temp_c, dew_point_c } = margin
  const alarm_k = quantity === 'surface_temp_c' ? least_k : 0
  const breach = isWet(margin) || isBelow(marginK(margin), alarm_k) ? marginInWords(margin, least_k) : undefined
  const { unit, deadband } = QUANTITIES[quantity]
  return {
    sensor,
    quantity,
    ts,
    value: temp_c,
    limit: round(dew_point_c + alarm_k, 2),
    unit,
    margin: marginK(margin) - alarm_k,
    deadband,
    breach,
  }
}

function watchMargins(history: Trace[], reach: Reach, least_k: number): (reading: Reading) => Observation[] {
  const keyOf = ({ sensor, quantity }: Reading | Trace): string => `${quantity} ${sensor}`
  const latest = new Map<string, Reading>()
  for (const trace of history) {
    const { ts, values, ...series } = trace
    latest.set(keyOf(trace), { ...series, ts: ts[ts.length - 1] as number, value: values[ts.length - 1] as number })
  }
  return (reading) => {
    const before = latest.get(keyOf(reading))
    if (before && reading.ts < before.ts) return []
    latest.set(keyOf(reading), reading)
    const all = [...latest.values()]
    // Series that last came with this one are about to come again. A new temperature with the old humidity would give a false dew point.
    const together_ms = before ? Math.min(TOGETHER_MS, (reading.ts - before.ts) / (all.length + 1)) : 0
    if (before && all.some(({ ts }) => Math.abs(ts - before.ts) < together_ms)) return []
    return currentDewMargins(all, reach, reading.ts).map((margin) => observed(margin, least_k))
  }
}

export const condensation = defineRule({
  id: 'lam.condensation',
  title: 'Margin above the dew point',
  clause: 'BKI-FRP 6.C.3.4, 3.5',
  processes: ['lamination'],
  window: 'Lay-up and the cure period',
  waivable: true,
  limits: { margin_k: atLeast(3, 'yard') },
  requirement: ({ margin_k }) =>
    `The mould surface, or the air where there is no surface probe, stays above the dew point. Less than ${margin_k} K above it is a warning (yard)`,
  interpretation:
    'The clauses forbid condensation but give no margin. Each humidity reading is paired with the air temperature nearest in time, within the allowed gap. A surface is held against the highest dew point in the zone.',
  priority: 'high',
  advice: 'Stop laying up. Warm the mould or dry the air, and look for moisture before the next ply.',
  plan(run, { margin_k }) {
    const { window, checks } = layUpAndCure(run)
    const reach: Reach = (sensor) => gapOf(run, sensor) * SECOND_MS
    const quantities = [...ASSET_QUANTITIES.lamination_zone]
    const needed = quantities.filter((quantity) => quantity !== 'surface_temp_c' || listedFor(run, quantity).length > 0)
    const study: Study = {
      asset: run.asset.id,
      ...window,
      quantities,
      judge(traces, closed) {
        const check = judgeMargins(traces, reach, margin_k)
        if (closed) return [check ?? unknown('No humidity reading has a temperature to go with it')]
        return [...(check ? [check] : []), pending('No condensation so far')]
      },
      watch: (history) => watchMargins(history, reach, margin_k),
    }
    return { checks, studies: [study], required: needed.flatMap((quantity) => requiredIn(run, quantity, window)) }
  },
})
