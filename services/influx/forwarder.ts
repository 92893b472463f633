import { setTimeout as sleep } from 'node:timers/promises'
import { HttpError } from '@influxdata/influxdb-client'
import type { Logger } from 'pino'
import type { Connection } from './connection.ts'
import { describeFailure, writeAround } from './failures.ts'
import type { Outbox } from './outbox.ts'

/** Readings gather for this long, so that a trickle costs few requests and few cursor writes. */
const GATHER_MS = 250
const MAX_BACKOFF_MS = 10_000
const MAX_RETRY_AFTER_MS = 5 * 60_000
const CLOSING_GRACE_MS = 2000

/** Sends the outbox to InfluxDB, one batch at a time. Ingest never waits for it. */
export class Forwarder {
  /** Why nothing is getting through, while that is so. */
  problem: string | undefined
  readonly #outbox: Outbox
  readonly #connection: Connection
  readonly #log: Logger
  readonly #closing = new AbortController()
  readonly #running: Promise<void>
  #failures = 0

  constructor(outbox: Outbox, connection: Connection, log: Logger) {
    this.#outbox = outbox
    this.#connection = connection
    this.#log = log
    this.#running = this.#run()
  }

  /** Sends what it can in a short while. The rest waits for the next start. */
  async close(): Promise<void> {
    this.#closing.abort()
    const deadline = setTimeout(() => this.#connection.close(), this.problem ? 0 : CLOSING_GRACE_MS)
    await this.#running
    clearTimeout(deadline)
    this.#connection.close()
  }

  async #run(): Promise<void> {
    const { signal } = this.#closing
    for (;;) {
      const closing = signal.aborted
      try {
        const more = await this.#sendBatch()
        if (closing && !more) return
        if (!more) await this.#pause(GATHER_MS)
      } catch (error) {
        if (signal.aborted) return
        await this.#pause(this.#failed(error))
      }
    }
  }

  async #sendBatch(): Promise<boolean> {
    await this.#connection.connect()
    const batch = this.#outbox.next()
    const refused = batch.lines.length > 0 ? await writeAround(this.#connection, batch.lines) : []
    this.#outbox.confirm(batch, refused)
    if (refused[0])
      this.#log.warn({ points: refused.length, reason: refused[0].reason }, 'InfluxDB refused points; they are in the rejects')
    if (this.problem) this.#log.info('Forwarding to InfluxDB again')
    this.problem = undefined
    this.#failures = 0
    return batch.more
  }

  /** Returns how long to wait. */
  #failed(error: unknown): number {
    const problem = `Cannot forward to InfluxDB at ${this.#connection.url}: ${describeFailure(error)}`
    if (problem !== this.problem) this.#log.warn(problem)
    this.problem = problem
    this.#connection.reset()
    // The jitter keeps many sites from returning to a central server all at once.
    const backoffMs = Math.min(MAX_BACKOFF_MS, GATHER_MS * 2 ** this.#failures++) * (0.5 + Math.random() / 2)
    const askedMs = error instanceof HttpError ? error.retryAfter() * 1000 : 0
    return Math.max(backoffMs, Math.min(askedMs || 0, MAX_RETRY_AFTER_MS))
  }

  /** Closing cuts it short. */
  async #pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.#closing.signal }).catch(() => undefined)
  }
}
