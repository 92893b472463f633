import type { Quantity } from '../../rules/quantities.ts'
import type { Reading, SeriesKey, Trace, Window } from '../../rules/reading.ts'
import { Backfills } from './backfills.ts'
import type { Series } from './catalogue.ts'
import { type Chunk, Chunks } from './chunks.ts'
import type { Database } from './database.ts'
import { Journal, NUMBERS_PER_READING } from './journal.ts'
import { addTo, byTime, isNewest, Packer, type Sample } from './packer.ts'
import { at, concat, includes, merge, type PackedPoints, within } from './points.ts'
import type { SeriesQuery, SeriesResult, SeriesSource } from './series.ts'
import { Thinner } from './thinning.ts'

export { MAX_SERIES } from './catalogue.ts'

/** A reading that is not its series' newest, with its place in the commit. */
interface Late extends Sample {
  index: number
}

/**
 * The local copy of every series. A reading is its series, time and value together:
 * a repeat changes nothing, and two values at one instant are both kept.
 * On a read-only connection, make and use it inside one transaction.
 */
export class Readings implements SeriesSource {
  readonly journal: Journal
  readonly chunks: Chunks
  readonly #db: Database
  readonly #backfills: Backfills
  #loaded: Packer | undefined
  readonly #forget = (): void => {
    this.#loaded = undefined
  }

  constructor(db: Database) {
    this.#db = db
    this.journal = new Journal(db)
    this.chunks = new Chunks(db)
    this.#backfills = new Backfills(db)
    this.#loaded = this.#packer
  }

  /** `stored` are the new readings, in order; `refused` would have begun a series past the limit. */
  append(readings: Reading[], arrivedAt: number): { stored: Reading[]; refused: Reading[] } {
    return this.#db.transaction(() => {
      this.#db.afterRollback(this.#forget)
      const { owners, refused } = this.#admit(readings)
      const stored: Reading[] = []
      const numbers = new Float64Array(readings.length * NUMBERS_PER_READING)
      let length = 0
      readings.forEach((reading, index) => {
        const series = owners[index]
        if (!series) return
        stored.push(reading)
        numbers[length++] = series.id
        numbers[length++] = reading.ts
        numbers[length++] = reading.value
      })
      if (length > 0) this.#packer.commit(numbers.subarray(0, length), arrivedAt)
      return { stored, refused }
    })
  }

  /** An asset's series that have readings in the window, ordered by sensor and then by quantity. */
  traces(asset: string, window: Window, quantities?: readonly Quantity[]): Trace[] {
    return this.#packer.catalogue
      .of(asset)
      .filter(({ quantity }) => quantities?.includes(quantity) ?? true)
      .map((series) => ({ asset, sensor: series.sensor, quantity: series.quantity, ...this.#read(series, window) }))
      .filter(({ ts }) => ts.length > 0)
  }

  /** Whether a series has any reading in a window. */
  has(key: SeriesKey, window: Window): boolean {
    const series = this.#packer.catalogue.find(key)
    if (!series) return false
    const holds = (points: PackedPoints): boolean => within(points, window.from, window.to).ts.length > 0
    return holds(concat([series.unpacked])) || this.chunks.overlapping(series.id, window).some((chunk) => holds(this.chunks.read(chunk)))
  }

  /** A series over a window, without the readings that were fitted into it after a ledger entry was written. */
  asOf(key: SeriesKey, window: Window, seq: number): Trace {
    const { asset, sensor, quantity } = key
    const series = this.#packer.catalogue.find(key)
    if (!series) return { asset, sensor, quantity, ts: [], values: [] }
    const { ts, values } = this.#read(series, window)
    const later = new Set(this.#backfills.since(series.id, seq, window).map((sample) => `${sample.ts} ${sample.value}`))
    const wasThere = (_: number, index: number): boolean => later.size === 0 || !later.has(`${ts[index]} ${values[index]}`)
    return { asset, sensor, quantity, ts: ts.filter(wasThere), values: values.filter(wasThere) }
  }

  /** The newest reading of each series. */
  latest(asset?: string): Reading[] {
    const { catalogue } = this.#packer
    return (asset === undefined ? catalogue.all() : catalogue.of(asset)).map(({ asset, sensor, quantity, lastTs, lastValue }) => ({
      asset,
      sensor,
      quantity,
      ts: lastTs,
      value: lastValue,
    }))
  }

  /** The time of a series' oldest reading here; Infinity if it has none. */
  earliest(key: SeriesKey): number {
    const series = this.#packer.catalogue.find(key)
    if (!series) return Infinity
    return Math.min(this.chunks.after(series.id, -Infinity)?.from_ts ?? Infinity, series.unpacked.ts[0] ?? Infinity)
  }

  /** The series that the journal and the chunks know by this number. */
  keyOf(id: number): SeriesKey {
    return this.#packer.catalogue.get(id)
  }

  async query(query: SeriesQuery): Promise<SeriesResult> {
    const series = this.#packer.catalogue.find(query)
    if (!series) return { count: 0, points: [] }
    const { from, to } = query
    const whole: Chunk[] = []
    const loose = [within(concat([series.unpacked]), from, to)]
    for (const chunk of this.chunks.overlapping(series.id, query)) {
      if (chunk.from_ts >= from && chunk.to_ts <= to) whole.push(chunk)
      else loose.push(within(this.chunks.read(chunk), from, to))
    }
    const count = whole.reduce((sum, chunk) => sum + chunk.count, 0) + loose.reduce((sum, { ts }) => sum + ts.length, 0)
    if (count > query.points) return { count, points: this.#thin(whole, loose, query.points) }
    const { ts, values } = this.#read(series, query)
    return { count, points: Array.from(ts, (time, index) => [time, at(values, index)]) }
  }

  /** After a failed transaction, memory is read back from disk when it is next needed. */
  get #packer(): Packer {
    this.#loaded ??= new Packer(this.#db, this.journal, this.chunks)
    return this.#loaded
  }

  /** Takes the new readings into memory. `owners` has the series of each new one, at that reading's index. */
  #admit(readings: Reading[]): { owners: (Series | undefined)[]; refused: Reading[] } {
    const packer = this.#packer
    const refused: Reading[] = []
    const late = new Map<Series, Late[]>()
    const owners = readings.map((reading, index) => {
      const { ts, value } = reading
      const series = packer.catalogue.find(reading) ?? packer.catalogue.create(reading)
      if (series && isNewest(series, ts, value)) {
        if (ts === series.lastTs) this.#backfills.add(series.id, [reading])
        packer.push(series, ts, value)
        return series
      }
      if (series) addTo(late, series, { ts, value, index })
      else refused.push(reading)
      return undefined
    })
    for (const [series, samples] of late) {
      const unseen = this.#unseen(series, samples.sort(byTime))
      if (unseen.length === 0) continue
      packer.insert(series, unseen)
      this.#backfills.add(series.id, unseen)
      for (const { index } of unseen) owners[index] = series
    }
    return { owners, refused }
  }

  /** The samples are sorted, so each chunk is read at most once. */
  #unseen(series: Series, samples: Late[]): Late[] {
    let packed: PackedPoints | undefined
    let knownUntil = -Infinity
    return samples.filter((sample, index) => {
      const { ts, value } = sample
      const previous = samples[index - 1]
      if ((previous && byTime(previous, sample) === 0) || includes(series.unpacked, ts, value)) return false
      if (ts >= knownUntil) {
        const chunk = this.chunks.upTo(series.id, ts)
        packed = chunk && chunk.to_ts >= ts ? this.chunks.read(chunk) : undefined
        knownUntil = this.chunks.after(series.id, ts)?.from_ts ?? Infinity
      }
      return !(packed && includes(packed, ts, value))
    })
  }

  #read(series: Series, window: Window): PackedPoints {
    const packed = concat(
      this.chunks.overlapping(series.id, window).map((chunk) => within(this.chunks.read(chunk), window.from, window.to)),
    )
    return merge(packed, within(concat([series.unpacked]), window.from, window.to))
  }

  /** A chunk that lies in one bucket is never read: the index has its lowest and highest. */
  #thin(whole: Chunk[], loose: PackedPoints[], limit: number): SeriesResult['points'] {
    const ends = [whole[0]?.from_ts, whole.at(-1)?.to_ts, ...loose.flatMap(({ ts }) => [ts[0], ts.at(-1)])].filter((ts) => ts !== undefined)
    const thinner = new Thinner({ from: Math.min(...ends), to: Math.max(...ends) }, limit)
    for (const points of loose) thinner.addAll(points)
    for (const chunk of whole) {
      if (thinner.bucketOf(chunk.from_ts) === thinner.bucketOf(chunk.to_ts)) {
        thinner.add(chunk.low_ts, chunk.low)
        thinner.add(chunk.high_ts, chunk.high)
      } else thinner.addAll(this.chunks.read(chunk))
    }
    return thinner.points()
  }
}
