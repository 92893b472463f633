import { Refusal } from '../../rules/schemas/problems.ts'
import type { VesselState, VesselVerdict } from '../../rules/vessel/facts.ts'
import type { Database } from '../store/database.ts'
import type { PageQuery } from '../store/page.ts'
import type { VesselSummary } from './record.ts'

export interface VesselQuery extends PageQuery {
  /** Part of a number or a type, in any case. */
  search?: string
  number?: string
  type?: string
  mould?: string
  lot?: string
  welder?: string
  /** The days, in the yard's zone, between which its first run started. */
  from?: string
  to?: string
  state?: VesselState
  verdict?: VesselVerdict
  flagged?: boolean
}

export interface Row {
  id: string
  cursor: string
  stale: number
  summary: string | null
}

const UNSETTLED = '(stale <> 0 OR id IN (SELECT vessel FROM runs INDEXED BY runs_unsettled WHERE stale <> 0))'
/** The + keeps SQLite walking the list in its order, so that it can stop at the end of the page. */
const linked = (kind: string): string =>
  `+id IN (SELECT vessel FROM run_links JOIN vessel_runs USING (run) WHERE kind = '${kind}' AND subject = :${kind})`

/** Filters on what is always current. */
const SURE = { number: 'id = :number', mould: linked('mould'), lot: linked('lot'), welder: linked('welder') }
/** Filters on what a review works out. */
const JUDGED = {
  search: '(instr(lower(id), lower(:search)) OR instr(lower(type), lower(:search)))',
  type: 'type = :type',
  from: 'day >= :from',
  to: 'day <= :to',
  state: 'state = :state',
  verdict: 'verdict = :verdict',
  flagged: 'flagged = :flagged',
}

const clauses = (filters: Record<string, string>, query: VesselQuery): string =>
  Object.entries(filters)
    .filter(([name]) => query[name as keyof VesselQuery] !== undefined)
    .map(([, clause]) => clause)
    .join(' AND ') || 'TRUE'

const bound = (query: VesselQuery) => ({ ...query, flagged: Number(query.flagged) })

/** The table that lists are answered from. A row is stale (1) until its review, and stuck (2) if that threw. */
export class VesselIndex {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  row(id: string): Pick<Row, 'stale' | 'summary'> | undefined {
    return this.#db.sql<Row>('SELECT stale, summary FROM vessels WHERE id = ?').get(id)
  }

  /** Enters a vessel if it is new, and notes that its runs changed. */
  touch(id: string): void {
    const upsert = `INSERT INTO vessels (id, started_at, stale) SELECT vessel, min(started_at), 1 FROM vessel_runs WHERE vessel = ? GROUP BY vessel
      ON CONFLICT (id) DO UPDATE SET started_at = excluded.started_at`
    this.#db.sql(upsert).run(id)
    this.markStale([id])
  }

  /** For a vessel that may have no run of its own. */
  enter(id: string, started_at: number): void {
    this.#db.sql('INSERT OR IGNORE INTO vessels (id, started_at, stale) VALUES (?, ?, 1)').run(id, started_at)
    this.markStale([id])
  }

  markStale(ids: string[]): void {
    this.#db.sql('UPDATE vessels SET stale = 1 WHERE stale <> 1 AND id IN (SELECT value FROM json_each(?))').run(JSON.stringify(ids))
  }

  markStuck(id: string, reason: string): void {
    const held = "CASE WHEN state IN ('released', 'scrapped') THEN state ELSE 'on_hold' END"
    const update = `UPDATE vessels SET stale = 2, state = ${held}, verdict = 'incomplete',
      summary = json_set(coalesce(summary, json_object('id', id, 'flagged', json('false'))), '$.state', ${held}, '$.verdict', 'incomplete', '$.reasons', json_array(?)) WHERE id = ?`
    this.#db.sql(update).run(reason, id)
  }

  settle(summary: VesselSummary, day: string | null): void {
    const { id, type, state, verdict, flagged } = summary
    this.#db
      .sql('UPDATE vessels SET stale = 0, day = ?, type = ?, state = ?, verdict = ?, flagged = ?, summary = ? WHERE id = ?')
      .run(day, type, state, verdict, Number(flagged), JSON.stringify(summary), id)
  }

  remove(id: string): void {
    this.#db.sql('DELETE FROM vessels WHERE id = ?').run(id)
  }

  nextStale(): string | undefined {
    return this.#db.sql<Row>('SELECT id FROM vessels WHERE stale = 1 LIMIT 1').get()?.id
  }

  /** Newest first: the rows that match, and the stale ones that might. */
  candidates(query: VesselQuery): Row[] {
    const [, before, beforeId] = /^(\d+) (.*)$/s.exec(query.cursor ?? `${Number.MAX_SAFE_INTEGER} `) ?? []
    if (before === undefined) throw new Refusal('invalid', [{ path: 'cursor', message: 'must be the `next` of an earlier page' }])
    const select = `SELECT id, started_at || ' ' || id AS cursor, ${UNSETTLED} AS stale, summary FROM vessels
      WHERE (started_at, id) < (:before, :beforeId) AND ${clauses(SURE, query)} AND (${clauses(JUDGED, query)} OR ${UNSETTLED})
      ORDER BY started_at DESC, id DESC LIMIT :limit`
    return this.#db.sql<Row>(select).all({ ...bound(query), before: Number(before), beforeId })
  }

  /** The summary of a vessel that has just been reviewed, if it matches. */
  matching(id: string, query: VesselQuery): string | null {
    const select = `SELECT summary FROM vessels WHERE id = :id AND ${clauses(JUDGED, query)}`
    return this.#db.sql<Row>(select).get({ ...bound(query), id })?.summary ?? null
  }
}
