import type { Logger } from 'pino'
import { canonicalJson } from '../../rules/canonical.ts'
import type { Trace } from '../../rules/reading.ts'
import { describeRun, type Run } from '../../rules/run.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { dayOf } from '../../rules/time.ts'
import type { VesselFacts, VesselRun } from '../../rules/vessel/facts.ts'
import { judgeVessel } from '../../rules/vessel/judge.ts'
import type { DispositionInput, InspectionInput, Particulars, ProductionLotInput, ReleaseInput } from '../../rules/vessel/schemas.ts'
import { judgeSurvey } from '../../rules/vessel/thickness.ts'
import type { Bus } from '../bus.ts'
import type { Alarms } from '../monitor/alarms.ts'
import { Backlog } from '../monitor/backlog.ts'
import type { Runs } from '../monitor/runs.ts'
import { whereabouts } from '../registers/samples.ts'
import { type Database, isStorageFailure } from '../store/database.ts'
import type { Ledger } from '../store/ledger.ts'
import type { Page } from '../store/page.ts'
import type { Yard } from '../store/yard.ts'
import { TraceLinks } from '../trace/links.ts'
import { type QuarantineChange, Quarantines } from '../trace/quarantines.ts'
import { decideDisposition, decideInspection, decideRelease } from './decisions.ts'
import { Entries } from './entries.ts'
import { followFlag } from './flag.ts'
import { formerNumbersOf } from './former-numbers.ts'
import { ProductionLots } from './production-lots.ts'
import { digestOf, summarise, type VesselRecord, type VesselSummary } from './record.ts'
import { type MouldStatus, Series } from './series.ts'
import { VesselIndex, type VesselQuery } from './vessel-index.ts'

/** A list that has spent this long on stale rows ends its page early, so that it never holds up an alarm. */
const LIST_BUDGET_MS = 250

interface Parts {
  db: Database
  log: Logger
  bus: Bus
  ledger: Ledger
  yard: Yard
  runs: Runs
  alarms: Alarms
}

/** Keeps every vessel's standing in step with its runs and with what QA enters. */
export class Vessels {
  readonly index: VesselIndex
  readonly productionLots: ProductionLots
  readonly links: TraceLinks
  readonly quarantines: Quarantines
  readonly #parts: Parts
  readonly #entries: Entries
  readonly #series: Series
  readonly #backlog: Backlog

