import { MINUTE_MS } from '../../rules/time.ts'

export const WINDOW_MS = 10 * MINUTE_MS
export const MAX_FAILURES = { name: 10, address: 30 }
export const MAX_KEYS = 20_000

export type Source = { address: string; name?: string }

interface Tally {
  failures: number
  until: number
}

const limitsOf = ({ address, name }: Source): [key: string, limit: number][] => [
  [`address ${address}`, MAX_FAILURES.address],
  ...(name === undefined ? [] : [[`name ${name}`, MAX_FAILURES.name] as [string, number]]),
]

/** Failed sign-ins, by address and by name, each in a window that opens with the first. */
export class Attempts {
  readonly #tallies = new Map<string, Tally>()

  /** How long until this source may try again; 0 if it may now. */
  waitMs(source: Source, now = Date.now()): number {
    const waits = limitsOf(source).map(([key, limit]) => {
      const tally = this.#tallies.get(key)
      return tally && tally.failures >= limit ? tally.until - now : 0
    })
    return Math.max(0, ...waits)
  }

  /** Counts a failure in advance, so that guesses sent together cannot outrun the limit. Returns what takes it back. */
  charge(source: Source, now = Date.now()): () => void {
    const tallies = limitsOf(source).map(([key]) => this.#tally(key, now))
    for (const tally of tallies) tally.failures++
    return () => {
      for (const tally of tallies) tally.failures--
    }
  }

  #tally(key: string, now: number): Tally {
    const open = this.#tallies.get(key)
    if (open && open.until > now) return open
    this.#tallies.delete(key)
    // The map is in order of expiry.
    for (const [oldest, { until }] of this.#tallies) {
      if (until > now && this.#tallies.size < MAX_KEYS) break
      this.#tallies.delete(oldest)
    }
    const tally = { failures: 0, until: now + WINDOW_MS }
    this.#tallies.set(key, tally)
    return tally
  }
}
