import type { Reject } from '../../ingest/message.ts'
import { iso } from '../../rules/time.ts'
import type { Database } from './database.ts'
import { type Page, type PageQuery, pageOf } from './page.ts'

export const MAX_REJECTS = 100_000

export interface StoredReject {
  id: number
  topic: string
  reason: string
  payload: string
  received_at: string
}

interface Row extends Omit<StoredReject, 'payload' | 'received_at'> {
  payload: Buffer
  received_at: number
}

/** Input that was not understood: the newest are kept whole, and the rest are counted. */
export class Rejects {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  add({ topic, reason, payload }: Reject, receivedAt: number): void {
    const { lastInsertRowid } = this.#db
      .sql('INSERT INTO rejects (received_at, topic, reason, payload) VALUES (?, ?, ?, ?)')
      .run(receivedAt, topic, reason, Buffer.from(payload))
    this.#db.sql('DELETE FROM rejects WHERE id <= ?').run(Number(lastInsertRowid) - MAX_REJECTS)
  }

  /** Newest first. */
  list({ cursor, limit }: PageQuery): Page<StoredReject> {
    const rows = this.#db
      .sql<Row>('SELECT * FROM rejects WHERE id < ? ORDER BY id DESC LIMIT ?')
      .all(Number(cursor ?? Number.MAX_SAFE_INTEGER), limit + 1)
    const items = rows.map((row) => ({ ...row, payload: row.payload.toString(), received_at: iso(row.received_at) }))
    return pageOf(items, limit, ({ id }) => String(id))
  }

  /** How many there have ever been, and how many of those were dropped to keep the newest. */
  counts(): { total: number; dropped: number } {
    const total = this.#db.sql<{ seq: number }>("SELECT seq FROM sqlite_sequence WHERE name = 'rejects'").get()?.seq ?? 0
    return { total, dropped: Math.max(0, total - MAX_REJECTS) }
  }
}
