import { CLOCK_STEP_S } from '../../rules/catalogue/standing/system.ts'
import { LATE_AFTER_MS } from '../../rules/reading.ts'
import { SECOND_MS } from '../../rules/time.ts'

const offsetMs = (): number => Date.now() - performance.now()

/** Notices the system clock being set, by holding it against the monotonic one. */
export class ClockSteps {
  /** The sum of the steps since the start; forward is positive. */
  total_ms = 0
  #offset_ms = offsetMs()

  /** The step since the last call, or 0. */
  take(): number {
    const before = this.#offset_ms
    this.#offset_ms = offsetMs()
    const step_ms = Math.round(this.#offset_ms - before)
    if (Math.abs(step_ms) <= CLOCK_STEP_S * SECOND_MS) return 0
    this.total_ms += step_ms
    return step_ms
  }

  /** How far our clock is ahead of the one that has just stamped `ts`, which either followed our steps or did not. */
  skewOf(ts: number, now: number): number | undefined {
    const [nearest = 0] = [0, this.total_ms].sort((a, b) => Math.abs(now - a - ts) - Math.abs(now - b - ts))
    return Math.abs(now - nearest - ts) <= LATE_AFTER_MS ? nearest : undefined
  }
}
