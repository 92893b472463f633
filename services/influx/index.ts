import type { Logger } from 'pino'
import { Holes } from '../retention/holes.ts'
import type { SeriesSource } from '../store/series.ts'
import { Connection, type InfluxOptions } from './connection.ts'
import { Forwarder } from './forwarder.ts'
import { Outbox, type Store } from './outbox.ts'
import { InfluxSeries, JoinedSeries } from './source.ts'

export type { InfluxOptions }

export interface InfluxStatus {
  /** Points that are still to be sent. */
  backlog: number
  problem?: string
  /** Points that this InfluxDB has ever refused. */
  refused: number
}

export interface Influx {
  /** The local copy, joined with older history. */
  series: SeriesSource
  /** What InfluxDB itself holds. */
  archive: SeriesSource
  status(): InfluxStatus
  close(): Promise<void>
}

/** Returns at once, whether or not InfluxDB is up. Close it before the store. */
export function startInflux(core: Store & { log: Logger }, options: InfluxOptions): Influx {
  const connection = new Connection(options)
  const outbox = new Outbox(core, [connection.url, options.org ?? '', options.bucket])
  const forwarder = new Forwarder(outbox, connection, core.log)
  const archive = new InfluxSeries(connection, core.site)
  return {
    archive,
    series: new JoinedSeries(core.readings, archive, core.log, new Holes(core.db)),
    status: () => ({ backlog: outbox.backlog, problem: forwarder.problem, refused: outbox.refused }),
    close: () => forwarder.close(),
  }
}
