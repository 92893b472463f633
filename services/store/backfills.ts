import type { Window } from '../../rules/reading.ts'
import type { Database } from './database.ts'
import type { Sample } from './packer.ts'

const SAMPLE_BYTES = 16

/**
 * Only a reading that is no later than its series' newest can land among those that a verdict has sealed. Knowing when each such reading came,
 * every old seal can still be checked: so a new revision can never cover up an altered reading.
 */
export class Backfills {
  readonly #db: Database

  constructor(db: Database) {
    this.#db = db
  }

  /** The samples are in time order. */
  add(series: number, samples: Sample[]): void {
    const points = Buffer.alloc(samples.length * SAMPLE_BYTES)
    samples.forEach(({ ts, value }, index) => {
      points.writeDoubleLE(value, points.writeDoubleLE(ts, index * SAMPLE_BYTES))
    })
    this.#db
      .sql('INSERT INTO backfills VALUES (?, ?, ?, (SELECT coalesce(max(seq), 0) FROM ledger), ?)')
      .run(series, samples[0]?.ts, samples.at(-1)?.ts, points)
  }

  /** Those around a window that arrived after a ledger entry was written. */
  since(series: number, seq: number, { from, to }: Window): Sample[] {
    const rows = this.#db
      .sql<{ points: Buffer }>('SELECT points FROM backfills WHERE series = ? AND after_seq >= ? AND to_ts >= ? AND from_ts <= ?')
      .all(series, seq, from, to)
    return rows.flatMap(({ points }) =>
      Array.from({ length: Math.floor(points.length / SAMPLE_BYTES) }, (_, index) => ({
        ts: points.readDoubleLE(index * SAMPLE_BYTES),
        value: points.readDoubleLE(index * SAMPLE_BYTES + 8),
      })),
    )
  }
}
