import { canonicalJson } from '../../rules/canonical.ts'
import type { RunSummary } from '../../rules/finding.ts'
import type { SeriesPlace, SeriesTest } from '../../rules/vessel/facts.ts'
import { SECTIONING_BLOCK, sectionedBlocks } from '../../rules/vessel/sectioning.ts'
import { mouldSeries, seriesOf } from '../../rules/vessel/series.ts'
import type { Database } from '../store/database.ts'
import type { Yard } from '../store/yard.ts'
import type { VesselIndex } from './vessel-index.ts'

export interface MouldStatus {
  /** All that it has made, with those from before the record began. */
  vessels: number
  /** The sectionings on record. */
  sectioned: number
  /** How many more it makes up to the one that is held for a sectioning. Zero or less: that one has been made. */
  until_due: number
}

interface Link {
  run: string
  vessel: string
  started_at: number
  mould: string | null
  series: string | null
}

type Made = Omit<RunSummary, 'revision' | 'verdict'>

/** Knows which vessel each run belongs to, and each vessel's place in the order of its mould, or of its schedule and crew. */
export class Series {
  readonly #db: Database
  readonly #yard: Yard
  readonly #index: VesselIndex
  readonly #orders = new Map<string, Map<string, number>>()
  readonly #forget = (): void => this.#orders.clear()

  constructor(db: Database, yard: Yard, index: VesselIndex) {
    this.#db = db
    this.#yard = yard
    this.#index = index
  }

  /** Takes in what a run now is, and marks every vessel that this bears on. */
  follow(run: Made): void {
    const { id, vessel, mould } = run
    const was = this.#link(id)
    const now = vessel === null ? undefined : { run: id, vessel, started_at: Date.parse(run.started_at), mould, series: seriesOf(run) }
    if (canonicalJson(was) !== canonicalJson(now)) this.#move(id, was, now)
    for (const touched of new Set([was?.vessel, now?.vessel])) if (touched !== undefined) this.#index.touch(touched)
  }

  /** Oldest first. */
  runsOf(vessel: string): string[] {
    const rows = this.#db.sql<Link>('SELECT run FROM vessel_runs WHERE vessel = ? ORDER BY started_at, run').all(vessel)
    return rows.map(({ run }) => run)
  }

  placeOf(run: Made): SeriesPlace | undefined {
    const series = seriesOf(run)
    const place = series !== null && run.vessel !== null ? this.#order(series).get(run.vessel) : undefined
    if (series === null || place === undefined) return undefined
    const before = run.process === 'rotomoulding' ? this.#before(run.mould) : 0
    return { ordinal: before + place, before, tests: this.#tests(series, before) }
  }

  addTest({ id, vessel, passed, retest_of }: Omit<SeriesTest, 'ordinal'>, run: string): void {
    const add = this.#db.sql('INSERT INTO series_tests VALUES (?, ?, ?, ?, ?)')
    this.#testing(run, () => add.run(id, vessel, run, Number(passed), retest_of))
  }

  removeTest(id: number): void {
    const test = this.#db.sql<Link>('DELETE FROM series_tests WHERE id = ? RETURNING run, vessel').get(id)
    const borneOn = this.#db.sql<Link>('SELECT DISTINCT series FROM vessel_runs WHERE run = :run OR vessel = :vessel')
    for (const { series } of test ? borneOn.all(test) : []) this.#markAll(series)
  }

  mouldStatus(mould: string): MouldStatus {
    const before = this.#before(mould)
    const series = mouldSeries(mould)
    const tests = this.#tests(series, before)
    const made = this.#db.sql<{ count: number }>('SELECT count(DISTINCT vessel) AS count FROM vessel_runs WHERE mould = ?').get(mould)
    // A lamination mould has vessels too, but they bring no sectioning nearer.
    const until_due = sectionedBlocks({ before, tests }).due * SECTIONING_BLOCK - before - this.#order(series).size
    return { vessels: before + (made?.count ?? 0), sectioned: tests.length, until_due }
  }

  #before(mould: string | null): number {
    return (mould === null ? undefined : this.#yard.moulds.get(mould)?.vessels_before) ?? 0
  }

  #link(run: string): Link | undefined {
    return this.#db.sql<Link>('SELECT * FROM vessel_runs WHERE run = ?').get(run)
  }

