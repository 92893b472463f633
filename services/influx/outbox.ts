import type { Alarm } from '../../rules/alarm.ts'
import type { RunRecord } from '../../rules/finding.ts'
import type { Walk } from '../store/chunks.ts'
import type { Database } from '../store/database.ts'
import { eachReading, NUMBERS_PER_READING } from '../store/journal.ts'
import type { Ledger } from '../store/ledger.ts'
import { at } from '../store/points.ts'
import type { Readings } from '../store/readings.ts'
import { Rejects } from '../store/rejects.ts'
import type { RefusedLine } from './failures.ts'
import { alarmLine, readingPrefix, runLine } from './lines.ts'

/** What one batch takes from each source, so that none can starve another. */
const JOURNAL_LINES = 10_000
const CHUNK_LINES = 5000
const LEDGER_LINES = 200
/** A ledger entry further back than this from the one before means that the clock was set back. */
const MAX_NUDGE_MS = 60_000

export interface Store {
  db: Database
  ledger: Ledger
  readings: Readings
  site: string
}

/** How far one destination has confirmed. */
interface Cursor {
  journal: number
  ledger: number
  /** The time given to the last ledger entry. */
  ledger_ts: number
  /** Present while readings that had already left the journal are sent from the chunks. */
  walk?: Walk
  refused: number
}

export interface Batch {
  lines: string[]
  /** More is waiting behind this batch. */
  more: boolean
  /** Where the cursor will stand once the batch is confirmed. */
  cursor: Cursor
  /** How many of the lines came from chunks. */
  walked: number
}

/** What InfluxDB has yet to confirm. It is a cursor over the store, not a queue, so an outage costs no memory. */
export class Outbox {
  readonly #store: Store
  readonly #mark: string
  readonly #prefixes = new Map<number, string>()
  #cursor: Cursor
  #leftToWalk: number

  /** Each destination has its own cursor, so a new one is sent everything. */
  constructor(store: Store, destination: string[]) {
    const { db, readings, site } = store
    this.#store = store
    this.#mark = `influx ${JSON.stringify([...destination, site])}`
    const saved = db.mark<string>(this.#mark)
    const cursor: Cursor = saved ? JSON.parse(saved) : { journal: 0, ledger: 0, ledger_ts: 0, refused: 0 }
    const { tail } = readings.journal
    if (cursor.journal < tail) {
      cursor.walk = { since: cursor.walk?.since ?? cursor.journal, series: 0, ts: 0 }
      cursor.journal = tail
    }
    this.#cursor = cursor
    this.#leftToWalk = cursor.walk ? readings.chunks.readingsLeftOn(cursor.walk) : 0
    readings.journal.hold(cursor.journal)
  }

  /** Readings, verdicts and alarm changes that are still to be sent. */
  get backlog(): number {
    const { db, readings } = this.#store
    const { journal, ledger, walk } = this.#cursor
    const entries = db
      .sql<{ n: number }>("SELECT count(*) AS n FROM ledger NOT INDEXED WHERE seq > ? AND kind IN ('verdict', 'alarm')")
      .get(ledger)
    return readings.journal.head - journal + (entries?.n ?? 0) + (walk ? Math.max(1, this.#leftToWalk) : 0)
  }

  get refused(): number {
    return this.#cursor.refused
  }

  next(): Batch {
    const batch: Batch = { lines: [], more: false, cursor: { ...this.#cursor }, walked: 0 }
    this.#takeJournal(batch)
    this.#takeChunks(batch)
    this.#takeLedger(batch)
    return batch
  }

  confirm({ lines, cursor, walked }: Batch, refused: RefusedLine[]): void {
    const { db, readings } = this.#store
    const next = { ...cursor, refused: cursor.refused + refused.length }
    if (lines.length > 0) {
      db.transaction(() => {
        const rejects = new Rejects(db)
        for (const { line, reason } of refused)
          rejects.add({ topic: 'influxdb', reason: `InfluxDB refused it: ${reason}`, payload: line }, Date.now())
        db.setMark(this.#mark, JSON.stringify(next))
        db.afterRollback(() => readings.journal.hold(this.#cursor.journal))
        readings.journal.hold(next.journal)
        readings.journal.drop()
      })
    }
    this.#cursor = next
    this.#leftToWalk -= walked
  }

  #takeJournal(batch: Batch): void {
    const { cursor, lines } = batch
    const limit = cursor.journal + JOURNAL_LINES
    for (const { start, end, numbers } of this.#store.readings.journal.after(cursor.journal)) {
      const stop = Math.min(end, limit)
      const part = numbers.subarray((cursor.journal - start) * NUMBERS_PER_READING, (stop - start) * NUMBERS_PER_READING)
      eachReading(part, (series, ts, value) => lines.push(this.#line(series, ts, value)))
      cursor.journal = stop
      if (stop === limit) break
    }
    batch.more ||= cursor.journal === limit
  }

  #takeChunks(batch: Batch): void {
    const { chunks } = this.#store.readings
    const { cursor, lines } = batch
    while (cursor.walk && batch.walked < CHUNK_LINES) {
      const chunk = chunks.nextOn(cursor.walk)
      cursor.walk = chunk && { since: cursor.walk.since, series: chunk.series, ts: chunk.to_ts }
      if (!chunk) return
      const { ts, values } = chunks.read(chunk)
      for (let i = 0; i < chunk.count; i++) lines.push(this.#line(chunk.series, at(ts, i), at(values, i)))
      batch.walked += chunk.count
    }
    batch.more ||= cursor.walk !== undefined
  }

  #takeLedger(batch: Batch): void {
    const { ledger, site } = this.#store
    const { cursor, lines } = batch
    const entries = ledger.after(cursor.ledger, ['verdict', 'alarm'], LEDGER_LINES)
    for (const { seq, at: written, kind, body } of entries) {
      // InfluxDB keeps one point for a series and instant, so entries of one millisecond are nudged apart.
      const collides = written <= cursor.ledger_ts && cursor.ledger_ts - written < MAX_NUDGE_MS
      cursor.ledger_ts = collides ? cursor.ledger_ts + 1 : written
      cursor.ledger = seq
      lines.push(kind === 'alarm' ? alarmLine(site, body as Alarm, cursor.ledger_ts) : runLine(site, body as RunRecord, cursor.ledger_ts))
    }
    if (entries.length < LEDGER_LINES) cursor.ledger = ledger.head().seq
    else batch.more = true
  }

  #line(series: number, ts: number, value: number): string {
    let prefix = this.#prefixes.get(series)
    if (!prefix) {
      prefix = readingPrefix(this.#store.site, this.#store.readings.keyOf(series))
      this.#prefixes.set(series, prefix)
    }
    return `${prefix}${value} ${Math.floor(ts)}`
  }
}
