import { isAbove } from '../numbers.ts'

/** The Western Electric rules: `count` of the last `of` values lie more than `sigmas` from the mean, on one side. */
export const RUN_RULES = {
  beyond_limits: { sigmas: 3, count: 1, of: 1, words: 'Beyond a control limit' },
  two_of_three: { sigmas: 2, count: 2, of: 3, words: '2 of 3 beyond 2σ on one side' },
  four_of_five: { sigmas: 1, count: 4, of: 5, words: '4 of 5 beyond 1σ on one side' },
  eight_in_a_row: { sigmas: 0, count: 8, of: 8, words: '8 in a row on one side' },
} as const

export type Signal = keyof typeof RUN_RULES
export const SIGNALS = Object.keys(RUN_RULES) as Signal[]

/** For each value, the patterns that it completes. A value that is not itself in the zone completes none. */
export function signalsOf(values: number[], mean: number, sigma: number): Signal[][] {
  return values.map((value, index) =>
    SIGNALS.filter((signal) => {
      const { sigmas, count, of } = RUN_RULES[signal]
      const inZone = (other: number): boolean => isAbove((other - mean) * Math.sign(value - mean), sigmas * sigma)
      return inZone(value) && values.slice(Math.max(0, index + 1 - of), index + 1).filter(inZone).length >= count
    }),
  )
}
