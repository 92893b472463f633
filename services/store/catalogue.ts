import type { Quantity } from '../../rules/quantities.ts'
import type { SeriesKey } from '../../rules/reading.ts'
import type { Database } from './database.ts'

export const MAX_SERIES = 20_000

export interface Series extends SeriesKey {
  id: number
  /** Its readings before this position in the journal are in chunks. */
  packedThrough: number
  /** Its newest reading; of two at one instant, the higher. */
  lastTs: number
  lastValue: number
  /** Its readings that are in no chunk yet, ordered by time and then by value. */
  unpacked: { ts: number[]; values: number[] }
}

interface Row extends SeriesKey {
  id: number
  packed_through: number
  last_ts: number | null
  last_value: number | null
}

/** Every series of the site, in memory. */
export class Catalogue {
  readonly #db: Database
  readonly #byId = new Map<number, Series>()
  // Nested, so that finding a reading's series builds no key.
  readonly #byAsset = new Map<string, Map<string, Map<Quantity, Series>>>()

  constructor(db: Database) {
    this.#db = db
    for (const row of db.sql<Row>('SELECT * FROM series').all()) this.#remember(row)
  }

  get(id: number): Series {
    const series = this.#byId.get(id)
    if (!series)
      throw new Error(`The store holds readings of series ${id}, which it does not list. Restore ${this.#db.folder} from a backup.`)
    return series
  }

  find({ asset, sensor, quantity }: SeriesKey): Series | undefined {
    return this.#byAsset.get(asset)?.get(sensor)?.get(quantity)
  }

  /** Gives nothing once the site has all the series that it may. */
  create({ asset, sensor, quantity }: SeriesKey): Series | undefined {
    if (this.#byId.size >= MAX_SERIES) return undefined
    const insert = this.#db.sql('INSERT INTO series (asset, sensor, quantity) VALUES (?, ?, ?) RETURNING *')
    return this.#remember(insert.get(asset, sensor, quantity) as Row)
  }

  all(): Series[] {
    return [...this.#byId.values()]
  }

  /** Ordered by sensor and then by quantity. */
  of(asset: string): Series[] {
    const order = (a: string, b: string): number => Number(a > b) - Number(a < b)
    return [...(this.#byAsset.get(asset)?.values() ?? [])]
      .flatMap((quantities) => [...quantities.values()])
      .sort((a, b) => order(a.sensor, b.sensor) || order(a.quantity, b.quantity))
  }

  markPacked(series: Series, position: number): void {
    series.packedThrough = position
    series.unpacked = { ts: [], values: [] }
    this.#db
      .sql('UPDATE series SET packed_through = ?, last_ts = ?, last_value = ? WHERE id = ?')
      .run(position, series.lastTs, series.lastValue, series.id)
  }

  #remember({ id, asset, sensor, quantity, packed_through, last_ts, last_value }: Row): Series {
    const series: Series = {
      id,
      asset,
      sensor,
      quantity,
      packedThrough: packed_through,
      lastTs: last_ts ?? Number.NEGATIVE_INFINITY,
      lastValue: last_value ?? Number.NEGATIVE_INFINITY,
      unpacked: { ts: [], values: [] },
    }
    const sensors = this.#byAsset.get(asset) ?? new Map<string, Map<Quantity, Series>>()
    this.#byAsset.set(asset, sensors.set(sensor, (sensors.get(sensor) ?? new Map<Quantity, Series>()).set(quantity, series)))
    this.#byId.set(id, series)
    return series
  }
}
