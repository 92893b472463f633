import { eventsToJudge } from '../../rules/amendment.ts'
import { evidenceWindows, planRun } from '../../rules/plan.ts'
import type { Trace } from '../../rules/reading.ts'
import { isOpen, type Run } from '../../rules/run.ts'
import { revisionFor } from '../../rules/schemas/recipe.ts'
import { dayOf } from '../../rules/time.ts'
import { eventsOf, inTimeOrder } from '../../rules/timeline.ts'
import type { Evidence } from '../monitor/evidence.ts'
import type { Database } from '../store/database.ts'
import type { Yard } from '../store/yard.ts'

export type LinkKind = 'lot' | 'welder' | 'mould' | 'recipe' | 'asset'

/** Something that went into a vessel by way of one run. */
export interface Link {
  kind: LinkKind
  subject: string
  vessel: string
  run: string
  /** A recipe's revision or an asset's sensor. Empty where that is not known, and then it matches any sensor. */
  detail: string
  from_ts: number
  to_ts: number
}

type Start = NonNullable<Run['start']>
type Draft = Pick<Link, 'kind'> & Partial<Link>

const FOREVER = Number.MAX_SAFE_INTEGER

/** The table that traces are answered from. It errs towards including a vessel, since a recall must miss none. */
export class TraceLinks {
  readonly #db: Database
  readonly #yard: Yard
  readonly #evidence: Evidence

  constructor(db: Database, yard: Yard, evidence: Evidence) {
    this.#db = db
    this.#yard = yard
    this.#evidence = evidence
  }

  /** Takes in what a run now is, and returns the vessels that it bore on before. */
  follow(run: Run, traces: Trace[] = []): string[] {
    const before = this.#db.sql<Link>('DELETE FROM trace_links WHERE run = ? RETURNING vessel').all(run.id)
    const insert = this.#db.sql(`INSERT INTO trace_links VALUES (:kind, :subject, :vessel, :run, :detail, :from_ts, :to_ts)
      ON CONFLICT DO UPDATE SET from_ts = min(from_ts, excluded.from_ts), to_ts = max(to_ts, excluded.to_ts)`)
    for (const link of [...this.#named(run), ...measuredBy(run, traces)])
      if (link.subject !== undefined && link.vessel !== undefined)
        insert.run({ run: run.id, detail: '', from_ts: 0, to_ts: FOREVER, ...link })
    return [...new Set(before.map(({ vessel }) => vessel))]
  }

  of(vessel: string): Link[] {
    return this.#db.sql<Link>('SELECT * FROM trace_links WHERE vessel = ? ORDER BY kind, subject, detail, run').all(vessel)
  }

  lotsOf(vessel: string): string[] {
    const select = "SELECT DISTINCT subject FROM trace_links INDEXED BY trace_links_by_vessel WHERE vessel = ? AND kind = 'lot' ORDER BY 1"
    return this.#db.sql<string>(select).pluck().all(vessel)
  }

  vesselsOf(lot: string): string[] {
    return this.#db.sql<string>("SELECT DISTINCT vessel FROM trace_links WHERE kind = 'lot' AND subject = ?").pluck().all(lot)
  }

  has(kind: LinkKind, subject: string): boolean {
    return this.#db.sql('SELECT 1 FROM trace_links WHERE kind = ? AND subject = ?').get(kind, subject) !== undefined
  }

  /** Events that the verdict leaves out, such as those of a reused id, still put material into a hull. */
  #named(run: Run): Draft[] {
    const { start, restarts } = run
    if (!start) return []
    const facts = run.slips.length > 0 ? this.#evidence.facts(run.id) : undefined
    const events = facts ? inTimeOrder(eventsToJudge(facts.events, facts.amendments).events) : run.events
    const vesselOf = (use?: Start) => use?.vessel ?? start.vessel
    const weighed = eventsOf(events, 'powder.weighed').map(({ lot, asset, ts }): Draft => {
      const use = restarts.findLast((one) => one.asset === asset && one.ts <= ts)
      return { kind: 'lot', subject: lot, vessel: vesselOf(use) }
    })
    const reused = restarts.flatMap((use): Draft[] => {
      const end = eventsOf(events, 'run.ended', 'run.aborted').find(({ asset, ts }) => asset === use.asset && ts > use.ts)
      return [
        { kind: 'asset', subject: use.asset, vessel: vesselOf(use), from_ts: Math.floor(use.ts), to_ts: Math.ceil(end?.ts ?? FOREVER) },
      ]
    })
    return [
      ...run.lot_ids.map((lot): Draft => ({ kind: 'lot', subject: lot, vessel: start.vessel })),
      ...[start, ...restarts].flatMap((use) => this.#ofStart(use).map((link) => ({ ...link, vessel: vesselOf(use) }))),
      ...weighed,
      ...reused,
    ]
  }

  #ofStart({ lots, welder, mould, recipe, ts }: Start): Draft[] {
    const used = recipe === undefined ? undefined : revisionFor(this.#yard.recipes.revisions(recipe), dayOf(ts, this.#yard.timezone))
    return [
      ...lots.map((lot): Draft => ({ kind: 'lot', subject: lot })),
      { kind: 'welder', subject: welder },
      { kind: 'mould', subject: mould },
      { kind: 'recipe', subject: recipe, detail: String(used?.revision ?? '') },
    ]
  }
}

/** Any sensor may yet report to an open run, so only a closed one names its own. */
function measuredBy(run: Run, traces: Trace[]): Draft[] {
  return evidenceWindows(run, planRun(run)).flatMap(({ asset, from, to }) => {
    const sensors = new Set(isOpen(run) ? [] : traces.filter((trace) => trace.asset === asset).map(({ sensor }) => sensor))
    const span = { from_ts: Math.floor(from), to_ts: Math.min(Math.ceil(to), FOREVER) }
    return [...(sensors.size > 0 ? sensors : [''])].map(
      (detail): Draft => ({ kind: 'asset', subject: asset, vessel: run.start?.vessel, detail, ...span }),
    )
  })
}
