import type { Message } from '../../ingest/message.ts'
import type { Birth, Session, SparkplugMemory, Tracker } from '../../ingest/sparkplug/memory.ts'
import type { Address } from '../../ingest/sparkplug/topic.ts'
import type { Database } from './database.ts'

export const BIRTHS_PER_SOURCE = 20
export const MAX_UNBOUND_BIRTHS = 100
const MAX_CACHED = 200

/** Births outlive a restart, since a node does not send them again unasked. */
export class SparkplugNodes implements Tracker {
  readonly #db: Database
  readonly #cache = new Map<number, Birth>()
  readonly #forget = (): void => this.#cache.clear()

  /** For messages as they arrive. Use it inside their transaction. */
  readonly live: SparkplugMemory = { tracker: this, birthFor: (source, { actor }) => this.#find(source, actor, null) }
  readonly past: SparkplugMemory = { birthFor: (source, { actor, received_at }) => this.#find(source, actor, received_at) }

  constructor(db: Database) {
    this.#db = db
  }

  session(node: string): Session {
    return JSON.parse(this.#db.sql<{ session: string }>('SELECT session FROM sparkplug_sessions WHERE node = ?').get(node)?.session ?? '{}')
  }

  keep(node: string, session: Session): void {
    this.#db.sql('INSERT OR REPLACE INTO sparkplug_sessions VALUES (?, ?)').run(node, JSON.stringify(session))
  }

  begin(address: Address, { names, metrics }: Birth, { actor, received_at }: Message, bound: boolean): void {
    const db = this.#db
    db.afterRollback(this.#forget)
    this.end(address, received_at)
    const birth = JSON.stringify([[...names], [...metrics]])
    const insert = 'INSERT INTO sparkplug_births (source, node, sender, bound, born_at, birth) VALUES (?, ?, ?, ?, ?, ?)'
    db.sql(insert).run(address.source, address.node, actor, Number(bound), received_at, birth)
    const trim = (which: string) =>
      db.sql(`DELETE FROM sparkplug_births WHERE id IN (SELECT id FROM sparkplug_births WHERE ${which} ORDER BY id DESC LIMIT -1 OFFSET ?)`)
    trim('source = ?').run(address.source, BIRTHS_PER_SOURCE)
    if (!bound) trim('NOT bound').run(MAX_UNBOUND_BIRTHS)
  }

  end({ node, source }: Address, at: number): void {
    const sql = 'UPDATE sparkplug_births SET ended_at = @at WHERE node = @node AND ended_at IS NULL AND @source IN (source, node)'
    this.#db.sql(sql).run({ node, source, at })
  }

  /** With no time, the birth that is in force. */
  #find(source: string, sender: string, at: number | null): Birth | undefined {
    const sql = `SELECT id FROM sparkplug_births WHERE source = @source AND sender = @sender
      AND iif(@at IS NULL, ended_at IS NULL, @at BETWEEN born_at AND coalesce(ended_at, @at)) ORDER BY id DESC LIMIT 1`
    const row = this.#db.sql<{ id: number }>(sql).get({ source, sender, at })
    return row && (this.#cache.get(row.id) ?? this.#load(row.id))
  }

  #load(id: number): Birth {
    const row = this.#db.sql<{ birth: string }>('SELECT birth FROM sparkplug_births WHERE id = ?').get(id)
    const [names, metrics] = JSON.parse(row?.birth ?? '[]')
    const birth: Birth = { names: new Map(names), metrics: new Map(metrics) }
    if (this.#cache.size >= MAX_CACHED) this.#forget()
    this.#cache.set(id, birth)
    return birth
  }
}
