import type { Window } from '../reading.ts'

/**
 * Finds the silences of a log that is fed in time order, a slice at a time.
 * Feed it `reach`, which goes past the period's edges, so that a hole cannot hide by straddling one.
 */
export class HoleFinder {
  readonly reach: Window
  readonly #period: Window
  readonly #max_gap_ms: number
  readonly #holes: Window[] = []
  #last: number

  /** `service` is when readings were expected at all. */
  constructor(period: Window, service: Window, max_gap_ms: number) {
    this.reach = { from: Math.max(service.from, period.from - max_gap_ms), to: Math.min(service.to, period.to + max_gap_ms) }
    this.#period = period
    this.#max_gap_ms = max_gap_ms
    this.#last = this.reach.from
  }

  add(ts: number): void {
    if (ts <= this.#last || ts > this.reach.to) return
    if (ts - this.#last > this.#max_gap_ms) {
      const hole = { from: Math.max(this.#last, this.#period.from), to: Math.min(ts, this.#period.to) }
      if (hole.from < hole.to) this.#holes.push(hole)
    }
    this.#last = ts
  }

  /** The holes, cut to the period. */
  finish(): Window[] {
    this.add(this.reach.to)
    return this.#holes
  }
}
