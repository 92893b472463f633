import { vesselsLeft } from '../../rules/amendment.ts'
import type { RunSummary, Verdict } from '../../rules/finding.ts'
import { evidenceWindows, planRun } from '../../rules/plan.ts'
import type { Window } from '../../rules/reading.ts'
import { describeRun, type Run } from '../../rules/run.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Database } from '../store/database.ts'
import { type Page, type PageQuery, pageOf } from '../store/page.ts'

export interface RunQuery extends PageQuery {
  asset?: string
  /** Also finds a run whose id was used again for this vessel. */
  vessel?: string
  verdict?: Verdict
  open?: boolean
  /** Names no vessel, and was not aborted. */
  unassigned?: boolean
  process?: RunSummary['process']
  recipe?: string
  /** Part of a run's id or of its vessel's. */
  search?: string
  /** Bounds on when it started. */
  from?: number
  to?: number
}

/** `stuck` is stale too, but judging it threw: it is tried again when asked for, and not in the background. */
const STALE = { no: 0, yes: 1, stuck: 2 } as const

const finite = (ts: number): number => Math.min(Math.ceil(ts), Number.MAX_SAFE_INTEGER)

/** What a run relies on, as [ledger kind, subject]. A change to any of these has the run judged again. */
function linksOf(run: Run): [string, string | undefined][] {
  const { start } = run
  return [
    ['setting', 'timezone'],
    ['recipe', start?.recipe],
    ['asset', run.recipe?.process === 'lamination' ? run.recipe.cure?.oven : undefined],
    ['welder', start?.welder],
    ['mould', start?.mould],
    ['run', run.next_run?.id],
    ['run', run.overlapped_by],
    ...run.lot_ids.map((lot): [string, string] => ['lot', lot]),
    ...(run.amendments ?? []).flatMap(vesselsLeft).map((vessel): [string, string] => ['former_vessel', vessel]),
    ...run.restarts.map(({ vessel }): [string, string | undefined] => ['reuse_vessel', vessel]),
    ...run.restarts.flatMap(({ lots }) => lots.map((lot): [string, string] => ['reuse_lot', lot])),
  ]
}

/** The tables that find runs by asset, vessel, time and what they rely on. All of it can be derived from the ledger. */
export class RunIndex {
  readonly #db: Database
  /** By asset. One that a run has stopped using keeps too late an instant, which costs a query and hides nothing. */
  readonly #closedThrough = new Map<string, number>()
  readonly #forget = (): void => this.#closedThrough.clear()

  constructor(db: Database) {
    this.#db = db
  }

  summary(id: string): RunSummary | undefined {
    const row = this.#db.sql<{ summary: string }>('SELECT summary FROM runs WHERE id = ?').get(id)
    return row && JSON.parse(row.summary)
  }