  #move(run: string, was: Link | undefined, now: Link | undefined): void {
    this.#db.afterRollback(this.#forget)
    this.#db.sql('DELETE FROM vessel_runs WHERE run = ?').run(run)
    if (now) this.#db.sql('INSERT INTO vessel_runs VALUES (:run, :vessel, :started_at, :mould, :series)').run(now)
    const later = 'SELECT 1 FROM vessel_runs WHERE series = :series AND (started_at, run) > (:started_at, :run)'
    const tested = 'SELECT 1 FROM series_tests WHERE run = :run OR vessel = :vessel'
    if (now?.series && !was && !this.#db.sql(later).get(now) && !this.#db.sql(tested).get(now)) {
      // The usual case: the newest vessel takes the next place, and nobody else's changes.
      const order = this.#orders.get(now.series)
      if (order && !order.has(now.vessel)) order.set(now.vessel, order.size + 1)
      return
    }
    for (const series of new Set([was?.series, now?.series])) {
      if (series) this.#orders.delete(series)
      this.#markAll(series)
    }
  }

  /** Adds a test. It bears on its own block and later ones, and on earlier ones only in making up for them or where one has failed. */
  #testing(run: string, work: () => void): void {
    const { series, vessel, mould } = this.#link(run) ?? {}
    const dueAt = (): number => {
      if (!mould || series !== mouldSeries(mould)) return Number.POSITIVE_INFINITY
      return this.#order(series).size + this.mouldStatus(mould).until_due
    }
    const wasDueAt = dueAt()
    work()
    if (!series || !vessel) return
    const order = this.#order(series)
    const first = this.#tests(series, 0).some(({ passed }) => !passed)
      ? 0
      : Math.min(order.get(vessel) ?? 0, wasDueAt, dueAt()) - SECTIONING_BLOCK
    this.#index.markStale([...order.keys()].slice(Math.max(0, first)))
  }

  #markAll(series: string | null | undefined): void {
    if (series) this.#index.markStale([...this.#order(series).keys()])
  }

  #order(series: string): Map<string, number> {
    let order = this.#orders.get(series)
    if (!order) {
      const rows = this.#db.sql<Link>('SELECT vessel FROM vessel_runs WHERE series = ? ORDER BY started_at, run').all(series)
      order = new Map([...new Set(rows.map(({ vessel }) => vessel))].map((vessel, index) => [vessel, index + 1]))
      this.#orders.set(series, order)
    }
    return order
  }

  /**
   * A passed test counts only while the run that it was of still belongs to the vessel that it was taken from.
   * No amendment sheds a failed one: it follows its run or, if that is gone, stays with its vessel.
   */
  #tests(series: string, before: number): SeriesTest[] {
    const select = `SELECT DISTINCT id, test.vessel, made.vessel AS holder, passed, retest_of FROM series_tests test
      LEFT JOIN vessel_runs own ON own.run = test.run
      CROSS JOIN vessel_runs made INDEXED BY vessel_runs_by_vessel ON made.vessel = coalesce(own.vessel, test.vessel)
      WHERE made.series = ? AND (own.run IS NULL OR made.run = own.run) AND (NOT passed OR own.vessel = test.vessel) ORDER BY id`
    const order = this.#order(series)
    return this.#db
      .sql<SeriesTest & { holder: string }>(select)
      .all(series)
      .map(({ holder, ...test }) => ({ ...test, passed: Boolean(test.passed), ordinal: before + (order.get(holder) ?? 0) }))
  }
}
