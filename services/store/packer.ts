import { Catalogue, type Series } from './catalogue.ts'
import { CHUNK_READINGS, type Chunks } from './chunks.ts'
import type { Database } from './database.ts'
import { eachReading, type Journal } from './journal.ts'
import { concat, merge } from './points.ts'

/** Bounds both the readings held in memory (typically half of this) and the journal that a start must replay. */
const MAX_UNPACKED_SPAN = 400_000
const MAX_UNPACKED_MS = 10 * 60_000
const MIN_SERIES_PER_COMMIT = 2

export interface Sample {
  ts: number
  value: number
}

/** Where and when a series' oldest unpacked reading entered the journal. */
interface Since {
  start: number
  arrivedAt: number
}

export const byTime = (a: Sample, b: Sample): number => a.ts - b.ts || a.value - b.value

export const isNewest = (series: Series, ts: number, value: number): boolean =>
  ts > series.lastTs || (ts === series.lastTs && value > series.lastValue)

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key)
  if (group) group.push(item)
  else groups.set(key, [item])
}

/** Holds the readings that are only in the journal, and moves them into chunks a few series at a time. */
export class Packer {
  readonly catalogue: Catalogue
  readonly #journal: Journal
  readonly #chunks: Chunks
  /** Oldest first, as a Map keeps the order of insertion. */
  readonly #waiting = new Map<Series, Since>()
  readonly #full = new Set<Series>()
  #head: number

  constructor(db: Database, journal: Journal, chunks: Chunks) {
    this.catalogue = new Catalogue(db)
    this.#journal = journal
    this.#chunks = chunks
    this.#head = journal.head
    this.#replay()
  }

  /** For a reading that `isNewest`. */
  push(series: Series, ts: number, value: number): void {
    series.unpacked.ts.push(ts)
    series.unpacked.values.push(value)
    series.lastTs = ts
    series.lastValue = value
  }

  /** For older readings, sorted. They are merged in one pass, where inserting each would be quadratic. */
  insert(series: Series, samples: Sample[]): void {
    const { ts, values } = merge(series.unpacked, { ts: samples.map(({ ts }) => ts), values: samples.map(({ value }) => value) })
    series.unpacked = { ts: Array.from(ts), values: Array.from(values) }
  }

  /** Journals the readings just pushed and inserted, then packs what is due. */
  commit(numbers: Float64Array, arrivedAt: number): void {
    const since = { start: this.#head, arrivedAt }
    this.#head = this.#journal.append(this.#head, numbers, arrivedAt)
    eachReading(numbers, (id) => this.#enlist(this.catalogue.get(id), since))
    // Packing up to twice what arrived always catches up, yet keeps a commit's cost in proportion to its size.
    let allowance = 2 * (this.#head - since.start)
    let packed = 0
    for (const series of this.#due(arrivedAt)) {
      allowance -= series.unpacked.ts.length
      this.#pack(series, arrivedAt)
      if (++packed >= MIN_SERIES_PER_COMMIT && allowance <= 0) break
    }
    if (packed > 0) this.#journal.markPacked(this.#waiting.values().next().value?.start ?? this.#head)
  }

  #enlist(series: Series, since: Since): void {
    if (!this.#waiting.has(series)) this.#waiting.set(series, since)
    if (series.unpacked.ts.length >= CHUNK_READINGS) this.#full.add(series)
  }

  *#due(now: number): Generator<Series> {
    yield* this.#full
    for (const [series, { start, arrivedAt }] of this.#waiting) {
      if (this.#head - start <= MAX_UNPACKED_SPAN && Math.abs(now - arrivedAt) <= MAX_UNPACKED_MS) return
      yield series
    }
  }

  #pack(series: Series, now: number): void {
    this.#chunks.add(series.id, concat([series.unpacked]), { packed_at: now, journal_through: this.#head })
    this.catalogue.markPacked(series, this.#head)
    this.#waiting.delete(series)
    this.#full.delete(series)
  }

  #replay(): void {
    const late = new Map<Series, Sample[]>()
    for (const { start, end, arrivedAt, numbers } of this.#journal.after(this.#journal.packed)) {
      const since = { start, arrivedAt }
      eachReading(numbers, (id, ts, value) => {
        const series = this.catalogue.get(id)
        if (end <= series.packedThrough) return
        if (isNewest(series, ts, value)) this.push(series, ts, value)
        else addTo(late, series, { ts, value })
        this.#enlist(series, since)
      })
    }
    for (const [series, samples] of late) this.insert(series, samples.sort(byTime))
  }
}
