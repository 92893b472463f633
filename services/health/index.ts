import {
  LOW_DISK_MIB,
  SYSTEM_DELAY_S,
  systemBroker,
  systemClock,
  systemInflux,
  systemStore,
} from '../../rules/catalogue/standing/system.ts'
import { SECOND_MS } from '../../rules/time.ts'
import type { Context } from '../api/context.ts'
import { isStorageFailure } from '../store/database.ts'
import { ClockWatch } from './clock.ts'
import { Condition, type Symptom } from './condition.ts'
import { freeBytes, type SystemFault, type SystemStatus, storeBytes } from './status.ts'

const TICK_MS = 500
const DELAY_MS = SYSTEM_DELAY_S * SECOND_MS
const MIB = 1024 * 1024
/** A disk that hovers at the limit gives one alarm. */
const LOW_DISK_DEADBAND = 1.1

type Parts = Pick<Context, 'core' | 'transport' | 'influx'>

const failure = (problem: string | undefined): Symptom | undefined =>
  problem ? { cause: 'failed', message: problem.charAt(0).toUpperCase() + problem.slice(1) } : undefined

/** Watches the service's own parts, and keeps the `system.*` alarms. */
export class Health {
  faults: SystemFault[] = []
  readonly #parts: Parts
  readonly #clock: ClockWatch
  readonly #timer = setInterval(() => this.#tick(), TICK_MS).unref()
  readonly #conditions = {
    store: new Condition(systemStore, DELAY_MS),
    broker: new Condition(systemBroker, DELAY_MS),
    clock: new Condition(systemClock, 0),
    influx: new Condition(systemInflux, DELAY_MS),
  }

  constructor(parts: Parts) {
    this.#parts = parts
    this.#clock = new ClockWatch(parts.core)
  }

  status(): SystemStatus {
    const { core, transport, influx } = this.#parts
    const [{ folder }, forwarding] = [core.db, influx?.status()]
    return {
      broker: {
        embedded: transport.port !== undefined,
        problem: failure(transport.problem)?.message ?? null,
        messages: core.intake.counts.messages,
      },
      store: { problem: this.#storeSymptom()?.message ?? null, size_bytes: storeBytes(folder), free_bytes: freeBytes(folder) },
      influx: forwarding ? { ...forwarding, problem: forwarding.problem ?? null } : null,
      faults: this.faults,
    }
  }

  close(): void {
    clearInterval(this.#timer)
  }

  #storeSymptom(): Symptom | undefined {
    const { intake, db } = this.#parts.core
    if (intake.failure) return failure(intake.failure)
    const limit_mib = LOW_DISK_MIB * (this.#conditions.store.fault ? LOW_DISK_DEADBAND : 1)
    const free = freeBytes(db.folder)
    if (free === null || free >= limit_mib * MIB) return undefined
    return { cause: 'low', priority: 'medium', message: `The disk of ${db.folder} is nearly full` }
  }

  #tick(): void {
    const { core } = this.#parts
    try {
      this.#look()
      for (const condition of Object.values(this.#conditions)) condition.record(core.alarms)
    } catch (error) {
      if (!isStorageFailure(error)) core.log.error({ err: error }, 'The health of the service could not be checked')
    }
  }

  #look(): void {
    const { core, transport, influx } = this.#parts
    const { store, broker, clock, influx: forwarding } = this.#conditions
    // A failed commit is no blip: nothing is being judged, and no other alarm can say so.
    store.see(this.#storeSymptom(), core.intake.failure ? 0 : DELAY_MS)
    broker.see(failure(transport.problem))
    forwarding.see(failure(influx?.status().problem))
    clock.see(this.#clock.check())
    if (core.intake.failure || transport.problem || this.#clock.refusing) core.monitor.excuseSilence()
    const faults = Object.values(this.#conditions).flatMap(({ fault }) => fault ?? [])
    if (JSON.stringify(faults) === JSON.stringify(this.faults)) return
    this.faults = faults
    core.bus.emit('faults', faults)
  }
}
