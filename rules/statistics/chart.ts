import { isAbove, round } from '../numbers.ts'
import type { Characteristic } from './characteristics.ts'
import { capability, controlLimits, movingRanges } from './individuals.ts'
import { signalsOf } from './run-rules.ts'
import type { Chart, Point } from './schemas.ts'

/** More than this cannot be told apart on a screen. The figures still rest on every value. */
export const MAX_POINTS = 100

export type Measured = Pick<Point, 'run' | 'started_at' | 'value'>

/** `measured` is oldest first, and comes from `runs` runs. */
export function chartOf({ measure: _measure, ...characteristic }: Characteristic, measured: Measured[], runs: number): Chart {
  const values = measured.map(({ value }) => value)
  const estimate = controlLimits(values)
  const [limits, shortfall] = typeof estimate === 'string' ? [null, estimate] : [estimate, null]
  const ranges = movingRanges(values)
  const signals = limits ? signalsOf(values, limits.mean, limits.sigma_within) : []
  const points = measured.map((point, index): Point => {
    const range = index === 0 ? null : round(ranges[index - 1] as number, 6)
    const range_signal = limits !== null && range !== null && isAbove(range, limits.range_upper)
    return { ...point, signals: signals[index] ?? [], range, range_signal }
  })
  return {
    ...characteristic,
    count: values.length,
    left_out: runs - values.length,
    shortfall,
    limits,
    cpk: limits && capability(limits.mean, limits.sigma_within, characteristic.tolerance),
    ppk: limits && capability(limits.mean, limits.sigma_overall, characteristic.tolerance),
    signals: points.filter((point) => point.signals.length > 0 || point.range_signal).length,
    points: points.slice(-MAX_POINTS),
  }
}
