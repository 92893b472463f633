import { join } from 'node:path'
import type { Logger } from 'pino'
import { startBroker } from '../ingest/broker.ts'
import { startClient } from '../ingest/client.ts'
import type { SessionMemory } from '../ingest/subscriptions.ts'
import type { KeyPair, Transport } from '../ingest/transport.ts'
import { addressOf, brokerAddress, servesTls } from './addresses.ts'
import { ROUTES } from './api/routes/index.ts'
import { startHttp } from './api/server.ts'
import { publishStatus } from './api/status.ts'
import { Attempts } from './auth/attempts.ts'
import { Sessions } from './auth/sessions.ts'
import { Setup } from './auth/setup.ts'
import { readKeyPair } from './auth/tls.ts'
import { Tokens } from './auth/tokens.ts'
import { Users } from './auth/users.ts'
import { type Core, openCore } from './core.ts'
import { DEFAULTS } from './defaults.ts'
import { Health } from './health/index.ts'
import { Importer } from './imports/importer.ts'
import { type Influx, startInflux } from './influx/index.ts'
import { openLog } from './log.ts'
import { startNotifier } from './notify/index.ts'
import { PACKAGE_ROOT } from './package.ts'
import { keepHead } from './records/head.ts'
import { watchDue } from './registers/due.ts'
import { keepTrimmed } from './retention/index.ts'
import { checkSettings, type ServiceOptions, type Settings } from './settings.ts'
import { watchTrends } from './warnings/index.ts'
import { Workers } from './workers/workers.ts'

export type { ServiceOptions }

export interface Service {
  url: string
  /** Where devices publish, with no credentials in it. */
  mqttUrl: string
  core: Core
  tokens: Tokens
  users: Users
  /** The one-time link that makes the first administrator, if there was none at start. */
  setupUrl: string | undefined
  close(): Promise<void>
}

type Stop = () => void | Promise<void>

function explainListening(portFlag: string): (error: NodeJS.ErrnoException & { port?: number }) => never {
  return (error) => {
    if (error.code === 'EADDRINUSE') throw new Error(`Port ${error.port} is in use. Choose another with ${portFlag}`)
    if (error.code === 'EACCES') throw new Error(`This user may not listen on port ${error.port}. Choose another with ${portFlag}`)
    if (error.code === 'EADDRNOTAVAIL' || error.syscall === 'getaddrinfo') throw new Error('--host: is not an address of this machine')
    throw error
  }
}

const filtersToHear = ({ yard }: Core, { mqttDiscover }: Settings): string[] => [...(mqttDiscover ?? []), ...yard.directory.filters]

const sessionMemory = ({ db, log }: Core): SessionMemory => ({
  read: () => JSON.parse(db.mark<string>('mqtt_filters') ?? '[]'),
  write(filters) {
    try {
      db.setMark('mqtt_filters', JSON.stringify(filters))
    } catch (error) {
      log.warn({ err: error }, 'Could not note the MQTT subscriptions')
    }
  },
})

function startTransport(core: Core, tokens: Tokens, settings: Settings, keyPair?: KeyPair): Promise<Transport> {
  const common = { site: core.site, sink: core.intake.sink, log: core.log }
  if (settings.mqttUrl) {
    const { mqttUrl: url, mqttUsername: username, mqttPassword: password, mqttClientId: clientId } = settings
    const tls = { caFile: settings.mqttCa, certFile: settings.mqttCert, keyFile: settings.mqttKey }
    return startClient({
      ...common,
      url,
      username,
      password,
      clientId,
      ...tls,
      filters: filtersToHear(core, settings),
      memory: sessionMemory(core),
    })
  }
  return startBroker({
    ...common,
    host: settings.host,
    bindingsFor: (topic) => core.yard.directory.bindingsFor(topic),
    port: settings.mqttPort,
    tls: servesTls(settings, 'mqtt') ? keyPair : undefined,
    authenticate(password) {
      const token = tokens.verify(password)
      return token?.role === 'device' ? token : undefined
    },
  }).catch(explainListening('--mqtt-port'))
}

function startForwarding(
  core: Core,
  { influxUrl: url, influxBucket: bucket, influxOrg: org, influxToken: token }: Settings,
): Influx | undefined {
  return url ? startInflux(core, { url, bucket, org, token }) : undefined
}

/** Last started, first stopped. A part that fails to stop does not keep the store from closing. */
async function stopAll(stops: Stop[], log: Logger): Promise<void> {
  for (const stop of stops.toReversed()) {
    try {
      await stop()
    } catch (error) {
      log.error({ err: error }, 'A part of the service did not stop cleanly')
    }
  }
}

async function startParts(settings: Settings, log: Logger, stops: Stop[]): Promise<Omit<Service, 'close'>> {
  const { data, site, host } = settings
  const keyPair = settings.tlsCert && settings.tlsKey ? readKeyPair(settings.tlsCert, settings.tlsKey, (line) => log.warn(line)) : undefined
  const core = openCore({ data, site, log })
  stops.push(() => core.close())
  stops.push(keepHead(core))
  stops.push(watchDue(core), watchTrends(core))
  const notifier = startNotifier(core)
  stops.push(() => notifier.close())
  const workers = new Workers(data)
  stops.push(() => workers.close())
  const tokens = new Tokens(core.db)
  const users = new Users(core.db)
  const setup = new Setup(users)

  const influx = startForwarding(core, settings)
  stops.push(() => influx?.close())
  const days = influx ? (settings.localDays ?? DEFAULTS.localDays) : settings.retentionDays
  if (days) stops.push(keepTrimmed(core, { days, archive: influx?.archive }))

  const transport = await startTransport(core, tokens, settings, keyPair)
  stops.push(() => transport.close())
  const health = new Health({ core, transport, influx })
  stops.push(publishStatus(core, transport), () => health.close())
  stops.push(core.bus.on('yard', () => transport.follow?.(filtersToHear(core, settings))))
  core.intake.reply = (topic, payload) => transport.publish(topic, payload, false)

  const tls = servesTls(settings, 'http') ? keyPair : undefined
  const proxies = settings.tlsProxy
  const context = {
    core,
    tokens,
    users,
    setup,
    sessions: new Sessions(core.db, tokens, users),
    attempts: new Attempts(),
    https: Boolean(tls || proxies),
    broker: (hostname?: string) => brokerAddress(settings, transport.port ?? 0, hostname),
    transport,
    influx,
    health,
    notifier,
    workers,
    importer: new Importer(core, workers),
    series: influx?.series ?? core.readings,
  }
  const dashboard = settings.dashboard ?? join(PACKAGE_ROOT, 'dist', 'dashboard')
  const http = await startHttp(context, { host, port: settings.httpPort, routes: ROUTES, dashboard, tls, proxies }).catch(
    explainListening('--http-port'),
  )
  stops.push(() => http.close())

  const url = addressOf(tls ? 'https' : 'http', host, http.port)
  return { url, mqttUrl: context.broker().url, setupUrl: setup.code && `${url}/#setup=${setup.code}`, core, tokens, users }
}

/** Starts the whole service. If any part cannot start, those before it are stopped again. */
export async function startService({ log: givenLog, ...options }: ServiceOptions & { log?: Logger }): Promise<Service> {
  const settings = checkSettings(options)
  const log = givenLog ?? openLog(settings.logLevel)
  const stops: Stop[] = []
  let stopping: Promise<void> | undefined
  const close = (): Promise<void> => (stopping ??= stopAll(stops, log))
  try {
    return { ...(await startParts(settings, log, stops)), close }
  } catch (error) {
    await close()
    throw error
  }
}
