import { isAbove, sum } from '../numbers.ts'

/** With fewer values than this, an estimate of the spread is mostly chance. */
export const MIN_VALUES = 10
/** With fewer than this, limits and indices are given, but as provisional. */
export const SETTLED_VALUES = 25

/** The mean and the standard deviation of the range of two standard normal values. Tables round them to 1.128 and 0.853. */
const D2 = 2 / Math.sqrt(Math.PI)
const D3 = Math.sqrt(2 - 4 / Math.PI)

export interface ControlLimits {
  mean: number
  /** From the mean moving range: the spread from one run to the next. */
  sigma_within: number
  /** The sample standard deviation, which takes in drift too. */
  sigma_overall: number
  lower: number
  upper: number
  range_mean: number
  range_upper: number
}

export type Shortfall = 'too_few' | 'no_spread'

/** One for each value but the first. */
export const movingRanges = (values: number[]): number[] => values.slice(1).map((value, i) => Math.abs(value - (values[i] as number)))

/** The limits of the individuals and moving-range charts, or why there are none. */
export function controlLimits(values: number[]): ControlLimits | Shortfall {
  if (values.length < MIN_VALUES) return 'too_few'
  const ranges = movingRanges(values)
  if (!ranges.some((range) => isAbove(range, 0))) return 'no_spread'
  const mean = sum(values) / values.length
  const range_mean = sum(ranges) / ranges.length
  const sigma_within = range_mean / D2
  return {
    mean,
    sigma_within,
    sigma_overall: Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1)),
    lower: mean - 3 * sigma_within,
    upper: mean + 3 * sigma_within,
    range_mean,
    range_upper: range_mean + 3 * D3 * sigma_within,
  }
}

/** What a rule allows. A null side has no limit. */
export interface Tolerance {
  low: number | null
  high: number | null
}

/** The distance from the mean to the nearer limit, in three sigmas: Cpk with `sigma_within`, Ppk with `sigma_overall`. */
export function capability(mean: number, sigma: number, { low, high }: Tolerance): number | null {
  const distances = [...(low === null ? [] : [mean - low]), ...(high === null ? [] : [high - mean])]
  return distances.length === 0 ? null : Math.min(...distances) / (3 * sigma)
}
