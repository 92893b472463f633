import type { Logger } from 'pino'
import { decode } from '../../ingest/decode.ts'
import { type Decoded, type Message, nothingDecoded, type Sink, type YardView } from '../../ingest/message.ts'
import { LATE_AFTER_MS, type Reading } from '../../rules/reading.ts'
import { iso } from '../../rules/time.ts'
import type { Bus } from '../bus.ts'
import type { StepTags } from '../steps/index.ts'
import { type Database, isStorageFailure } from '../store/database.ts'
import { MAX_SERIES, type Readings } from '../store/readings.ts'
import type { Rejects } from '../store/rejects.ts'
import { SparkplugNodes } from '../store/sparkplug.ts'
import type { Yard } from '../store/yard.ts'
import type { Monitor } from './monitor.ts'
import { Pacer } from './pacer.ts'
import type { Runs } from './runs.ts'

/** A commit takes no more than this, so that one flood cannot hold up the alarms behind it. */
const MAX_COMMIT_BYTES = 512 * 1024
const RETRY_MS = 1000
const NOTICE_EVERY_MS = 10 * 60_000

/** What became of some input. */
export interface Receipt {
  /** The readings that were new. */
  stored: Reading[]
  events: number
  /** Readings and events that were already there. */
  duplicates: number
  rejects: number
}

interface Parts {
  site: string
  db: Database
  bus: Bus
  log: Logger
  yard: Yard
  readings: Readings
  rejects: Rejects
  runs: Runs
  monitor: Monitor
  steps: StepTags
}

interface Input {
  decoded: Decoded
  actor: string
  received_at: number
  /** What it was decoded from, which lets its rejects be replayed. */
  message?: Message
}

interface Waiting {
  message: Message
  stored: () => void
}

/** The one way in. Messages that arrive together share one commit, with the alarms that they raise, and are acknowledged after it. */
export class Intake {
  /** Why commits are failing, for the health check. */
  failure: string | undefined
  readonly counts = { messages: 0, readings: 0, events: 0, duplicates: 0, rejects: 0 }
  /** Publishes what a device must be told, such as a request for a Sparkplug birth. */
  reply: ((topic: string, payload: Buffer) => void) | undefined
  readonly #parts: Parts
  readonly #nodes: SparkplugNodes
  #waiting: Waiting[] = []
  #noticed = { since: 0, topics: new Set<string>() }
  readonly #pacer = new Pacer(() => this.#flush())
  #closed = false

  constructor(parts: Parts) {
    this.#parts = parts
    this.#nodes = new SparkplugNodes(parts.db)
  }

  readonly sink: Sink = (message, stored) => {
    this.#waiting.push({ message, stored })
    this.#pacer.arrived()
  }

  /** Commits what is waiting without gathering more. */
  hurry(): void {
    this.#pacer.soon()
  }

  /** The yard as decoding sees it now. */
  view(): YardView {
    const { site, yard } = this.#parts
    return {
      site,
      timezone: yard.timezone,
      asset: (id) => yard.assets.get(id),
      bindingsFor: yard.directory.bindingsFor,
      sparkplug: this.#nodes.past,
    }
  }

  /** For forms and files. Unlike a message, it fails at once if the disk does: its sender is there to be told. */
  async submit(decoded: Decoded, actor: string): Promise<Receipt> {
    return this.commit([{ decoded, actor, received_at: Date.now() }])
  }

  /** Joins the caller's transaction, if there is one. */
  commit(inputs: Input[]): Receipt {
    const { db, bus, monitor } = this.#parts
    return db.transaction(() => {
      const receipt = this.#store(inputs)
      db.afterCommit(() => {
        const now = Date.now()
        this.counts.readings += receipt.stored.length
        for (const name of ['events', 'duplicates', 'rejects'] as const) this.counts[name] += receipt[name]
        for (const { decoded, received_at } of inputs) {
          // A message replayed from the rejects says nothing of where its device is now.
          if (now - received_at > LATE_AFTER_MS) continue
          monitor.absences.take(decoded, now, now - LATE_AFTER_MS)
          for (const { topic, payload } of decoded.replies) this.reply?.(topic, payload)
        }
        const current = receipt.stored.filter(({ historical }) => !historical)
        if (current.length > 0) bus.emit('readings', current)
      })
      return receipt
    })
  }

  /** Whatever still waits was never acknowledged, so its sender will send it again. */
  close(): void {
    this.#closed = true
  }

