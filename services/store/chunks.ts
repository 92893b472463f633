import type { Window } from '../../rules/reading.ts'
import type { Database } from './database.ts'
import { at, firstAfter, firstFrom, fromBlob, merge, type PackedPoints, slice, toBlob } from './points.ts'

/** A chunk is full at this many readings, and is split at twice as many. */
export const CHUNK_READINGS = 512

/** What the index knows of a chunk without reading it. */
export interface Chunk {
  id: number
  from_ts: number
  to_ts: number
  count: number
  low: number
  low_ts: number
  high: number
  high_ts: number
}

/** When a chunk was last written, and the journal's head at that time. */
export interface Stamp {
  packed_at: number
  journal_through: number
}

export type WrittenChunk = Pick<Chunk, 'id' | 'from_ts' | 'to_ts' | 'count'> & Pick<Stamp, 'packed_at'> & { series: number }

/** A place in a walk over every series' chunks that were written after a position in the journal. */
export interface Walk {
  since: number
  series: number
  ts: number
}

const AHEAD = 'FROM chunks WHERE journal_through > :since AND (series, from_ts) > (:series, :ts)'
const SELECT = 'SELECT id, from_ts, to_ts, count, low, low_ts, high, high_ts FROM chunks WHERE series = ?'

/** Readings by series and time. The chunks of a series never overlap, so all the values of one instant share a chunk. */
export class Chunks {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  /** The last chunk that starts at or before a time. */
  upTo(series: number, ts: number): Chunk | undefined {
    return this.#db.sql<Chunk>(`${SELECT} AND from_ts <= ? ORDER BY from_ts DESC LIMIT 1`).get(series, ts)
  }

  /** The first chunk that starts after a time. */
  after(series: number, ts: number): Chunk | undefined {
    return this.#db.sql<Chunk>(`${SELECT} AND from_ts > ? ORDER BY from_ts LIMIT 1`).get(series, ts)
  }

  overlapping(series: number, { from, to }: Window): Chunk[] {
    const start = this.upTo(series, from)?.from_ts ?? from
    return this.#db.sql<Chunk>(`${SELECT} AND from_ts BETWEEN ? AND ? AND to_ts >= ? ORDER BY from_ts`).all(series, start, to, from)
  }

  nextOn(walk: Walk): (Pick<Chunk, 'id' | 'count' | 'to_ts'> & { series: number }) | undefined {
    return this.#db.sql<Chunk & { series: number }>(`SELECT id, series, count, to_ts ${AHEAD} ORDER BY series, from_ts LIMIT 1`).get(walk)
  }

  readingsLeftOn(walk: Walk): number {
    return this.#db.sql<{ total: number }>(`SELECT total(count) AS total ${AHEAD}`).get(walk)?.total ?? 0
  }

  read({ id, count }: Pick<Chunk, 'id' | 'count'>): PackedPoints {
    const { points } = this.#db.sql('SELECT points FROM chunks WHERE id = ?').get(id) as { points: Buffer }
    const numbers = fromBlob(points)
    return { ts: numbers.subarray(0, count), values: numbers.subarray(count) }
  }

  /** The chunks of every series that follow an id, in the order in which they were written. */
  written(afterId: number, limit: number): WrittenChunk[] {
    const select = 'SELECT id, series, from_ts, to_ts, count, packed_at FROM chunks WHERE id > ? ORDER BY id LIMIT ?'
    return this.#db.sql<WrittenChunk>(select).all(afterId, limit)
  }

  remove(id: number): void {
    this.#db.sql('DELETE FROM chunks WHERE id = ?').run(id)
  }

  /** Adds readings that no chunk holds yet. */
  add(series: number, points: PackedPoints, stamp: Stamp): void {
    for (let rest = points; rest.ts.length > 0; ) {
      const first = at(rest.ts, 0)
      const [before, next] = [this.upTo(series, first), this.after(series, first)]
      const end = next ? firstFrom(rest, next.from_ts) : rest.ts.length
      const host = before && before.to_ts >= first ? before : [before, next].find((chunk) => chunk && chunk.count < CHUNK_READINGS)
      const part = slice(rest, 0, end)
      for (const piece of split(host ? merge(this.#take(host), part) : part)) this.#insert(series, piece, stamp)
      rest = slice(rest, end)
    }
  }

  #take(chunk: Chunk): PackedPoints {
    const points = this.read(chunk)
    this.remove(chunk.id)
    return points
  }

  #insert(series: number, { ts, values }: PackedPoints, stamp: Stamp): void {
    const count = ts.length
    let [low, high] = [0, 0]
    for (let i = 1; i < count; i++) {
      if (at(values, i) < at(values, low)) low = i
      if (at(values, i) > at(values, high)) high = i
    }
    const numbers = new Float64Array(2 * count)
    numbers.set(ts)
    numbers.set(values, count)
    this.#db
      .sql(
        `INSERT INTO chunks (series, from_ts, to_ts, count, low, low_ts, high, high_ts, packed_at, journal_through, points)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      )
      .run(
        series,
        ts[0],
        ts.at(-1),
        count,
        values[low],
        ts[low],
        values[high],
        ts[high],
        stamp.packed_at,
        stamp.journal_through,
        toBlob(numbers),
      )
  }
}

function* split(points: PackedPoints): Generator<PackedPoints> {
  let rest = points
  while (rest.ts.length >= 2 * CHUNK_READINGS) {
    const end = firstAfter(rest, at(rest.ts, CHUNK_READINGS - 1))
    yield slice(rest, 0, end)
    rest = slice(rest, end)
  }
  if (rest.ts.length > 0) yield rest
}
