import { systemClock } from '../../rules/catalogue/standing/system.ts'
import { MINUTE_MS, SECOND_MS, spoken } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { ASSET, type Symptom } from './condition.ts'

/** How long the alarm stays active after a step, or after the last reading that was refused because of it. */
const SHOWN_MS = 5 * MINUTE_MS
const IN_FUTURE = /in the future/

/** Gives a test of whether the clock's alarm stood at an instant. A step is alarmed a moment after it happens. */
export function clockDoubts({ alarms }: Core): (at: number) => boolean {
  const spells = alarms.recent({ rule: systemClock.id, asset: ASSET, run: null })
  return (at) =>
    spells.some(({ raised_at, cleared_at }) => Date.parse(raised_at) - MINUTE_MS <= at && (!cleared_at || at <= Date.parse(cleared_at)))
}

/** Puts the clock's steps into words, and tells when a step back has left every device in the future. */
export class ClockWatch {
  /** Nothing has been stored since a reading was refused as in the future. */
  refusing = false
  readonly #core: Core
  #seen = { total_ms: 0, readings: 0, rejects: 0 }
  #symptom: Symptom | undefined
  #until = 0

  constructor(core: Core) {
    this.#core = core
  }

  check(): Symptom | undefined {
    const { monitor, intake, rejects } = this.#core
    const [before, { total_ms }] = [this.#seen, monitor.clock]
    this.#seen = { total_ms, readings: intake.counts.readings, rejects: intake.counts.rejects }
    const step_ms = total_ms - before.total_ms
    if (step_ms !== 0) {
      const size = spoken(Math.round(Math.abs(step_ms) / SECOND_MS) * SECOND_MS)
      this.#symptom = {
        cause: `step at ${Date.now()}`,
        message: `The server's clock was set ${step_ms > 0 ? 'forward' : 'back'} by ${size}`,
      }
    }
    const mayRefuse = this.#symptom && total_ms < -MINUTE_MS && this.#seen.rejects > before.rejects
    const refused = Boolean(mayRefuse) && IN_FUTURE.test(rejects.list({ limit: 1 }).items[0]?.reason ?? '')
    if (step_ms !== 0 || refused) this.#until = performance.now() + SHOWN_MS
    if (performance.now() > this.#until) this.#symptom = undefined
    this.refusing = this.#symptom !== undefined && step_ms <= 0 && this.#seen.readings === before.readings && (refused || this.refusing)
    return this.#symptom
  }
}