  /** Records what the run now is, and that its verdict has yet to catch up. */
  put(run: Run): RunSummary {
    const { revision = 0, verdict = 'in_progress' } = this.summary(run.id) ?? {}
    const summary = { ...describeRun(run), revision, verdict }
    this.#db
      .sql(
        'INSERT OR REPLACE INTO runs (id, asset, vessel, started_at, ended_at, own_start, own_end, verdict, stale, summary) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      )
      .run(
        run.id,
        run.asset.id,
        summary.vessel,
        run.started_at,
        run.ended_at,
        run.start?.ts,
        run.end?.ts,
        verdict,
        STALE.yes,
        JSON.stringify(summary),
      )
    this.#db.sql('DELETE FROM run_links WHERE run = ?').run(run.id)
    this.#db.sql('DELETE FROM run_windows WHERE run = ?').run(run.id)
    const link = this.#db.sql('INSERT OR IGNORE INTO run_links (kind, subject, run) VALUES (?, ?, ?)')
    for (const [kind, subject] of linksOf(run)) if (subject !== undefined) link.run(kind, subject, run.id)
    this.#db.afterRollback(this.#forget)
    for (const { asset, from, to } of evidenceWindows(run, planRun(run))) {
      this.#closedThrough.delete(asset)
      link.run('asset', asset, run.id)
      this.#db
        .sql('INSERT INTO run_windows (run, asset, from_ts, to_ts) VALUES (?, ?, ?, ?)')
        .run(run.id, asset, Math.floor(from), finite(to))
    }
    return summary
  }

  settle(summary: RunSummary): void {
    this.#db
      .sql('UPDATE runs SET verdict = ?, summary = ?, stale = ? WHERE id = ?')
      .run(summary.verdict, JSON.stringify(summary), STALE.no, summary.id)
  }

  isStale(id: string): boolean {
    return this.#db.sql('SELECT 1 FROM runs WHERE id = ? AND stale <> 0').get(id) !== undefined
  }

  markStale(id: string, state: 'yes' | 'stuck' = 'yes'): void {
    this.#db.sql('UPDATE runs SET stale = ? WHERE id = ?').run(STALE[state], id)
  }

  /** Marks the runs whose evidence a new stretch of readings falls into, and says whether there were any. */
  markOverlapping(asset: string, { from, to }: Window, openToo: boolean): boolean {
    const update = `UPDATE runs SET stale = 1
      WHERE id IN (SELECT run FROM run_windows WHERE asset = ? AND to_ts >= ? AND from_ts <= ?) AND (ended_at IS NOT NULL OR ?)`
    return this.#db.sql(update).run(asset, from, to, Number(openToo)).changes > 0
  }

  /** The last instant that any closed run takes from an asset. A reading after it can change no sealed verdict. */
  closedThrough(asset: string): number {
    const known = this.#closedThrough.get(asset)
    if (known !== undefined) return known
    const latest = `SELECT to_ts FROM run_windows JOIN runs ON runs.id = run
      WHERE run_windows.asset = ? AND ended_at IS NOT NULL ORDER BY to_ts DESC LIMIT 1`
    const through = this.#db.sql<{ to_ts: number }>(latest).get(asset)?.to_ts ?? Number.NEGATIVE_INFINITY
    this.#closedThrough.set(asset, through)
    return through
  }

  /** The runs that take evidence from an asset within a window, oldest first. */
  overlapping(asset: string, { from, to }: Window): RunSummary[] {
    const query =
      'SELECT id FROM runs WHERE id IN (SELECT run FROM run_windows WHERE asset = ? AND to_ts >= ? AND from_ts <= ?) ORDER BY started_at, id'
    return this.#ids(query, asset, from, to).flatMap((id) => this.summary(id) ?? [])
  }

  /** Open runs come first, since their hulls can still be saved. It passes over the closed runs that take evidence from the `held` assets. */
  nextStale(held: string[] = []): string | undefined {
    const open = 'SELECT id FROM runs INDEXED BY runs_open WHERE ended_at IS NULL AND stale = 1 LIMIT 1'
    const closed = `SELECT id FROM runs WHERE stale = 1 AND NOT EXISTS
      (SELECT 1 FROM run_windows WHERE run = runs.id AND +run_windows.asset IN (SELECT value FROM json_each(?))) LIMIT 1`
    return this.#ids(open)[0] ?? this.#ids(closed, JSON.stringify(held))[0]
  }

  openIds(): string[] {
    return this.#ids('SELECT id FROM runs INDEXED BY runs_open WHERE ended_at IS NULL')
  }

  relyingOn(kind: string, subject: string): string[] {
    return this.#ids('SELECT run AS id FROM run_links WHERE kind = ? AND subject = ?', kind, subject)
  }

  /** The other runs on the asset whose time touches this run's, or did. */
  neighboursOf({ id, asset, start, end }: Run): string[] {
    if (asset.kind === 'lamination_zone' || !start) return this.relyingOn('run', id)
    const touching = `SELECT id FROM runs INDEXED BY runs_by_own_end WHERE asset = :asset AND own_end >= :start AND own_start <= :end
      UNION SELECT id FROM runs INDEXED BY runs_by_own_end
      WHERE asset = :asset AND own_end IS NULL AND own_start <= :end AND (ended_at IS NULL OR ended_at >= :start)`
    const others = this.#ids(touching, { asset: asset.id, start: start.ts, end: end?.ts ?? start.ts })
    return [...new Set([...others, ...this.relyingOn('run', id)])].filter((other) => other !== id)
  }

  /** Newest first. */
  list({ asset, vessel, verdict, open, unassigned, process, recipe, search, from, to, cursor, limit }: RunQuery): Page<RunSummary> {
    const [, before, beforeId] = /^(\d+) (.*)$/s.exec(cursor ?? '') ?? []
    if (cursor !== undefined && before === undefined)
      throw new Refusal('invalid', [{ path: 'cursor', message: 'must be the `next` of an earlier page' }])
    const filters = [
      asset !== undefined && 'asset = :asset',
      vessel !== undefined && "(vessel = :vessel OR id IN (SELECT run FROM run_links WHERE kind = 'reuse_vessel' AND subject = :vessel))",
      verdict !== undefined && 'verdict = :verdict',
      open !== undefined && `ended_at IS ${open ? '' : 'NOT '}NULL`,
      unassigned !== undefined && `${unassigned ? '' : 'NOT '}(vessel IS NULL AND verdict <> 'aborted')`,
      process !== undefined && "summary ->> 'process' = :process",
      recipe !== undefined && "id IN (SELECT run FROM run_links WHERE kind = 'recipe' AND subject = :recipe)",
      search !== undefined && '(instr(lower(id), lower(:search)) OR instr(lower(vessel), lower(:search)))',
      from !== undefined && 'started_at >= :from',
      to !== undefined && 'started_at <= :to',
      before !== undefined && '(started_at, id) < (:before, :beforeId)',
    ].filter(Boolean)
    const rows = this.#db
      .sql<{ summary: string }>(
        `SELECT summary FROM runs WHERE ${filters.join(' AND ') || 'TRUE'} ORDER BY started_at DESC, id DESC LIMIT :limit`,
      )
      .all({ asset, vessel, verdict, process, recipe, search, from, to, before: Number(before), beforeId, limit: limit + 1 })
    const summaries = rows.map((row): RunSummary => JSON.parse(row.summary))
    return pageOf(summaries, limit, (last) => `${Date.parse(last.started_at)} ${last.id}`)
  }

  #ids(query: string, ...parameters: unknown[]): string[] {
    return this.#db
      .sql<{ id: string }>(query)
      .all(...parameters)
      .map(({ id }) => id)
  }
}
