import type { Priority } from '../../rules/alarm.ts'
import type { RuleText } from '../../rules/rule.ts'
import { iso } from '../../rules/time.ts'
import type { Alarms } from '../monitor/alarms.ts'
import type { SystemFault } from './status.ts'

/** No asset can be called this, because of the slash. */
export const ASSET = 'system/hullwatch'

export interface Symptom {
  cause: string
  message: string
  priority?: Priority
}

interface Spell extends Symptom {
  at: number
  /** By the monotonic clock. */
  began: number
}

/** One part of the service and its alarm. A fault is held in memory until the store has taken it. */
export class Condition {
  readonly #rule: RuleText
  readonly #delay_ms: number
  #current: Spell | undefined
  #fault: Spell | undefined
  #unrecorded: Spell | undefined
  readonly #started = performance.now()

  constructor(rule: RuleText, delay_ms: number) {
    this.#rule = rule
    this.#delay_ms = delay_ms
  }

  get fault(): SystemFault | undefined {
    if (!this.#fault) return undefined
    const { id, title, priority: usual } = this.#rule
    const { message, at, priority = usual } = this.#fault
    return { rule: id, title, message, since: iso(at), grave: priority === 'critical' }
  }

  see(symptom: Symptom | undefined, delay_ms = this.#delay_ms): void {
    if (!symptom) {
      this.#current = this.#fault = undefined
      return
    }
    const { at, began } = this.#current?.cause === symptom.cause ? this.#current : { at: Date.now(), began: performance.now() }
    this.#current = { ...symptom, at, began }
    if (performance.now() - began < delay_ms) return
    this.#fault = this.#current
    // A lesser trouble must not take the place of a failure that is still to be recorded.
    if (!this.#unrecorded || this.#unrecorded.priority || !symptom.priority) this.#unrecorded = this.#fault
  }

  /** Throws if the store fails, and then does the same work on the next call. */
  record(alarms: Alarms): void {
    const target = { rule: this.#rule.id, asset: ASSET, run: null }
    if (this.#unrecorded) {
      const { cause, message, at, priority } = this.#unrecorded
      alarms.raise({ ...target, rule: this.#rule, causes: [cause], at, message, priority, restate: true })
      this.#unrecorded = undefined
    }
    // Just after a start, a fault from before it may not have shown itself again yet.
    if (this.#current === this.#fault && performance.now() - this.#started >= this.#delay_ms)
      alarms.clear(target, Date.now(), (cause) => cause !== this.#fault?.cause)
  }
}
