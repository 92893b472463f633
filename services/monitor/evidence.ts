import { type Amendment, eventsToJudge } from '../../rules/amendment.ts'
import { evidenceWindows, planRun } from '../../rules/plan.ts'
import type { Trace } from '../../rules/reading.ts'
import { type RunFacts, readRun } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { assetAsJudged } from '../../rules/schemas/asset.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import { lotAsJudged } from '../../rules/schemas/lot.ts'
import { revisionFor } from '../../rules/schemas/recipe.ts'
import { dayOf } from '../../rules/time.ts'
import { inTimeOrder, lotsNamed, type Timeline, timelineOf } from '../../rules/timeline.ts'
import { disposalOf } from '../registers/samples.ts'
import type { Database } from '../store/database.ts'
import { Ledger } from '../store/ledger.ts'
import type { Readings } from '../store/readings.ts'
import type { Yard } from '../store/yard.ts'

/** Gathers from the store what a run's verdict rests on. It only reads. */
export class Evidence {
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #yard: Yard
  readonly #readings: Readings

  constructor(db: Database, yard: Yard, readings: Readings) {
    this.#db = db
    this.#ledger = new Ledger(db)
    this.#yard = yard
    this.#readings = readings
  }

  facts(id: string): RunFacts | undefined {
    const events = inTimeOrder(this.#ledger.history<AssetEvent>('event', id).map(({ body }) => body))
    const amendments = this.#ledger.history<Amendment>('amendment', id).map(({ body }) => body)
    if (events.length + amendments.length === 0) return undefined
    const timeline = timelineOf(eventsToJudge(events, amendments).events)
    const neighbours = this.#yard.assets.get(timeline.asset)?.kind === 'lamination_zone' ? {} : this.#neighbours(id, timeline)
    return {
      ...this.registersFor(id, timeline, neighbours.next_run?.started_at),
      events,
      ...(amendments.length > 0 && { amendments }),
      ...neighbours,
    }
  }

  /** What the registers say about a run, whether it is recorded or only planned. */
  registersFor(id: string, timeline: Timeline, displaced_at?: number): Omit<RunFacts, 'events'> {
    const { start } = timeline
    const { timezone, assets, lots, recipes, welders } = this.#yard
    const registered = assets.get(timeline.asset)
    if (!registered) throw new Error(`Run ${id} is on ${timeline.asset}, which is not registered`)
    const last = timeline.end?.ts ?? displaced_at
    const asJudged = (asset: Asset): Asset =>
      assetAsJudged(asset, dayOf(timeline.started_at, timezone), last === undefined ? undefined : dayOf(last, timezone))
    const recipe = start?.recipe === undefined ? undefined : revisionFor(recipes.revisions(start.recipe), dayOf(start.ts, timezone))
    const oven = recipe?.process === 'lamination' && recipe.cure?.oven !== undefined ? assets.get(recipe.cure.oven) : undefined
    const named = lotsNamed(timeline).flatMap((lot) => lots.get(lot) ?? [])
    const disposed_samples = named.flatMap((lot) => {
      const at = disposalOf(this.#ledger, lot)?.at
      return at !== undefined && at < timeline.started_at ? { lot: lot.id, at } : []
    })
    return {
      id,
      timezone,
      asset: asJudged(registered),
      recipe,
      ...(oven && { oven: asJudged(oven) }),
      lots: named.map(lotAsJudged),
      ...(disposed_samples.length > 0 && { disposed_samples }),
      welder: start?.welder === undefined ? undefined : welders.get(start.welder),
    }
  }

  /** Every series of the run's assets over its windows, whether or not a rule looks at it. */
  traces(facts: RunFacts): Trace[] {
    const run = readRun(facts)
    return evidenceWindows(run, planRun(run)).flatMap((window) => this.#readings.traces(window.asset, window))
  }

  #neighbours(id: string, { asset, start, end }: Timeline): Pick<RunFacts, 'next_run' | 'overlapped_by'> {
    if (!start) return {}
    const own = { id, asset, start: start.ts, end: end?.ts ?? Number.MAX_SAFE_INTEGER }
    const next_run = this.#db
      .sql<{ id: string; started_at: number }>(
        `SELECT id, started_at FROM runs INDEXED BY runs_by_asset
         WHERE asset = :asset AND started_at BETWEEN :start AND :end AND id <> :id AND (own_start, id) > (:start, :id) ORDER BY started_at, id LIMIT 1`,
      )
      .get(own)
    const earlier = this.#db
      .sql<{ id: string }>(
        `SELECT id FROM runs INDEXED BY runs_by_own_end
         WHERE asset = :asset AND own_end > :start AND own_start <= :start AND id <> :id AND (own_start, id) < (:start, :id) ORDER BY own_end, id LIMIT 1`,
      )
      .get(own)
    return { next_run, overlapped_by: earlier?.id }
  }
}
