import type { Database } from './database.ts'
import { at, fromBlob, toBlob } from './points.ts'

/** A reading is three numbers: its series' id, its time and its value. */
export const NUMBERS_PER_READING = 3
const PACKED_MARK = 'journal.packed'
/** Keeps a commit short when a long backlog is released all at once. */
const MAX_ROWS_DROPPED = 2000

/** The readings of one commit. A position in the journal is the number of readings that came before it. */
export interface JournalRow {
  start: number
  end: number
  arrivedAt: number
  numbers: Float64Array
}

export function eachReading(numbers: Float64Array, visit: (series: number, ts: number, value: number) => void): void {
  for (let i = 0; i < numbers.length; i += NUMBERS_PER_READING) visit(at(numbers, i), at(numbers, i + 1), at(numbers, i + 2))
}

/** Readings in order of arrival. One row for each commit makes a commit cheap, however many series it touches. */
export class Journal {
  readonly #db: Database
  #heldFrom = Number.POSITIVE_INFINITY

  constructor(db: Database) {
    this.#db = db
  }

  /** The position after the last reading. */
  get head(): number {
    return this.#db.sql<{ id: number | null }>('SELECT max(id) AS id FROM journal').get()?.id ?? this.packed
  }

  /** The position of the oldest reading that is still here. */
  get tail(): number {
    for (const { start } of this.after(0)) return start
    return this.packed
  }

  /** Every reading before this position is in a chunk. */
  get packed(): number {
    return this.#db.mark<number>(PACKED_MARK) ?? 0
  }

  /** Returns the new head. */
  append(head: number, numbers: Float64Array, arrivedAt: number): number {
    const end = head + numbers.length / NUMBERS_PER_READING
    this.#db.sql('INSERT INTO journal (id, arrived_at, readings) VALUES (?, ?, ?)').run(end, arrivedAt, toBlob(numbers))
    return end
  }

  /** The rows that end after a position. Nothing can be written until the loop over them is left. */
  *after(position: number): Generator<JournalRow> {
    const rows = this.#db.sql<{ id: number; arrived_at: number; readings: Buffer }>('SELECT * FROM journal WHERE id > ? ORDER BY id')
    for (const { id, arrived_at, readings } of rows.iterate(position)) {
      const numbers = fromBlob(readings)
      yield { start: id - numbers.length / NUMBERS_PER_READING, end: id, arrivedAt: arrived_at, numbers }
    }
  }

  markPacked(position: number): void {
    this.#db.setMark(PACKED_MARK, position)
    this.drop()
  }

  /** Keeps the rows from a position on, even once they are packed, for a forwarder that has not read them yet. */
  hold(position: number): void {
    this.#heldFrom = position
  }

  /** Deletes rows that are packed and not held. */
  drop(): void {
    this.#db
      .sql('DELETE FROM journal WHERE id IN (SELECT id FROM journal WHERE id <= ? ORDER BY id LIMIT ?)')
      .run(Math.min(this.packed, this.#heldFrom), MAX_ROWS_DROPPED)
  }
}
