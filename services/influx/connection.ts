import { Agent as HttpAgent } from 'node:http'
import { Agent as HttpsAgent } from 'node:https'
import { HttpError, InfluxDB } from '@influxdata/influxdb-client'
import { z } from 'zod'

export interface InfluxOptions {
  url: string
  /** On 1.x and 3, the database. */
  bucket: string
  org?: string
  /** On 1.x, `user:password`. */
  token?: string
  /** How long a write may go unanswered. */
  timeoutMs?: number
}

const WRITE_TIMEOUT_MS = 15_000
/** A chart waits no longer than this for an answer. */
const QUERY_TIMEOUT_MS = 5000
const GZIP_FROM_BYTES = 1000

const QueryAnswer = z.object({
  results: z.array(
    z.object({
      error: z.string().optional(),
      series: z
        .array(z.object({ values: z.array(z.tuple([z.union([z.number(), z.string()]), z.number().nullable()])).default([]) }))
        .default([]),
    }),
  ),
})

/** How to speak to the version that answered. */
interface Dialect {
  writePath?: string
  headers: Record<string, string>
}

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new Error('--influx-url must be an address such as http://localhost:8086')
  if (url.username) throw new Error('--influx-url must not hold credentials. Give them as --influx-token user:password')
  return url
}

/** One InfluxDB, of any version, through the official client. */
export class Connection {
  readonly url: string
  readonly #options: InfluxOptions
  readonly #agent: HttpAgent
  readonly #writer: InfluxDB
  readonly #reader: InfluxDB
  readonly #isLocal: boolean
  #dialect: Dialect | undefined
  #closed = false

  constructor(options: InfluxOptions) {
    const url = parseUrl(options.url)
    const { token, timeoutMs = WRITE_TIMEOUT_MS } = options
    this.url = url.origin + url.pathname.replace(/(\/api\/v2)?\/*$/, '')
    this.#options = options
    this.#isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname)
    this.#agent = new (url.protocol === 'https:' ? HttpsAgent : HttpAgent)({ keepAlive: true, maxSockets: 16 })
    const client = (timeout: number) => new InfluxDB({ url: this.url, token, timeout, transportOptions: { agent: this.#agent } })
    this.#writer = client(timeoutMs)
    this.#reader = client(Math.min(timeoutMs, QUERY_TIMEOUT_MS))
  }

  /** Finds out the version, unless that is known. */
  async connect(): Promise<Dialect> {
    if (this.#closed) throw new Error('the connection is closed')
    this.#dialect ??= await this.#detect()
    return this.#dialect
  }

  /** After a failure, the server may come back as another version or without its database. */
  reset(): void {
    this.#dialect = undefined
  }

  /** One request, tried once. The client's own retry lives in memory and drops lines; ours is the cursor. */
  async write(lines: string[]): Promise<void> {
    const { writePath, headers } = await this.connect()
    const api = this.#writer.getWriteApi(this.#options.org ?? '', this.#options.bucket, 'ms', {
      headers,
      batchSize: 2,
      maxBatchBytes: Number.POSITIVE_INFINITY,
      flushInterval: 0,
      maxRetries: 0,
      gzipThreshold: this.#isLocal ? undefined : GZIP_FROM_BYTES,
      // Taking the failure over keeps the client from printing it.
      writeFailed: (error) => Promise.reject(error),
    })
    if (writePath) api.path = writePath
    // As one record, since the client measures and queues each record by itself.
    api.writeRecord(lines.join('\n'))
    await api.close()
  }

  /** Runs one InfluxQL statement that selects one number, and gives `[epoch_ms, number]` rows. */
  async select(statement: string, params: Record<string, string>): Promise<[number, number][]> {
    const { headers } = await this.connect()
    const search = new URLSearchParams({ db: this.#options.bucket, epoch: 'ms', q: statement, params: JSON.stringify(params) })
    const answer = await this.#reader.transport.request(`/query?${search}`, '', {
      method: 'GET',
      headers: { ...headers, accept: 'application/json' },
    })
    const [result] = QueryAnswer.parse(answer).results
    if (result?.error) throw new Error(result.error)
    const rows = result?.series.flatMap(({ values }) => values) ?? []
    return rows.flatMap(([time, value]): [number, number][] => (value === null ? [] : [[new Date(time).getTime(), value]]))
  }

  /** Also fails any request that is under way. */
  close(): void {
    this.#closed = true
    this.#agent.destroy()
  }

  async #detect(): Promise<Dialect> {
    const { bucket, org, token } = this.#options
    let major: string | undefined
    const ping = this.#reader.transport.request('/ping', '', { method: 'GET' }, (headers) => {
      major = /^v?(\d+)\./.exec(String(headers['x-influxdb-version']))?.[1]
    })
    // A 1.x that guards /ping turns this form of token down, but still names its version.
    await ping.catch((error) => {
      if (major !== '1') throw error
    })
    if (major === '2' && !org) throw new Error('version 2 needs --influx-org')
    if (major !== '1') return { headers: {} }
    // Before 1.8 there is neither /api/v2/write nor the Token scheme.
    const headers: Dialect['headers'] = token ? { authorization: `Basic ${Buffer.from(token).toString('base64')}` } : {}
    await this.#createDatabase(headers)
    return { headers, writePath: `/write?${new URLSearchParams({ db: bucket, precision: 'ms' })}` }
  }

  async #createDatabase(headers: Dialect['headers']): Promise<void> {
    const q = `CREATE DATABASE "${this.#options.bucket.replace(/["\\]/g, '\\$&')}"`
    try {
      await this.#reader.transport.request(`/query?${new URLSearchParams({ q })}`, '', { method: 'POST', headers })
    } catch (error) {
      // Only an admin may create one. For anyone else it may well exist, and the first write says if it does not.
      if (!(error instanceof HttpError && error.statusCode === 403)) throw error
    }
  }
}
