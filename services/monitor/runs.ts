import type { Logger } from 'pino'
import type { Amendment } from '../../rules/amendment.ts'
import { canonicalJson } from '../../rules/canonical.ts'
import type { Judgement, RunRecord, RunSummary } from '../../rules/finding.ts'
import type { LikelyCause } from '../../rules/hints/cause.ts'
import { likelyCause } from '../../rules/hints/likely-cause.ts'
import { judge, RULES_VERSION } from '../../rules/judge.ts'
import { type ChartedBand, chartedBands } from '../../rules/plan.ts'
import type { Trace, Window } from '../../rules/reading.ts'
import { describeRun, isOpen, type Run, type RunFacts, readRun } from '../../rules/run.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import type { Bus } from '../bus.ts'
import { type Database, isStorageFailure } from '../store/database.ts'
import { Ledger, SYSTEM } from '../store/ledger.ts'
import type { Page } from '../store/page.ts'
import { Backlog } from './backlog.ts'
import type { Evidence } from './evidence.ts'
import { RunIndex, type RunQuery } from './run-index.ts'
import { type SealedRecord, sealEvidence } from './seal.ts'

/** Told inside the transaction, so that what it writes is committed with its cause. */
export interface RunObserver {
  /** The run's events, or the registers that it relies on, changed. `before` tells which vessel an amended run has left. */
  changed?(run: Run, before?: RunSummary): void
  /** The run was judged from its whole evidence. */
  judged?(run: Run, judgement: Judgement, traces: Trace[]): void
}

/** Keeps every run's verdict in step with its evidence, and seals a revision whenever a closed run's evidence changes. */
export class Runs {
  readonly index: RunIndex
  readonly evidence: Evidence
  readonly observers: RunObserver[] = []
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #bus: Bus
  readonly #log: Logger
  readonly #backlog: Backlog
  readonly #held: string[] = []

  constructor({ db, bus, log, evidence }: { db: Database; bus: Bus; log: Logger; evidence: Evidence }) {
    this.index = new RunIndex(db)
    this.evidence = evidence
    this.#db = db
    this.#ledger = new Ledger(db)
    this.#bus = bus
    this.#log = log
    this.#backlog = new Backlog(() => this.#reviewNext(), log)
    this.#backlog.poke()
  }

  /** Stores the events that are new, and returns how many those were. */
  record(events: { event: AssetEvent; actor: string }[]): number {
    const fresh = events.filter(
      ({ event, actor }) => !this.#ledger.contains('event', event.run, event) && this.#ledger.append(actor, 'event', event.run, event),
    )
    this.refresh(fresh.map(({ event }) => event.run))
    return fresh.length
  }

  /** Call it inside a transaction. */
  amend(entries: { run: string; amendment: Amendment }[]): void {
    for (const { run, amendment } of entries) this.#ledger.append(amendment.by, 'amendment', run, amendment)
    this.refresh(entries.map(({ run }) => run))
  }

  /** Takes in a change to the events of these runs, which may also cut short, or free, the runs beside them. */
  refresh(ids: string[]): void {
    for (const id of new Set(ids)) {
      const run = this.#reindex(id)
      for (const other of run ? this.index.neighboursOf(run) : []) this.#reindex(other)
    }
  }

  /** A register entry changed. Open runs follow at once; closed ones are judged again in the background, or when asked for. */
  registerChanged(kind: string, subject: string): void {
    const open = new Set(this.index.openIds())
    for (const id of this.index.relyingOn(kind, subject)) {
      if (open.has(id)) this.#reindex(id)
      else this.markStale(id)
    }
  }

  /** New readings came for an asset. The live monitor has shown the current ones to its open runs, but not the `late` ones. */
  readingsArrived(asset: string, window: Window, late: boolean): void {
    if (!late && window.from > this.index.closedThrough(asset)) return
    if (this.index.markOverlapping(asset, window, late)) this.#backlog.poke()
  }

  /** While `work` brings an asset's readings in many commits, its closed runs are reviewed only if someone asks for them. They stay marked stale. */
  async holdingReviews(asset: string, work: () => Promise<void>): Promise<void> {
    this.#held.push(asset)
    try {
      await work()
    } finally {
      this.#held.splice(this.#held.indexOf(asset), 1)
      this.#backlog.poke()
    }
  }

  markStale(id: string): void {
    this.index.markStale(id)
    this.#backlog.poke()
  }

