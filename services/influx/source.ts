import type { Logger } from 'pino'
import type { Trace } from '../../rules/reading.ts'
import { iso } from '../../rules/time.ts'
import type { Hole, Holes } from '../retention/holes.ts'
import type { Readings } from '../store/readings.ts'
import type { SeriesQuery, SeriesResult, SeriesSource } from '../store/series.ts'
import { bucketWidthMs, type Point, thin } from '../store/thinning.ts'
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

const NOTHING: SeriesResult = { count: 0, points: [] }
/** How many of a hole's late readings are looked up in InfluxDB at once. */
const LOOKUP_READINGS = 5000

const distinct = (points: Point[]): Point[] => [...new Map(points.map((point) => [point.join(), point])).values()]

/** The local copy, with InfluxDB asked only for what is older or was trimmed. While InfluxDB is down, the local copy is all there is. */
export class JoinedSeries implements SeriesSource {
  readonly #local: Readings
  readonly #remote: SeriesSource
  readonly #log: Logger
  readonly #holes: Holes
  #restUntil = 0

  constructor(local: Readings, remote: SeriesSource, log: Logger, holes: Holes) {
    this.#local = local
    this.#remote = remote
    this.#log = log
    this.#holes = holes
  }

  async query(query: SeriesQuery): Promise<SeriesResult> {
    const holes = this.#holes.of(query, query)
    const [local, remote] = await Promise.all([this.#local.query(query), this.#beyondLocal(query, holes)])
    if (remote.count === 0) return local
    return { count: remote.count + local.count, points: thin(distinct([...remote.points, ...local.points]), query.points) }
  }

  /** Its count is of the readings that only InfluxDB has. Its points may repeat local ones. */
  async #beyondLocal(query: SeriesQuery, holes: Hole[]): Promise<SeriesResult> {
    if (performance.now() < this.#restUntil) return NOTHING
    const to = Math.min(query.to, Math.min(this.#local.earliest(query), holes[0]?.from ?? Infinity) - 1)
    try {
      const [older, trimmed] = await Promise.all([
        query.from <= to ? this.#remote.query({ ...query, to }) : NOTHING,
        this.#trimmed(query, holes),
      ])
      return { count: older.count + trimmed.count, points: [...older.points, ...trimmed.points] }
    } catch (error) {
      this.#restUntil = performance.now() + REST_MS
      this.#log.warn(`Charts show only the local copy, because InfluxDB cannot be read: ${describeFailure(error)}`)
      return NOTHING
    }
  }

  /** One query spans all the holes, since a year may have hundreds. Only a hole whose count is in doubt gets its own. */
  async #trimmed(query: SeriesQuery, holes: Hole[]): Promise<SeriesResult> {
    const [first, last] = [holes[0], holes.at(-1)]
    if (!first || !last) return NOTHING
    const clip = (from: number, to: number): SeriesQuery => ({ ...query, from: Math.max(from, query.from), to: Math.min(to, query.to) })
    const span = await this.#remote.query(clip(first.from, last.to))
    if (span.count === 0) return NOTHING
    // InfluxDB expires the oldest first, so the counts hold for the holes after one that it still has whole.
    let trusted = false
    let count = 0
    for (const hole of holes) {
      const part = clip(hole.from, hole.to)
      const known: boolean = trusted && hole.count !== null && hole.to <= query.to && !this.#lateIn(part)
      const found: number = known ? (hole.count ?? 0) : await this.#onlyRemote(part)
      trusted ||= found === hole.count
      count += found
    }
    return { count, points: span.points }
  }

  /** A late or repeated reading can land in a hole, and may or may not have been forwarded yet. */
  #lateIn(hole: SeriesQuery): Trace | undefined {
    return this.#local.traces(hole.asset, hole, [hole.quantity]).find(({ sensor }) => sensor === hole.sensor)
  }

  async #onlyRemote(hole: SeriesQuery): Promise<number> {
    const late = this.#lateIn(hole)
    const { count, points } = await this.#remote.query({ ...hole, points: LOOKUP_READINGS })
    if (!late || count === 0) return count
    if (count <= LOOKUP_READINGS) {
      const here = new Set(Array.from(late.ts, (ts, index) => `${ts},${late.values[index]}`))
      return points.filter((point) => !here.has(point.join())).length
    }
    const middle = Math.floor((hole.from + hole.to) / 2)
    return (await this.#onlyRemote({ ...hole, to: middle })) + (await this.#onlyRemote({ ...hole, from: middle + 1 }))
  }
}
