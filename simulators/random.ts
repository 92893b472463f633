import { createHash } from 'node:crypto'

export interface Random {
  /** A value within ±`bound`, most often near zero. It is bounded so that no seed can push a sound run past a limit. */
  jitter(bound: number): number
  /** From 0 up to, but not including, 1. */
  uniform(): number
}

/** The same labels always give the same numbers. Each model adds its own labels to the seed, so that none disturbs another. */
export function seeded(...labels: (string | number)[]): Random {
  let state = createHash('sha256').update(JSON.stringify(labels)).digest().readUInt32BE(0)
  // A linear congruential generator is ample for sensor noise.
  const uniform = (): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return state / 2 ** 32
  }
  return { uniform, jitter: (bound) => bound * (((uniform() + uniform() + uniform()) * 2) / 3 - 1) }
}