  read(id: string): Run | undefined {
    const facts = this.evidence.facts(id)
    return facts && readRun(facts)
  }

  /** Never stale: a verdict that has not seen all its evidence is brought up to date first. */
  summary(id: string): RunSummary | undefined {
    if (this.index.isStale(id)) this.#review(id)
    return this.index.summary(id)
  }

  get(id: string): RunRecord | undefined {
    const summary = this.summary(id)
    if (summary?.ended_at !== null) return summary && this.#ledger.latest<SealedRecord>('verdict', id)?.body
    const facts = this.evidence.facts(id) as RunFacts
    return { ...summary, ...judge(facts, this.evidence.traces(facts)) }
  }

  revision(id: string, revision: number): SealedRecord | undefined {
    this.summary(id)
    return this.#ledger.history<SealedRecord>('verdict', id).find(({ body }) => body.revision === revision)?.body
  }

  list(query: RunQuery): Page<RunSummary> {
    const { items, next } = this.index.list(query)
    const current = items.map((run) => (this.index.isStale(run.id) ? (this.summary(run.id) ?? run) : run))
    return { items: current.filter(({ verdict }) => verdict === (query.verdict ?? verdict)), next }
  }

  open(): RunSummary[] {
    return this.index.openIds().flatMap((id) => this.index.summary(id) ?? [])
  }

  /** As `read`, for whoever needs the very limits that apply to it. */
  readWithLandmarks(id: string): Run | undefined {
    const run = this.read(id)
    return run && this.evidence.withLandmarks(run)
  }

  bands(id: string): ChartedBand[] {
    const run = this.readWithLandmarks(id)
    return run ? chartedBands(run) : []
  }

  /** A guess at why a moulding's record has failed. It is worked out when asked for, so that no verdict ever holds it. */
  likelyCause({ id, process, findings }: RunRecord): LikelyCause | undefined {
    const facts = process === 'rotomoulding' && findings.some(({ status }) => status === 'fail') && this.evidence.facts(id)
    return facts ? likelyCause(readRun(facts), this.evidence.traces(facts), findings) : undefined
  }

  close(): void {
    this.#backlog.stop()
  }

  #reindex(id: string): Run | undefined {
    const run = this.read(id)
    if (!run) return undefined
    const before = this.index.summary(id)
    const summary = this.index.put(run)
    for (const observer of this.observers) observer.changed?.(run, before)
    if (isOpen(run)) this.#db.afterCommit(() => this.#bus.emit('run', summary))
    this.#backlog.poke()
    return run
  }

  #reviewNext(): boolean {
    const id = this.index.nextStale(this.#held)
    if (id === undefined) return false
    try {
      this.#review(id)
    } catch (error) {
      if (isStorageFailure(error)) throw error
      this.#log.error({ err: error, run: id }, 'A run could not be judged')
      this.index.markStale(id, 'stuck')
    }
    return true
  }

  #review(id: string): void {
    this.#db.transaction(() => {
      const facts = this.evidence.facts(id) as RunFacts
      const run = readRun(facts)
      const traces = this.evidence.traces(facts)
      const judgement = judge(facts, traces)
      // A corrected register can move the run's windows, so the index is written again.
      const before = this.index.put(run)
      const revision = isOpen(run) ? before.revision : this.#seal(facts, traces, { ...describeRun(run), ...judgement })
      const summary = { ...before, revision, verdict: judgement.verdict }
      this.index.settle(summary)
      for (const observer of this.observers) observer.judged?.(run, judgement, traces)
      if (revision !== before.revision || summary.verdict !== before.verdict) this.#db.afterCommit(() => this.#bus.emit('run', summary))
    })
  }

  /** Returns the revision that now stands. The same evidence and the same findings make no new one. */
  #seal(facts: RunFacts, traces: Trace[], record: Omit<RunRecord, 'revision'>): number {
    const last = this.#ledger.latest<SealedRecord>('verdict', facts.id)?.body
    const sealed = { ...record, rules_version: facts.rules_version ?? RULES_VERSION, evidence: sealEvidence(facts, traces) }
    if (last && canonicalJson(last) === canonicalJson({ ...sealed, revision: last.revision })) return last.revision
    const revision = (last?.revision ?? 0) + 1
    this.#ledger.append<SealedRecord>(SYSTEM, 'verdict', facts.id, { ...sealed, revision })
    return revision
  }
}
