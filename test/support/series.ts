import { pino } from 'pino'
import { onTestFinished } from 'vitest'
import { startInflux } from '../../services/influx/index.ts'
import { Database } from '../../services/store/database.ts'
import { Ledger } from '../../services/store/ledger.ts'
import { Readings } from '../../services/store/readings.ts'
import { Rejects } from '../../services/store/rejects.ts'
import { tempFolder, until } from './processes.ts'

export const T0 = Date.UTC(2026, 2, 2)
export const KEY = { asset: 'arm-1', sensor: 'tc1', quantity: 'mould_temp_c' }
export const EVER = { from: -Infinity, to: Infinity }

export const reading = (second, value, key = {}) => ({ ...KEY, ...key, ts: T0 + second * 1000, value })
/** One reading a second, none equal to its neighbour. */
export const ramp = (from, to, key = {}) => Array.from({ length: to - from }, (_, i) => reading(from + i, 100 + ((from + i) % 97) / 4, key))
export const pointsOf = (readings) => readings.map(({ ts, value }) => [ts, value])

/** The store without the monitor. It is closed, with its forwarders, when the test ends. */
export function openStore(folder = tempFolder(), site = 'main') {
  const db = new Database(folder)
  db.sqlite.pragma('synchronous = OFF')
  const forwarders = []
  const store = {
    db,
    folder,
    site,
    log: pino({ level: 'silent' }),
    ledger: new Ledger(db),
    readings: new Readings(db),
    rejects: () => new Rejects(db).list({ limit: 10_000 }).items,
    rows: (table) => db.sql(`SELECT count(*) AS n FROM ${table}`).get().n,
    forward(options) {
      const influx = startInflux(store, options)
      forwarders.push(influx)
      return { ...influx, drained: () => until(() => influx.status().backlog === 0) }
    },
    async close() {
      await Promise.all(forwarders.splice(0).map((influx) => influx.close()))
      db.close()
    },
  }
  onTestFinished(store.close)
  return store
}
