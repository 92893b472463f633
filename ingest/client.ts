import { readFileSync } from 'node:fs'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { ErrorWithReasonCode, type IClientOptions, type MqttClient } from 'mqtt'
import { Backlog } from './backlog.ts'
import { holdAcksUntilStored } from './held-acks.ts'
import { connectLimited } from './limited-client.ts'
import type { Sink } from './message.ts'
import { reasonOf, refuse } from './refuse.ts'
import { type SessionMemory, Subscriptions } from './subscriptions.ts'
import { siteFilter } from './topics.ts'
import type { Log, Transport } from './transport.ts'

export interface ClientOptions {
  url: string
  site: string
  sink: Sink
  log: Log
  username?: string
  password?: string
  clientId?: string
  caFile?: string
  certFile?: string
  keyFile?: string
  /** What to hear from the start, besides the site's own topics. */
  filters?: string[]
  memory?: SessionMemory
}

const SECURE_SCHEMES = ['mqtts:', 'wss:']
const SCHEMES = ['mqtt:', 'ws:', ...SECURE_SCHEMES]

/** How long a start waits to learn whether the broker is there. It goes on either way. */
const FIRST_ATTEMPT_MS = 3000

const SESSION_LOST =
  'The MQTT broker has lost our session, and with it whatever was published while we were away. Check that its persistence is on'

function readPem(path: string | undefined, what: string): Buffer | undefined {
  try {
    return path ? readFileSync(path) : undefined
  } catch (error) {
    return refuse(`cannot read the MQTT ${what}: ${reasonOf(error)}`)
  }
}

function checkedUrl({ url, caFile, certFile, keyFile }: ClientOptions): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined
  if (!parsed?.hostname || !SCHEMES.includes(parsed.protocol)) refuse('the MQTT URL must be mqtt://, mqtts://, ws:// or wss:// and a host')
  if (Boolean(certFile) !== Boolean(keyFile)) refuse('an MQTT client certificate and its key must be given together')
  if ((caFile || certFile) && !SECURE_SCHEMES.includes(parsed.protocol)) refuse('MQTT certificates need an mqtts:// or wss:// URL')
  return parsed
}

const sessionOptions = (options: ClientOptions): IClientOptions => ({
  clientId: options.clientId ?? `hullwatch-${options.site}`,
  clean: false,
  username: options.username,
  password: options.password,
  ca: readPem(options.caFile, 'CA file'),
  cert: readPem(options.certFile, 'client certificate'),
  key: readPem(options.keyFile, 'client key'),
  keepalive: 30,
  connectTimeout: 10_000,
  reconnectPeriod: 1000,
  reconnectOnConnackError: true,
  resubscribe: false,
  queueQoSZero: false,
  // Its own logger is asked some twenty times for each message whether it is switched on.
  log: () => {},
})

/** Why a connection ended, and what to do about it. */
function describeFailure(error: Error | undefined): string {
  if (error instanceof ErrorWithReasonCode) return `${error.message}. Check --mqtt-username, --mqtt-password and --mqtt-client-id.`
  const cause = error?.message.trim() || (error as NodeJS.ErrnoException | undefined)?.code || 'the connection was closed'
  return `${cause}. Check --mqtt-url, and that the broker is running there.`
}

/** A polite end lets the last acknowledgements reach the broker. */
async function leave(client: MqttClient): Promise<void> {
  await Promise.race([client.endAsync(!client.connected), sleep(1000, undefined, { ref: false })])
  client.stream.destroy()
}

/** Joins an outside broker. One that is down is no error: the client keeps trying, and `problem` says why. */
export async function startClient(options: ClientOptions): Promise<Transport> {
  const { site, log } = options
  const { protocol, host } = checkedUrl(options)
  const broker = `${protocol}//${host}`
  const backlog = new Backlog(options.sink)
  const client = connectLimited(options.url, sessionOptions(options))
  const stopTaking = holdAcksUntilStored(client, backlog, `broker ${host}`)

  /** The last retained payload of each topic, one for each asset, for a broker that was away or has forgotten it. */
  const retained = new Map<string, string | Buffer>()
  let problem: string | undefined = `connecting to the MQTT broker at ${broker}`
  let attempted = (): void => {}
  const report = (next: string | undefined): void => {
    if (next !== problem && !client.disconnecting) {
      if (next) log.warn({ broker }, next)
      else log.info({ broker }, 'Subscribed to the MQTT broker')
    }
    problem = next
    attempted()
  }

  let hadSession = Boolean(options.memory?.read().length)
  client.on('connect', ({ sessionPresent }) => {
    if (hadSession && !sessionPresent) log.warn({ broker }, SESSION_LOST)
    hadSession = true
  })

  const subscriptions = new Subscriptions(client, options.memory, (refused) =>
    report(refused.length > 0 ? `the MQTT broker at ${broker} refused the subscription to ${refused.join(', ')}` : undefined),
  )
  const follow = (filters: string[]): void => subscriptions.want([siteFilter(site), ...filters])
  follow(options.filters ?? [])

  let failure: Error | undefined
  client.on('error', (error) => {
    failure = error
  })
  client.on('close', () => {
    report(`not connected to the MQTT broker at ${broker}: ${describeFailure(failure)}`)
    failure = undefined
  })
  client.on('connect', () => {
    // The broker sends no more until it has a batch's acknowledgements, so they must not wait to fill a segment.
    if (client.stream instanceof Socket) client.stream.setNoDelay(true)
    for (const [topic, payload] of retained) client.publish(topic, payload, { retain: true })
  })
  await Promise.race([new Promise<void>((resolve) => (attempted = resolve)), sleep(FIRST_ATTEMPT_MS, undefined, { ref: false })])

  return {
    get problem() {
      return problem
    },
    follow,
    publish(topic, payload, retain) {
      if (retain) retained.set(topic, payload)
      if (client.connected && !client.disconnecting) client.publish(topic, payload, { retain })
    },
    async close() {
      stopTaking()
      await backlog.settle()
      await leave(client)
    },
  }
}
