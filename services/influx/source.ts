import type { Logger } from 'pino'
import { iso } from '../../rules/time.ts'
import type { Readings } from '../store/readings.ts'
import type { SeriesQuery, SeriesResult, SeriesSource } from '../store/series.ts'
import { bucketWidthMs, thin } from '../store/thinning.ts'
import type { Connection } from './connection.ts'
import { describeFailure } from './failures.ts'
import { tagValue } from './lines.ts'

/** InfluxDB counts nanoseconds in 64 bits, which run out in 2262. */
const LAST_MS = Date.UTC(2262, 0)
const WHERE = 'FROM "reading" WHERE "site" = $site AND "asset" = $asset AND "sensor" = $sensor AND time >= $earliest AND time <= $latest'
/** After a failed query, charts leave InfluxDB alone for this long. */
const REST_MS = 10_000

/** A site's series as InfluxDB holds them. The thinning happens there, so a long range costs no more to fetch than a short one. */
export class InfluxSeries implements SeriesSource {
  readonly #connection: Connection
  readonly #site: string

  constructor(connection: Connection, site: string) {
    this.#connection = connection
    this.#site = site
  }

  async query(query: SeriesQuery): Promise<SeriesResult> {
    const range = { ...query, from: Math.max(0, Math.ceil(query.from)), to: Math.min(LAST_MS, Math.floor(query.to)) }
    // A field's name cannot be a bound parameter; this one comes from our own list of quantities.
    const field = JSON.stringify(query.quantity)
    const [total] = range.from <= range.to ? await this.#select(range, `count(${field})`) : []
    const count = total?.[1] ?? 0
    if (count === 0) return { count, points: [] }
    if (count <= query.points) return { count, points: await this.#select(range, field, `LIMIT ${query.points}`) }
    const [[first], [last]] = await Promise.all([this.#select(range, `first(${field})`), this.#select(range, `last(${field})`)])
    if (!first || !last) return { count: 0, points: [] }
    const span = { ...range, from: first[0], to: last[0] }
    const widthMs = bucketWidthMs(span, query.points)
    // Unlike min and max, bottom and top keep each reading's own time.
    const buckets = `GROUP BY time(${widthMs}ms, ${span.from % widthMs}ms)`
    const peaks = await Promise.all([this.#select(span, `bottom(${field}, 1)`, buckets), this.#select(span, `top(${field}, 1)`, buckets)])
    return { count, points: thin([...new Map(peaks.flat())], query.points) }
  }

  #select({ asset, sensor, from, to }: SeriesQuery, selection: string, clauses = ''): Promise<[number, number][]> {
    const params = { site: tagValue(this.#site), asset: tagValue(asset), sensor: tagValue(sensor), earliest: iso(from), latest: iso(to) }
    return this.#connection.select(`SELECT ${selection} ${WHERE} ${clauses}`, params)
  }
}

/** The local copy, with InfluxDB asked only for what is older. While InfluxDB is down, the local copy is all there is. */
export class JoinedSeries implements SeriesSource {
  readonly #local: Readings
  readonly #remote: SeriesSource
  readonly #log: Logger
  #restUntil = 0

  constructor(local: Readings, remote: SeriesSource, log: Logger) {
    this.#local = local
    this.#remote = remote
    this.#log = log
  }

  async query(query: SeriesQuery): Promise<SeriesResult> {
    const to = Math.min(query.to, this.#local.earliest(query) - 1)
    const [local, older] = await Promise.all([this.#local.query(query), query.from <= to ? this.#older({ ...query, to }) : undefined])
    if (!older?.count) return local
    return { count: older.count + local.count, points: thin([...older.points, ...local.points], query.points) }
  }

  async #older(query: SeriesQuery): Promise<SeriesResult | undefined> {
    if (performance.now() < this.#restUntil) return undefined
    try {
      return await this.#remote.query(query)
    } catch (error) {
      this.#restUntil = performance.now() + REST_MS
      this.#log.warn(`Charts show only the local copy, because InfluxDB cannot be read: ${describeFailure(error)}`)
      return undefined
    }
  }
}
