import type { Logger } from 'pino'
import type { Alarm } from '../rules/alarm.ts'
import type { RunSummary } from '../rules/finding.ts'
import type { Reading } from '../rules/reading.ts'
import type { SystemFault } from './health/status.ts'
import type { VesselSummary } from './vessels/record.ts'

/** Each is announced only once it is on disk. */
export interface BusEvents {
  /** The new readings of one commit; repeats are left out. */
  readings: Reading[]
  alarm: Alarm
  run: RunSummary
  /** A vessel's standing changed, or something was entered in its record. */
  vessel: VesselSummary
  /** The yard's registers or settings changed. */
  yard: undefined
  /** All that is now wrong with the service itself. This alone does not wait for the disk, which may be what is wrong. */
  faults: SystemFault[]
}

type Listener<Name extends keyof BusEvents> = (payload: BusEvents[Name]) => void

/** Carries news from the store to whoever passes it on. One listener's error hurts no other. */
export class Bus {
  readonly #listeners = new Map<keyof BusEvents, Set<Listener<never>>>()
  readonly #log: Logger

  constructor(log: Logger) {
    this.#log = log
  }

  /** Returns the function that stops listening. */
  on<Name extends keyof BusEvents>(name: Name, listener: Listener<Name>): () => void {
    const listeners = this.#listeners.get(name) ?? new Set()
    this.#listeners.set(name, listeners.add(listener))
    return () => listeners.delete(listener)
  }

  emit<Name extends keyof BusEvents>(name: Name, payload: BusEvents[Name]): void {
    for (const listener of (this.#listeners.get(name) ?? []) as Set<Listener<Name>>) {
      try {
        listener(payload)
      } catch (error) {
        this.#log.error({ err: error, event: name }, 'A listener failed')
      }
    }
  }
}
