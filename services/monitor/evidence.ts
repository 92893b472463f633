import { type Amendment, eventsToJudge } from '../../rules/amendment.ts'
import { hasLandmarks, readEvidence } from '../../rules/evidence.ts'
import { RULES_VERSION } from '../../rules/judge.ts'
import { evidenceWindows, planRun } from '../../rules/plan.ts'
import type { Quantity } from '../../rules/quantities.ts'
import type { Trace, Window } from '../../rules/reading.ts'
import { firstInstant, lastInstant, type Run, type RunFacts, readRun } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { assetAsJudged } from '../../rules/schemas/asset.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import { lotAsJudged } from '../../rules/schemas/lot.ts'
import { isPlain } from '../../rules/schemas/moulding-recipe.ts'
import { PROBE_QUANTITIES } from '../../rules/schemas/moulding-stage.ts'
import { revisionFor } from '../../rules/schemas/recipe.ts'
import { screen } from '../../rules/screening.ts'
import { dayOf, HOUR_MS } from '../../rules/time.ts'
import { inTimeOrder, lotsNamed, type Timeline, timelineOf } from '../../rules/timeline.ts'
import { clipped } from '../../rules/trace.ts'
import { disposalOf } from '../registers/samples.ts'
import type { Database } from '../store/database.ts'
import { Exclusions } from '../store/exclusions.ts'
import { Ledger } from '../store/ledger.ts'
import type { Readings } from '../store/readings.ts'
import type { Yard } from '../store/yard.ts'

const NEIGHBOUR_WITHIN_MS = 2 * HOUR_MS

/** Gathers from the store what a run's verdict rests on. It only reads. */
export class Evidence {
  readonly exclusions: Exclusions
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #yard: Yard
  readonly #readings: Readings

  constructor(db: Database, yard: Yard, readings: Readings) {
    this.exclusions = new Exclusions(db)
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
    const facts = {
      ...this.registersFor(id, timeline, neighbours.next_run?.started_at),
      events,
      ...(amendments.length > 0 && { amendments }),
      ...neighbours,
    }
    return { ...facts, ...this.exclusionsFor(facts), ...this.#edition(facts) }
  }

  /** The exclusions that touch a run's evidence, whether it is recorded or only planned. */
  exclusionsFor(facts: RunFacts): Pick<RunFacts, 'exclusions' | 'acceptances'> {
    if ([facts.asset, facts.oven].every((asset) => !asset || this.exclusions.on(asset.id).length === 0)) return {}
    const run = readRun(facts)
    const exclusions = evidenceWindows(run, planRun(run)).flatMap((window) => this.exclusions.on(window.asset, window))
    const acceptances = this.exclusions.acceptancesOf(facts.id)
    return { ...(exclusions.length > 0 && { exclusions }), ...(acceptances.length > 0 && { acceptances }) }
  }

  /** The run, knowing what its readings settle about its limits. It reads them only if its recipe needs that. */
  withLandmarks(run: Run): Run {
    if (!hasLandmarks(run)) return run
    const window = { from: firstInstant(run), to: lastInstant(run) }
    return readEvidence(run, this.#readings.traces(run.asset.id, window, PROBE_QUANTITIES)).run
  }

  /** An asset's readings that count as evidence. */
  believed(asset: string, window: Window, quantities?: readonly Quantity[]): Trace[] {
    // A reading at the edge of the window is held against its neighbour outside it.
    const wider = { from: window.from - NEIGHBOUR_WITHIN_MS, to: window.to + NEIGHBOUR_WITHIN_MS }
    const { traces } = screen(this.#readings.traces(asset, wider, quantities), this.exclusions.on(asset, wider))
    return traces.map((trace) => clipped(trace, window)).filter(({ ts }) => ts.length > 0)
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

  /**
   * A run that an earlier version of the rules has sealed stays with that version, so that an upgrade changes no finding
   * and detaches no concession. Only a recipe which that version cannot read moves it on.
   */
  #edition({ id, recipe }: RunFacts): Pick<RunFacts, 'rules_version'> {
    const sealed = this.#db
      .sql<{ version: number }>(
        "SELECT body ->> 'rules_version' AS version FROM ledger WHERE kind = 'verdict' AND subject = ? ORDER BY seq DESC LIMIT 1",
      )
      .get(id)
    const stays = sealed && sealed.version < RULES_VERSION && (recipe?.process !== 'rotomoulding' || isPlain(recipe))
    return stays ? { rules_version: sealed.version } : {}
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
