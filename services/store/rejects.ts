import { isUtf8 } from 'node:buffer'
import { MAX_MESSAGE_BYTES, type Message, type Reject } from '../../ingest/message.ts'
import { iso } from '../../rules/time.ts'
import type { Database } from './database.ts'
import type { Page, PageQuery } from './page.ts'

export const MAX_REJECTS = 100_000
export const MAX_REJECT_BYTES = 128 * 1024 * 1024

/** A payload can be 1 MiB, so a page ends early rather than hold up ingest while hundreds of those are read and sent. */
const PAGE_BYTES = 4_000_000

export interface ShownPayload {
  payload: string
  encoding: 'text' | 'hex'
}

export interface StoredReject extends ShownPayload {
  id: number
  topic: string
  reason: string
  received_at: string
  sender: string | null
  retained: boolean
  replayable: boolean
  replayed: { by: string; at: string } | null
}

export interface RejectFilter {
  id?: number
  topic?: string
  /** Part of the topic or the reason. */
  search?: string
  state?: 'waiting' | 'replayed' | 'all'
}

/** A message as it came, under the id of its reject. */
export interface KeptMessage {
  id: number
  message: Message
}

interface Row {
  id: number
  topic: string
  reason: string
  payload: Buffer
  received_at: number
  sender: string | null
  retained: number
  replayed_at: number | null
  replayed_by: string | null
}

const isUnbound = (reason: string): boolean => /^unknown (topic|asset)/.test(reason)

/** Text stays text. Anything else is given in hex, which loses no byte. */
export function shownPayload(bytes: Buffer): ShownPayload {
  const text = isUtf8(bytes) ? bytes.toString() : undefined
  return text === undefined || /[^\P{Cc}\t\n\r]/u.test(text)
    ? { payload: bytes.toString('hex'), encoding: 'hex' }
    : { payload: text, encoding: 'text' }
}

const rejectOf = ({ payload, received_at, retained, replayed_at, replayed_by, id, topic, reason, sender }: Row): StoredReject => ({
  id,
  topic,
  reason,
  ...shownPayload(payload),
  received_at: iso(received_at),
  sender,
  retained: retained === 1,
  replayable: sender !== null && replayed_at === null,
  replayed: replayed_at === null ? null : { by: replayed_by ?? '', at: iso(replayed_at) },
})

const messageOf = ({ topic, payload, retained, received_at, sender }: Row): Message => ({
  topic,
  payload,
  retained: retained === 1,
  received_at,
  actor: sender ?? '',
})

function conditions({ id, topic, search, state = 'waiting' }: RejectFilter): string {
  return [
    id !== undefined && 'id = @id',
    topic !== undefined && 'topic = @topic',
    search && '(instr(lower(topic), lower(@search)) OR instr(lower(reason), lower(@search)))',
    { waiting: 'replayed_at IS NULL', replayed: 'replayed_at IS NOT NULL', all: 'TRUE' }[state],
  ]
    .filter(Boolean)
    .join(' AND ')
}