  #store(inputs: Input[]): Receipt {
    const { site, readings, rejects, runs, monitor, steps } = this.#parts
    const now = Date.now()
    const [values, events]: [Reading[], Parameters<Runs['record']>[0]] = [[], []]
    let [rejected, stepped] = [0, 0]
    for (const { decoded, actor, received_at, message } of inputs) {
      for (const reading of decoded.readings) values.push(reading)
      for (const event of decoded.events) events.push({ event, actor })
      for (const reject of decoded.rejects) {
        if (!reject.notice) rejects.add(reject, received_at, message)
        else if (this.#isNews(reject.topic, now)) rejects.add(reject, received_at)
      }
      rejected += decoded.rejects.length
      stepped += steps.take(decoded.tags, actor).length
    }
    // Events go first, so that a reading meets the phase that began in the same commit.
    const fresh = events.length > 0 ? runs.record(events) : 0
    const { stored, refused } = readings.append(values, now)
    monitor.readings(stored, now)
    for (const { decoded } of inputs) for (const fault of decoded.faults) monitor.fault(fault, now)
    for (const { asset, sensor, quantity, ts, value } of refused) {
      const payload = JSON.stringify({ ts: iso(ts), sensor, [quantity]: value })
      rejects.add(
        { topic: `hullwatch/${site}/${asset}/readings`, reason: `This site has reached its limit of ${MAX_SERIES} series`, payload },
        now,
      )
    }
    return {
      stored,
      events: fresh + stepped,
      duplicates: values.length - stored.length - refused.length + events.length - fresh,
      rejects: rejected + refused.length,
    }
  }

  /** A notice is kept once in a while for each topic, so that it cannot push real rejects out. */
  #isNews(topic: string, now: number): boolean {
    if (now - this.#noticed.since > NOTICE_EVERY_MS) this.#noticed = { since: now, topics: new Set() }
    return !this.#noticed.topics.has(topic) && Boolean(this.#noticed.topics.add(topic))
  }

  #flush(): void {
    if (this.#closed) return
    let bytes = 0
    const over = this.#waiting.findIndex(({ message }) => {
      bytes += message.payload.length
      return bytes > MAX_COMMIT_BYTES
    })
    const batch = this.#waiting.slice(0, over === -1 ? undefined : Math.max(over, 1))
    try {
      this.#commitMessages(batch.map(({ message }) => message))
    } catch (error) {
      this.#fail(error)
      return
    }
    if (this.failure) this.#parts.log.info('The store accepts data again')
    this.failure = undefined
    this.#waiting = this.#waiting.slice(batch.length)
    this.counts.messages += batch.length
    for (const { stored } of batch) stored()
    if (this.#waiting.length > 0) this.#pacer.soon()
  }

  /** A message that trips a fault of ours is found by halving, and kept in the rejects, so that it blocks no other. */
  #commitMessages(messages: Message[]): void {
    const { db, log } = this.#parts
    const directory = { ...this.view(), sparkplug: this.#nodes.live }
    try {
      // Decoding moves Sparkplug sessions on, and a failed commit must take that back.
      db.transaction(() =>
        this.commit(
          messages.map((message) => ({
            decoded: decode(message, directory),
            actor: message.actor,
            received_at: message.received_at,
            message,
          })),
        ),
      )
    } catch (error) {
      const [message] = messages
      if (isStorageFailure(error) || !message) throw error
      if (messages.length > 1) {
        for (const half of [messages.slice(0, messages.length >> 1), messages.slice(messages.length >> 1)]) this.#commitMessages(half)
        return
      }
      log.error({ err: error, topic: message.topic }, 'A message could not be handled')
      const reject = { topic: message.topic, payload: message.payload, reason: `Hullwatch failed on this message: ${String(error)}` }
      this.commit([{ ...message, message, decoded: { ...nothingDecoded(), rejects: [reject] } }])
    }
  }

  #fail(error: unknown): void {
    const full = isStorageFailure(error) && error.code === 'SQLITE_FULL'
    const cause = full ? 'The disk is full' : `The disk is full or failing (${error instanceof Error ? error.message : String(error)})`
    const failure = `${cause}: messages are not acknowledged until ${this.#parts.db.folder} can be written again`
    if (failure !== this.failure) this.#parts.log.error({ err: error }, failure)
    this.failure = failure
    this.#pacer.after(RETRY_MS)
  }
}
