import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { Core } from '../core.ts'
import type { WrittenChunk } from '../store/chunks.ts'
import type { SeriesSource } from '../store/series.ts'
import { Holes } from './holes.ts'
import { Needed } from './needed.ts'

const DAY_MS = 86_400_000
const SLICE_CHUNKS = 50
const PAUSE_MS = 5

export interface Policy {
  /** How long after its arrival a reading may go. */
  days: number
  /** Where it must be found first. Without one, what is trimmed is gone. */
  archive?: SeriesSource
}

type Store = Pick<Core, 'db' | 'ledger' | 'yard' | 'readings'>

/** Removes old chunks from the local copy, one to a transaction, with pauses for live work. */
export class Trimmer {
  readonly #store: Store
  readonly #policy: Policy
  readonly #needed: Needed

  constructor(store: Store, policy: Policy) {
    this.#store = store
    this.#policy = policy
    this.#needed = new Needed(store)
  }

  /** Looks once at every chunk. Returns how many readings it removed. */
  async pass(now: number, signal?: AbortSignal): Promise<number> {
    const { chunks } = this.#store.readings
    const pause = () => sleep(PAUSE_MS, undefined, { signal })
    const cutoff = now - this.#policy.days * DAY_MS
    let trimmed = 0
    while (!this.#needed.catchUp()) await pause()
    for (let slice = chunks.written(0, SLICE_CHUNKS); slice.length > 0; slice = chunks.written(slice.at(-1)?.id ?? 0, SLICE_CHUNKS)) {
      for (const chunk of slice) {
        if (chunk.packed_at > cutoff || !this.#isFree(chunk)) continue
        const archived = await this.#isArchived(chunk)
        await pause()
        // A late reading or a new verdict may have come during the wait.
        if (archived && this.#needed.catchUp() && this.#isFree(chunk)) trimmed += this.#remove(chunk)
      }
      await pause()
    }
    return trimmed
  }

  #isFree(chunk: WrittenChunk): boolean {
    const { readings } = this.#store
    if (this.#needed.includes(readings.keyOf(chunk.series).asset, { from: chunk.from_ts, to: chunk.to_ts })) return false
    return isDeepStrictEqual(readings.chunks.written(chunk.id - 1, 1), [chunk])
  }

  /** Reading it back proves more than a confirmed write: InfluxDB refuses some points, keeps one value for an instant, and may be emptied. */
  async #isArchived(chunk: WrittenChunk): Promise<boolean> {
    const { archive } = this.#policy
    if (!archive) return true
    const { readings } = this.#store
    const { ts, values } = readings.chunks.read(chunk)
    const { asset, sensor, quantity } = readings.keyOf(chunk.series)
    const held = await archive.query({ asset, sensor, quantity, from: chunk.from_ts, to: chunk.to_ts, points: chunk.count })
    return (
      held.count === chunk.count &&
      held.points.length === chunk.count &&
      held.points.every(([time, value], index) => time === ts[index] && value === values[index])
    )
  }

  #remove({ id, series, from_ts, to_ts, count }: WrittenChunk): number {
    const { db, readings } = this.#store
    db.transaction(() => {
      readings.chunks.remove(id)
      const hole = new Holes(db).add(series, { from: from_ts, to: to_ts, count: this.#policy.archive ? count : null })
      // A hole can span late readings that a verdict has sealed, and their rows are needed to check that seal.
      const spent = this.#needed.includes(readings.keyOf(series).asset, hole) ? { from: from_ts, to: to_ts } : hole
      db.sql('DELETE FROM backfills WHERE series = ? AND from_ts >= ? AND to_ts <= ?').run(series, spent.from, spent.to)
    })
    return count
  }
}
