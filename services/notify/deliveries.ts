import { randomUUID } from 'node:crypto'
import { DAY_MS, iso, MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import type { Database } from '../store/database.ts'
import { type Page, type PageQuery, pageOf } from '../store/page.ts'
import type { Channel, Lane } from './channels.ts'
import type { Outcome } from './outcome.ts'
import type { Delivery } from './schemas.ts'

const FIRST_RETRY_MS = 5 * SECOND_MS
const LONGEST_RETRY_MS = 5 * MINUTE_MS
const GIVE_UP_MS = DAY_MS
/** A message that the server turns down for what it is would otherwise hold up those behind it for a day. */
const ATTEMPTS_WHEN_REFUSED = 3
/** After this many messages within the window, a lane sends one digest a minute. */
const FLOOD = { messages: 5, windowMs: 10 * MINUTE_MS, digestMs: MINUTE_MS }
const LOG_ROWS = 10_000

export interface Row extends Lane, Pick<Delivery, 'channel_name' | 'subject' | 'state' | 'attempts' | 'detail'> {
  id: number
  uuid: string
  /** A JSON list of ids. */
  alarms: string
  created_at: number
  tried_at: number | null
  next_at: number | null
}

export const shown = ({ uuid, tried_at, next_at, ...row }: Row): Delivery => ({
  ...row,
  id: uuid,
  channel: String(row.channel),
  recipient: row.recipient || null,
  alarms: JSON.parse(row.alarms),
  created_at: iso(row.created_at),
  tried_at: tried_at === null ? null : iso(tried_at),
  next_at: next_at === null ? null : iso(next_at),
})

/** The outbox and the delivery log. */
export class Deliveries {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  /** A lane has one message under way at a time, which bounds the outbox and makes a digest of whatever gathers behind it. */
  isFree(lane: Lane, now: number): boolean {
    const ofLane = 'FROM deliveries WHERE channel = :channel AND recipient = :recipient AND after_min = :after_min'
    if (this.#db.sql(`SELECT 1 ${ofLane} AND state = 'pending'`).get(lane)) return false
    const recent = this.#db
      .sql<{ created_at: number }>(`SELECT created_at ${ofLane} AND alarms <> '[]' AND created_at BETWEEN :since AND :now ORDER BY id DESC`)
      .all({ ...lane, since: now - FLOOD.windowMs, now })
    return recent.length < FLOOD.messages || now - (recent[0]?.created_at ?? 0) >= FLOOD.digestMs
  }

  /** Queues a message. With an `outcome` it only logs one that is over, such as a test. */
  add(channel: Channel, message: Omit<Lane, 'channel'> & { alarms: string[]; subject: string; uuid?: string }, outcome?: Outcome): Row {
    const now = Date.now()
    const progress = outcome
      ? { state: outcome.ok ? 'sent' : 'failed', attempts: 1, detail: outcome.detail, tried_at: now, next_at: null }
      : { state: 'pending', attempts: 0, detail: null, tried_at: null, next_at: now }
    const about = { channel: channel.id, channel_name: channel.settings.name, alarms: JSON.stringify(message.alarms), created_at: now }
    return this.#db.transaction(() => {
      const row = this.#db
        .sql<Row>(
          `INSERT INTO deliveries VALUES (NULL, :uuid, :channel, :channel_name, :recipient, :after_min, :alarms, :subject,
           :state, :attempts, :detail, :created_at, :tried_at, :next_at) RETURNING *`,
        )
        .get({ uuid: randomUUID(), ...message, ...about, ...progress }) as Row
      this.#db.sql("DELETE FROM deliveries WHERE id <= ? AND state <> 'pending'").run(row.id - LOG_ROWS)
      return row
    })
  }

  /** One that is due further ahead than any retry was queued before the clock was set back. */
  nextDue(channel: number, now: number): Row | undefined {
    return this.#db
      .sql<Row>("SELECT * FROM deliveries WHERE channel = ? AND state = 'pending' AND (next_at <= ? OR next_at > ?) ORDER BY next_at, id")
      .get(channel, now, now + LONGEST_RETRY_MS)
  }

  record(row: Row, { ok, refused, detail }: Outcome): void {
    const now = Date.now()
    const attempts = row.attempts + 1
    const hopeless = attempts >= ATTEMPTS_WHEN_REFUSED && (refused || now - row.created_at >= GIVE_UP_MS)
    const state = ok ? 'sent' : hopeless ? 'failed' : 'pending'
    const next_at = state === 'pending' ? now + Math.min(FIRST_RETRY_MS * 2 ** row.attempts, LONGEST_RETRY_MS) : null
    this.#db
      .sql("UPDATE deliveries SET state = ?, attempts = ?, detail = ?, tried_at = ?, next_at = ? WHERE id = ? AND (state = 'pending' OR ?)")
      .run(state, attempts, detail, now, next_at, row.id, Number(ok))
  }

  cancel(id: number, why: string): void {
    this.#db.sql("UPDATE deliveries SET state = 'cancelled', detail = ?, next_at = NULL WHERE id = ?").run(why, id)
  }

  /** After a change to a channel: what is still wanted is tried again at once, since the change may be the cure. */
  keepOnly(channel: number, recipients: string[]): void {
    for (const row of this.#db.sql<Row>("SELECT * FROM deliveries WHERE channel = ? AND state = 'pending'").all(channel)) {
      if (recipients.includes(row.recipient)) this.#db.sql('UPDATE deliveries SET next_at = ? WHERE id = ?').run(Date.now(), row.id)
      else this.cancel(row.id, 'The channel or the recipient was removed or switched off')
    }
  }

  lastOf(channel: number): Delivery | null {
    const row = this.#db
      .sql<Row>(
        `SELECT * FROM deliveries WHERE channel = ? AND attempts > 0 AND state <> 'cancelled'
         ORDER BY state = 'pending' DESC, tried_at DESC, id DESC LIMIT 1`,
      )
      .get(channel)
    return row ? shown(row) : null
  }

  /** Newest first. */
  list({ cursor, limit }: PageQuery): Page<Delivery> {
    const rows = this.#db
      .sql<Row>('SELECT * FROM deliveries WHERE id < ? ORDER BY id DESC LIMIT ?')
      .all(Number(cursor ?? Number.MAX_SAFE_INTEGER), limit + 1)
    const { items, next } = pageOf(rows, limit, ({ id }) => String(id))
    return { items: items.map(shown), next }
  }
}
