import { createHash } from 'node:crypto'
import { canonicalJson } from '../../rules/canonical.ts'
import type { Database } from './database.ts'

export interface Entry<Body = unknown> {
  seq: number
  /** When it was written, in epoch milliseconds. */
  at: number
  actor: string
  /** What sort of thing it records, such as `lot`, `event` or `verdict`. */
  kind: string
  /** The id of that thing; for an event or a verdict, the run's. */
  subject: string
  body: Body
  hash: string
}

export type StoredEntry = Entry<string>

/** The actor of whatever the service writes by itself. */
export const SYSTEM = 'hullwatch'

export const sha256 = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex')

/** The first entry's `previous` is the empty string. */
export function entryHash(previous: string, { seq, at, actor, kind, subject, body }: Omit<StoredEntry, 'hash'>): string {
  return sha256(JSON.stringify([previous, seq, at, actor, kind, subject, body]))
}

const parsed = <Body>(row: StoredEntry): Entry<Body> => ({ ...row, body: JSON.parse(row.body) })

/** The append-only record of who did what and when. Each entry's hash covers the one before. */
export class Ledger {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  append<Body>(actor: string, kind: string, subject: string, body: Body): Entry<Body> {
    return this.#db.transaction(() => {
      const head = this.head()
      const entry = { seq: head.seq + 1, at: Date.now(), actor, kind, subject, body: canonicalJson(body) }
      const hash = entryHash(head.hash, entry)
      this.#db.sql('INSERT INTO ledger VALUES (:seq, :at, :actor, :kind, :subject, :body, :hash)').run({ ...entry, hash })
      return { ...entry, body, hash }
    })
  }

  head(): { seq: number; hash: string } {
    return (
      this.#db.sql<{ seq: number; hash: string }>('SELECT seq, hash FROM ledger ORDER BY seq DESC LIMIT 1').get() ?? { seq: 0, hash: '' }
    )
  }

  /** Every entry about one subject, oldest first. */
  history<Body>(kind: string, subject: string): Entry<Body>[] {
    return this.#db
      .sql<StoredEntry>('SELECT * FROM ledger WHERE kind = ? AND subject = ? ORDER BY seq')
      .all(kind, subject)
      .map(parsed<Body>)
  }

  latest<Body>(kind: string, subject: string): Entry<Body> | undefined {
    const row = this.#db
      .sql<StoredEntry>('SELECT * FROM ledger WHERE kind = ? AND subject = ? ORDER BY seq DESC LIMIT 1')
      .get(kind, subject)
    return row && parsed(row)
  }

  /** The latest entry about each subject of a kind, in order of subject. */
  latestOfEach<Body>(kind: string): Entry<Body>[] {
    return this.#db
      .sql<StoredEntry>('SELECT * FROM ledger WHERE seq IN (SELECT max(seq) FROM ledger WHERE kind = ? GROUP BY subject) ORDER BY subject')
      .all(kind)
      .map(parsed<Body>)
  }

  /** Entries of some kinds that follow `seq`, oldest first. */
  after<Body>(seq: number, kinds: string[], limit: number): Entry<Body>[] {
    return this.#db
      .sql<StoredEntry>('SELECT * FROM ledger NOT INDEXED WHERE seq > ? AND kind IN (SELECT value FROM json_each(?)) ORDER BY seq LIMIT ?')
      .all(seq, JSON.stringify(kinds), limit)
      .map(parsed<Body>)
  }

  contains(kind: string, subject: string, body: unknown): boolean {
    return (
      this.#db.sql('SELECT 1 FROM ledger WHERE kind = ? AND subject = ? AND body = ?').get(kind, subject, canonicalJson(body)) !== undefined
    )
  }
}
