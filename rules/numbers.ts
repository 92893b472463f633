/** Far below any instrument's resolution and far above the error of a few floating-point steps. */
const EPSILON = 1e-7

/** A value exactly on its limit is neither above nor below it, whatever binary floating point says. */
export const isAbove = (value: number, limit: number): boolean => value - limit > EPSILON
export const isBelow = (value: number, limit: number): boolean => limit - value > EPSILON
export const isWithin = (value: number, low: number, high: number): boolean => !isBelow(value, low) && !isAbove(value, high)

export function round(value: number, decimals = 3): number {
  const scale = 10 ** decimals
  return Math.round(value * scale) / scale + 0
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)

/** A value and its limit, rounded for reading but never so far that they look the same. */
export function toldApart(value: number, limit: number, fewest = 2): [number, number] {
  const decimals = [2, 3, 4, 5].find((places) => places >= fewest && round(value, places) !== round(limit, places)) ?? 6
  return [round(value, decimals), round(limit, decimals)]
}

export const mean = (values: number[]): number => sum(values) / values.length

/** NaN for none. */
export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return mean(sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1))
}