  constructor(parts: Parts) {
    const { db, log, ledger, yard, runs } = parts
    this.#parts = parts
    this.index = new VesselIndex(db)
    this.#entries = new Entries(ledger)
    this.#series = new Series(db, yard, this.index)
    this.productionLots = new ProductionLots(db, this.#entries, this.index)
    this.links = new TraceLinks(db, yard, runs.evidence)
    this.quarantines = new Quarantines(db, parts.alarms)
    this.#backlog = new Backlog(() => this.#reviewNext(), log)
    const follow = (run: Run, traces?: Trace[]): void => {
      this.index.markStale(this.links.follow(run, traces))
      this.#series.follow(describeRun(run))
      for (const { vessel, ts } of run.restarts) if (vessel) this.index.enter(vessel, ts)
      this.#backlog.poke()
    }
    runs.observers.push({ changed: (run) => follow(run), judged: (run, _judgement, traces) => follow(run, traces) })
    this.#backlog.poke()
  }

  /** Never stale: it is judged afresh, from verdicts that have seen all their evidence. */
  get(id: string): VesselRecord | undefined {
    return this.index.row(id) && this.#review(id)
  }

  /** Newest first. A page may be short even though more follow. */
  list(query: VesselQuery): Page<VesselSummary> {
    const items: VesselSummary[] = []
    const until = performance.now() + LIST_BUDGET_MS
    let { cursor } = query
    for (;;) {
      const rows = this.index.candidates({ ...query, cursor, limit: query.limit + 1 })
      for (const row of rows) {
        const outOfTime = row.stale && cursor !== query.cursor && performance.now() > until
        if (items.length === query.limit || outOfTime) return { items, next: cursor ?? null }
        if (row.stale) this.reviewOrHold(row.id)
        const summary = row.stale ? this.index.matching(row.id, query) : row.summary
        if (summary) items.push(JSON.parse(summary))
        cursor = row.cursor
      }
      if (rows.length <= query.limit) return { items, next: null }
    }
  }

  mouldStatus(id: string): MouldStatus {
    return this.#series.mouldStatus(id)
  }

  setParticulars(id: string, particulars: Particulars, actor: string): VesselRecord {
    return this.#change(id, (vessel) => {
      if (canonicalJson(vessel.particulars) !== canonicalJson(particulars)) this.#entries.add('particulars', id, particulars, actor)
    })
  }

  inspect(id: string, input: InspectionInput, actor: string): VesselRecord {
    return this.#change(id, (vessel) => {
      const body = decideInspection(vessel, input, Date.now())
      const entry = this.#entries.add('inspection', id, body, actor)
      if ((body.kind !== 'sectioning' && body.kind !== 'laminate_sample') || body.run === undefined) return
      const passed = body.kind === 'sectioning' ? judgeSurvey(id, body).status === 'pass' : body.passed
      this.#series.addTest({ id: entry, vessel: id, passed, retest_of: body.retest_of ?? null }, body.run)
    })
  }

  withdraw(id: string, inspection: number, reason: string, actor: string): VesselRecord {
    return this.#change(id, ({ inspections }) => {
      const mistaken = inspections.find((one) => one.id === inspection)
      if (!mistaken) throw new Refusal('not_found', `${id} has no inspection ${inspection}`)
      if (mistaken.withdrawn) throw new Refusal('conflict', `Inspection ${inspection} was withdrawn by ${mistaken.withdrawn.by}`)
      this.#entries.add('withdrawal', id, { inspection, reason }, actor)
      this.#series.removeTest(inspection)
    })
  }

  dispose(id: string, input: DispositionInput, actor: string): VesselRecord {
    return this.#change(id, (vessel) => this.#entries.add('disposition', id, decideDisposition(vessel, input), actor))
  }

  release(id: string, input: ReleaseInput, actor: string): VesselRecord {
    return this.#change(id, (vessel) => this.#entries.add('release', id, decideRelease(vessel, input), actor))
  }

  formLot(input: ProductionLotInput, actor: string): void {
    this.productionLots.create(input, actor)
    this.#backlog.poke()
  }

  /** It bites at once, since a vessel that is marked is judged again before anything is said of it. */
  changeQuarantine(lot: string, change: QuarantineChange, actor: string): void {
    this.#parts.db.transaction(() => {
      this.quarantines.record(lot, change, actor)
      this.index.markStale(this.links.vesselsOf(lot))
    })
    this.#backlog.poke()
  }

  close(): void {
    this.#backlog.stop()
  }

  /** Nothing can come between reading the record and acting on it, since neither waits. */
  #change(id: string, work: (vessel: VesselRecord) => void): VesselRecord {
    const vessel = this.get(id)
    if (!vessel) throw new Refusal('not_found', `There is no vessel "${id}". A vessel comes into being with its first run`)
    return this.#parts.db.transaction(() => {
      this.productionLots.examining(id, () => work(vessel))
      this.#backlog.poke()
      return this.#review(id, true) as VesselRecord
    })
  }

  #reviewNext(): boolean {
    const id = this.index.nextStale()
    if (id !== undefined) this.reviewOrHold(id)
    return id !== undefined
  }

  reviewOrHold(id: string): void {
    try {
      this.#review(id)
    } catch (error) {
      if (isStorageFailure(error)) throw error
      this.#parts.log.error({ err: error, vessel: id }, 'A vessel could not be judged')
      this.index.markStuck(id, "It could not be judged. The service's log has the cause")
    }
  }

  #review(id: string, entered = false): VesselRecord | undefined {
    const { db, bus, yard, alarms } = this.#parts
    const facts = this.#facts(id)
    if (
      facts.runs.length + facts.inspections.length + facts.dispositions.length === 0 &&
      !facts.reused_ids &&
      !facts.production_lot &&
      !entered
    ) {
      // Its only run was amended to another number, and nothing else was ever said of it.
      this.index.remove(id)
      return undefined
    }
    const judgement = judgeVessel(facts)
    const summary = summarise(facts, judgement)
    const row = this.index.row(id)
    const changed = row?.summary !== JSON.stringify(summary)
    db.transaction(() => {
      if (changed || row?.stale) this.index.settle(summary, summary.started_at && dayOf(Date.parse(summary.started_at), yard.timezone))
      followFlag(facts, judgement, this.#entries, alarms)
      if (changed && facts.release) for (const lot of this.links.lotsOf(id)) this.quarantines.followRecall(lot)
      if (changed || entered) this.#markRenumbered(id)
      if (changed || entered) db.afterCommit(() => bus.emit('vessel', summary))
    })
    const lots = [...new Set(facts.runs.flatMap((run) => run.lots))].map((lot) => yard.lots.get(lot) ?? { id: lot })
    const samples = lots.flatMap((lot) =>
      'sample' in lot && lot.sample
        ? [{ lot: lot.id, id: lot.sample.id, location: whereabouts(this.#parts.ledger, lot).location ?? undefined }]
        : [],
    )
    return { ...summary, ...judgement, ...facts, digest: digestOf(judgement), lots, samples, flags: this.#entries.all('vessel_flag', id) }
  }

  /** Marks the vessels whose runs once bore this number. */
  #markRenumbered(id: string): void {
    const { index } = this.#parts.runs
    const vessels = index.relyingOn('former_vessel', id).flatMap((run) => index.summary(run)?.vessel ?? [])
    const others = vessels.filter((vessel) => vessel !== id)
    if (others.length === 0) return
    this.index.markStale(others)
    this.#backlog.poke()
  }

  #facts(id: string): VesselFacts {
    const runs = this.#series.runsOf(id).flatMap((run) => this.#run(run) ?? [])
    const places = runs.flatMap((run) => {
      const place = this.#series.placeOf(run)
      return place ? [[run.id, place] as const] : []
    })
    const reused_ids = this.#parts.runs.index.relyingOn('reuse_vessel', id).filter((run) => !runs.some((own) => own.id === run))
    const former_numbers = runs.flatMap((run) => formerNumbersOf(run, { ...this.#parts, entries: this.#entries, series: this.#series }))
    const quarantines = this.links.lotsOf(id).flatMap((lot) => this.quarantines.of(lot) ?? [])
    return {
      id,
      ...(quarantines.length > 0 && { quarantines }),
      ...(reused_ids.length > 0 && { reused_ids }),
      ...(former_numbers.length > 0 && { former_numbers }),
      particulars: this.#entries.particulars(id),
      runs,
      inspections: this.#entries.inspections(id),
      dispositions: this.#entries.all('disposition', id),
      places: Object.fromEntries(places),
      production_lot: this.productionLots.of(id),
      release: this.#entries.all('release', id).at(-1) ?? null,
    }
  }

  #run(id: string): VesselRun | undefined {
    const run = this.#parts.runs.get(id)
    if (run?.process !== 'welding' || !run.recipe) return run
    const wps = this.#parts.yard.recipes.revisions(run.recipe.id).find(({ revision }) => revision === run.recipe?.revision)
    return { ...run, ndt: (wps?.process === 'welding' && wps.ndt) || [] }
  }
}
