import { randomUUID } from 'node:crypto'
import { type Alarm, wantsAttention } from '../../rules/alarm.ts'
import { SECOND_MS } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import type { Page, PageQuery } from '../store/page.ts'
import { type Channel, Channels, recipientsOf } from './channels.ts'
import { Deliveries, type Row, shown } from './deliveries.ts'
import { alarmMessage, type Message, testMessage } from './message.ts'
import { MAX_NOTICES, Notices } from './notices.ts'
import type { Outcome } from './outcome.ts'
import type { ChannelInput, Delivery, ShownChannel, TestResult } from './schemas.ts'
import { send } from './send.ts'

const DIGEST_ALARMS = 200
const PACE = { tickMs: SECOND_MS, timeoutMs: 20 * SECOND_MS }

/** Tells people and other systems of alarms. It works from the ledger on a timer of its own, so ingest never waits for it. */
export class Notifier {
  readonly #core: Core
  readonly #channels: Channels
  readonly #notices: Notices
  readonly #deliveries: Deliveries
  readonly #timeoutMs: number
  readonly #timer: NodeJS.Timeout
  readonly #attempts = new Set<AbortController>()
  /** By channel: each talks to its server over one connection at a time. */
  readonly #senders = new Map<number, Promise<void>>()
  #closed = false

  constructor(core: Core, { tickMs, timeoutMs }: typeof PACE) {
    this.#core = core
    this.#channels = new Channels(core)
    this.#notices = new Notices(core)
    this.#deliveries = new Deliveries(core.db)
    this.#timeoutMs = timeoutMs
    this.#timer = setInterval(() => this.#tick(), tickMs).unref()
  }

  channels(): ShownChannel[] {
    return this.#channels.all().map((channel) => this.#shown(channel))
  }

  /** Adds a channel, or with an `id` changes one. */
  save(input: ChannelInput, actor: string, id?: string): ShownChannel {
    // Alarms so far go by the channels as they were.
    while (this.#follow(this.#channels.all()));
    return this.#core.db.transaction(() => {
      const channel = this.#channels.save(input, actor, id === undefined ? undefined : this.#channels.get(id))
      this.#keepOnly(channel, input.enabled ? recipientsOf(channel) : [])
      return this.#shown(channel)
    })
  }

  remove(id: string, actor: string): void {
    this.#core.db.transaction(() => {
      const channel = this.#channels.get(id)
      this.#channels.remove(channel, actor)
      this.#keepOnly(channel, [])
    })
  }

  /** Sends a real message to the recipients of every step, once, and says what came of each. */
  async test(id: string, actor: string): Promise<TestResult> {
    const channel = this.#channels.get(id)
    const deadline = performance.now() + this.#timeoutMs
    const deliveries: Delivery[] = []
    for (const recipient of recipientsOf(channel)) {
      const message = testMessage(this.#core, randomUUID(), channel.settings.name, actor)
      const late = deliveries.length > 0 && performance.now() >= deadline
      const outcome = late ? { ok: false, detail: 'Not tried: the test ran out of time' } : await this.#send(channel, recipient, message)
      if (this.#closed) return { ok: false, deliveries }
      const logged = { recipient, after_min: 0, alarms: [], subject: message.subject, uuid: message.id }
      deliveries.push(shown(this.#deliveries.add(channel, logged, outcome)))
    }
    return { ok: deliveries.every(({ state }) => state === 'sent'), deliveries }
  }

  log(query: PageQuery): Page<Delivery> {
    return this.#deliveries.list(query)
  }

  /** A message that is cut off stays in the outbox. */
  async close(): Promise<void> {
    this.#closed = true
    clearInterval(this.#timer)
    for (const attempt of this.#attempts) attempt.abort('The service stopped')
    await Promise.all(this.#senders.values())
  }

  #shown({ id, settings }: Channel): ShownChannel {
    return { ...settings, id: String(id), last: this.#deliveries.lastOf(id) }
  }

  #keepOnly({ id }: Channel, recipients: string[]): void {
    this.#notices.keepOnly(id, recipients)
    this.#deliveries.keepOnly(id, recipients)
  }

  readonly #complain = (error: unknown): void => this.#core.log.error({ err: error }, 'Notifications are held up')

  #tick(): void {
    if (this.#closed) return
    try {
      const channels = this.#channels.all()
      // Nothing is sent from half a backlog: the rest may hold the acknowledgement.
      if (this.#follow(channels)) return void setImmediate(() => this.#tick())
      this.#bundle(channels)
      for (const { id } of channels.filter((channel) => !this.#senders.has(channel.id))) {
        const sender = this.#drain(id).catch(this.#complain)
        this.#senders.set(
          id,
          sender.finally(() => this.#senders.delete(id)),
        )
      }
    } catch (error) {
      this.#complain(error)
    }
  }

  #follow(channels: Channel[]): boolean {
    return this.#notices.follow(channels, (channel, count) => {
      const detail = `More than ${MAX_NOTICES} were waiting. The alarm journal has them all`
      this.#deliveries.add(channel, { recipient: '', after_min: 0, alarms: [], subject: `${count} notices dropped` }, { ok: false, detail })
    })
  }

  /** Turns each free lane's due notices into one message. */
  #bundle(channels: Channel[]): void {
    const now = Date.now()
    const lanes = this.#notices.dueLanes(now).filter((lane) => this.#deliveries.isFree(lane, now))
    if (lanes.length === 0) return
    this.#core.db.transaction(() => {
      for (const lane of lanes) {
        const alarms = this.#notices.collect(lane, now, DIGEST_ALARMS)
        const channel = channels.find(({ id }) => id === lane.channel)
        const message = this.#compose(randomUUID(), alarms, lane.after_min)
        if (channel && message) this.#deliveries.add(channel, { ...lane, alarms, subject: message.subject, uuid: message.id })
      }
    })
  }

  /** From the alarms as they stand now. An escalation leaves out those that have been answered meanwhile. */
  #compose(id: string, alarms: string[], after_min: number): Message | undefined {
    const [first, ...rest] = alarms
      .flatMap((alarm) => this.#core.ledger.latest<Alarm>('alarm', alarm)?.body ?? [])
      .filter((alarm) => after_min === 0 || wantsAttention(alarm))
    return first && alarmMessage(this.#core, id, [first, ...rest], after_min)
  }

  async #drain(channel: number): Promise<void> {
    while (!this.#closed) {
      const row = this.#deliveries.nextDue(channel, Date.now())
      if (!row) return
      await this.#deliver(row)
    }
  }

  async #deliver(row: Row): Promise<void> {
    const message = this.#compose(row.uuid, JSON.parse(row.alarms), row.after_min)
    if (!message) return this.#deliveries.cancel(row.id, 'Acknowledged or shelved before it could be sent')
    const channel = this.#channels.get(String(row.channel))
    const outcome = await this.#send(channel, row.recipient, message)
    if (this.#closed && !outcome.ok) return
    this.#deliveries.record(row, outcome)
    if (!outcome.ok) this.#core.log.warn({ channel: channel.settings.name, detail: outcome.detail }, 'A notification was not delivered')
  }

  #send(channel: Channel, recipient: string, message: Message): Promise<Outcome> {
    const attempt = new AbortController()
    this.#attempts.add(attempt)
    return send(channel, recipient, message, { attempt, timeoutMs: this.#timeoutMs }).finally(() => this.#attempts.delete(attempt))
  }
}

export const startNotifier = (core: Core, pace = PACE): Notifier => new Notifier(core, pace)
