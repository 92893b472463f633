import { pointName } from '../coverage.ts'
import { round } from '../numbers.ts'
import { QUANTITIES } from '../quantities.ts'
import type { SeriesKey } from '../reading.ts'
import type { RuleText } from '../rule.ts'
import { MINUTE_MS, SECOND_MS } from '../time.ts'
import { CLIMATE_PACE, type Forecast, MOULDING_PACE } from './forecaster.ts'

export const LAST_CALL_S = 30

export type WarningRule = RuleText & { requirement: string }

export const warnTemperature: WarningRule = {
  id: 'warn.temperature',
  title: 'Moulding temperature drifting',
  clause: 'Yard',
  window: 'Each phase for which the recipe gives a curve',
  requirement: `No measuring point is on course to leave its band within ${MOULDING_PACE.horizon_ms / SECOND_MS} s (yard)`,
  interpretation:
    'A warning is a forecast. It never touches a finding, and goes by itself. For an advisory point it also stands while the point is outside its band.',
  priority: 'medium',
  advice: 'No limit is broken yet. Check the burner or the cooling now, and bring it back towards the curve.',
}

export const warnPhaseEnd: WarningRule = {
  id: 'warn.phase_end',
  title: 'Phase about to overrun',
  clause: 'Yard',
  window: 'Each timed phase of a moulding',
  requirement: `A phase is ended before the last ${LAST_CALL_S} s of its window (yard)`,
  interpretation: 'The window of after-sintering also keeps the limit on sintering and after-sintering together.',
  priority: 'medium',
  advice: 'Move the mould on now, or demould it if it is cooling.',
}

const climate = (id: string, title: string, what: string, advice: string): WarningRule => ({
  id,
  title,
  clause: 'Yard',
  window: 'At all times',
  requirement: `${what} is not on course to reach its limit within ${CLIMATE_PACE.horizon_ms / MINUTE_MS} min (yard)`,
  priority: 'low',
  advice,
})

/** By the standing rule whose alarm each comes before. */
export const CLIMATE_WARNINGS: Record<string, WarningRule> = {
  'zone.air_temp': climate(
    'warn.air_temp',
    'Lamination zone cooling',
    'The air in a lamination zone',
    'Close the doors and check the heating.',
  ),
  'zone.humidity': climate(
    'warn.humidity',
    'Humidity rising',
    'Humidity in a lamination zone',
    'Close the doors and start the dehumidifier or the heating. Mix no more resin than you can lay in the time left.',
  ),
  'store.temp': climate(
    'warn.store_temp',
    'Store temperature drifting',
    'The air in a store',
    "Shut the door and check the store's cooling or heating.",
  ),
  'hdpe.service_temp': climate('warn.hdpe_temp', 'HDPE heating up', 'The surface of HDPE', 'Shade the material or move it from the heat.'),
}

export const WARNING_RULES = [warnTemperature, warnPhaseEnd, ...Object.values(CLIMATE_WARNINGS)]

/** No finer than a forecast deserves. */
const roughly = (amount: number, step: number): number => Math.max(step, Math.round(amount / step) * step)

export function forecastMessage(rule: WarningRule, point: Omit<SeriesKey, 'asset'>, { in_ms, rising, outside, limit }: Forecast): string {
  const name = pointName(point)
  if (outside) return `The ${name} is ${rising ? 'above' : 'below'} its advisory band. It is not judged`
  if (rule === warnTemperature)
    return `The ${name} is running ${rising ? 'hot' : 'cold'} and will leave its band in about ${roughly(in_ms / SECOND_MS, 10)} s`
  const minutes = roughly(in_ms / MINUTE_MS, in_ms < 5 * MINUTE_MS ? 1 : 5)
  return `The ${name} ${rising ? 'reaches' : 'falls to'} ${round(limit, 1)} ${QUANTITIES[point.quantity].unit} in about ${minutes} min`
}
