import type { SeriesKey, Window } from '../../rules/reading.ts'
import { Chunks } from '../store/chunks.ts'
import type { Database } from '../store/database.ts'

/** A stretch of a series that was trimmed, and how many readings InfluxDB then held of it, if that is known. */
export interface Hole extends Window {
  count: number | null
}

const SELECT = 'SELECT from_ts AS "from", to_ts AS "to", count FROM trimmed WHERE series = ?'

/** Where the local copy has been trimmed. */
export class Holes {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  /** Oldest first. */
  of({ asset, sensor, quantity }: SeriesKey, window: Window): Hole[] {
    const series = this.#db
      .sql<{ id: number }>('SELECT id FROM series WHERE asset = ? AND sensor = ? AND quantity = ?')
      .get(asset, sensor, quantity)
    return series ? this.#overlapping(series.id, window) : []
  }

  /** Joins it to the holes that it overlaps, and to the one before if no chunk lies between. Returns the whole. */
  add(series: number, hole: Hole): Hole {
    const overlapped = this.#overlapping(series, hole)
    const before = this.#db.sql<Hole>(`${SELECT} AND from_ts < ? ORDER BY from_ts DESC LIMIT 1`).get(series, hole.from)
    const adjoins = before && (new Chunks(this.#db).upTo(series, hole.from)?.to_ts ?? -Infinity) < before.to
    const parts = [hole, ...overlapped, ...(adjoins ? [before] : [])]
    const counted = overlapped.length === 0 && parts.every(({ count }) => count !== null)
    const whole = {
      from: Math.min(...parts.map(({ from }) => from)),
      to: Math.max(...parts.map(({ to }) => to)),
      count: counted ? parts.reduce((sum, { count }) => sum + (count ?? 0), 0) : null,
    }
    this.#db.sql('DELETE FROM trimmed WHERE series = ? AND from_ts BETWEEN ? AND ?').run(series, whole.from, whole.to)
    this.#db.sql('INSERT INTO trimmed VALUES (?, ?, ?, ?)').run(series, whole.from, whole.to, whole.count)
    return whole
  }

  #overlapping(series: number, { from, to }: Window): Hole[] {
    return this.#db.sql<Hole>(`${SELECT} AND from_ts <= ? AND to_ts >= ? ORDER BY from_ts`).all(series, to, from)
  }
}