/** Input that was not understood: the newest are kept whole, and the rest are counted. */
export class Rejects {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  /** With the message that it came from it can be replayed, unless that was forbidden or is not kept whole. */
  add({ topic, reason, payload }: Reject, receivedAt: number, from?: Message): void {
    const sender = from && !from.forbidden && from.payload.length <= MAX_MESSAGE_BYTES ? from.actor : null
    const { lastInsertRowid } = this.#db
      .sql('INSERT INTO rejects (received_at, topic, reason, payload, sender, retained, unbound) VALUES (?, ?, ?, ?, ?, ?, ?)')
      .run(receivedAt, topic, reason, Buffer.from(payload), sender, from?.retained ? 1 : 0, sender !== null && isUnbound(reason) ? 1 : 0)
    this.#db.sql('DELETE FROM rejects WHERE id <= ?').run(Number(lastInsertRowid) - MAX_REJECTS)
    while (this.#kept().bytes > MAX_REJECT_BYTES) this.#db.sql('DELETE FROM rejects WHERE id = (SELECT min(id) FROM rejects)').run()
  }

  /** Newest first. */
  list({ cursor, limit, ...filter }: PageQuery & RejectFilter): Page<StoredReject> {
    const sql = `SELECT * FROM rejects WHERE id < @before AND ${conditions(filter)} ORDER BY id DESC`
    const { rows, more } = this.#take(sql, { ...filter, before: Number(cursor ?? Number.MAX_SAFE_INTEGER) }, limit, PAGE_BYTES)
    return { items: rows.map(rejectOf), next: more ? String(rows.at(-1)?.id) : null }
  }

  /** The oldest that can be replayed after one id, up to a number and a size. */
  replayable(filter: Pick<RejectFilter, 'id' | 'topic'>, after: number, limit: number, bytes: number): KeptMessage[] {
    const sql = `SELECT * FROM rejects WHERE id > @after AND sender IS NOT NULL AND ${conditions(filter)} ORDER BY id`
    return this.#take(sql, { ...filter, after }, limit, bytes).rows.map((row) => ({ id: row.id, message: messageOf(row) }))
  }

  /** The newest message on a topic that is kept whole, replayed or not. */
  lastOn(topic: string): Message | undefined {
    const row = this.#db.sql<Row>('SELECT * FROM rejects WHERE topic = ? AND sender IS NOT NULL ORDER BY id DESC LIMIT 1').get(topic)
    return row && messageOf(row)
  }

  /** The topics whose messages wait for a binding or an asset, the one last heard first. */
  unbound({ cursor, limit, search = '' }: PageQuery & { search?: string }): Page<KeptMessage & { count: number }> {
    const sql = `SELECT rejects.*, count FROM unbound_topics AS topics CROSS JOIN rejects ON id = last_id
      WHERE last_id < @before AND instr(lower(topics.topic), lower(@search)) ORDER BY last_id DESC`
    const values = { search, before: Number(cursor ?? Number.MAX_SAFE_INTEGER) }
    const { rows, more } = this.#take<Row & { count: number }>(sql, values, limit, MAX_MESSAGE_BYTES)
    const items = rows.map((row) => ({ id: row.id, count: row.count, message: messageOf(row) }))
    return { items, next: more ? String(rows.at(-1)?.id) : null }
  }

  markReplayed(id: number, by: string, at: number): void {
    this.#db.sql('UPDATE rejects SET unbound = 0, replayed_by = ?, replayed_at = ? WHERE id = ?').run(by, at, id)
  }

  /** For one that was replayed and is still not understood. */
  reword(id: number, reason: string): void {
    this.#db
      .sql('UPDATE rejects SET reason = @reason, unbound = @unbound WHERE id = @id AND reason != @reason')
      .run({ id, reason, unbound: isUnbound(reason) ? 1 : 0 })
  }

  /** How many there have ever been, and how many of those were dropped to keep the newest. */
  counts(): { total: number; dropped: number } {
    const total = this.#db.sql<{ seq: number }>("SELECT seq FROM sqlite_sequence WHERE name = 'rejects'").get()?.seq ?? 0
    return { total, dropped: total - this.#kept().count }
  }

  #kept(): { count: number; bytes: number } {
    return this.#db.sql<{ count: number; bytes: number }>('SELECT * FROM rejects_kept').get() ?? { count: 0, bytes: 0 }
  }

  #take<Found extends Row = Row>(sql: string, values: object, limit: number, maxBytes: number): { rows: Found[]; more: boolean } {
    const rows: Found[] = []
    let bytes = 0
    for (const row of this.#db.sql<Found>(sql).iterate(values)) {
      if (rows.length === limit || bytes >= maxBytes) return { rows, more: true }
      rows.push(row)
      bytes += row.payload.length
    }
    return { rows, more: false }
  }
}
