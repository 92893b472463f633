// The real service for tests: in this process, or as a child process from dist. Either is stopped when the test file ends.
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import mqtt, { type IClientPublishOptions, type MqttClient } from 'mqtt'
import { io, type ManagerOptions, type Socket, type SocketOptions } from 'socket.io-client'
import { afterAll } from 'vitest'
import { topicOf } from '../../ingest/topics.ts'
import { ROLES, type Role } from '../../services/auth/roles.ts'
import { Tokens } from '../../services/auth/tokens.ts'
import { PACKAGE_ROOT } from '../../services/package.ts'
import { type ServiceOptions, startService } from '../../services/service.ts'
import { flagOf } from '../../services/settings.ts'
import { Database } from '../../services/store/database.ts'
import { freePort, isListening } from './ports.ts'
import { spawnChild, startDaemon, tempFolder, until } from './processes.ts'

export const BINARY = join(PACKAGE_ROOT, 'dist/services/cli/main.js')

type Options = Partial<ServiceOptions>

const stops = new Set<() => Promise<void>>()
afterAll(() => Promise.all([...stops].map((stop) => stop())))

/** One token of each role, named after it. */
function makeTokens(data: string): Record<Role, string> {
  const db = new Database(data)
  const tokens = new Tokens(db)
  const made = db.transaction(() => ROLES.map((role) => [role, tokens.create({ name: role, role })]))
  db.close()
  return Object.fromEntries(made)
}

async function prepare(given: Options) {
  const options = { data: tempFolder(), httpPort: await freePort(), mqttPort: await freePort(), ...given }
  const { data, site = 'main', mqttUrl = `mqtt://127.0.0.1:${options.mqttPort}` } = options
  const url = `http://127.0.0.1:${options.httpPort}`
  const token = makeTokens(data)
  const login = options.mqttUrl
    ? { username: options.mqttUsername, password: options.mqttPassword }
    : { username: 'plc', password: token.device }
  const sockets: Socket[] = []
  let device: Promise<MqttClient> | undefined

  /** `path` follows /api/v1. A token of null sends none. */
  const request = (path: string, init: RequestInit = {}, bearer: string | null = token.admin) =>
    fetch(`${url}/api/v1${path}`, { ...init, headers: { ...(bearer && { authorization: `Bearer ${bearer}` }), ...init.headers } })

  const client = {
    url,
    mqttUrl,
    data,
    /** By role: `service.token.qa`. */
    token,
    /** Opens the dashboard signed in. */
    link: (role: Role = 'admin') => `${url}/#token=${token[role]}`,
    request,
    /** Any method, with a JSON body. It sends no credential but what `headers` holds. */
    send: (method: string, path: string, body?: unknown, headers = {}) =>
      request(path, { method, body: JSON.stringify(body), headers }, null),
    /** GET, or POST when there is a body. Throws unless it succeeds. */
    async json(path: string, body?: unknown, bearer = token.admin) {
      const post = { method: 'POST', body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }
      const response = await request(path, body === undefined ? {} : post, bearer)
      const answer = await response.text()
      if (!response.ok) throw new Error(`${path}: ${response.status} ${answer}`)
      return answer ? JSON.parse(answer) : undefined
    },
    /** Resolves when the broker has acknowledged it. */
    async publish(asset: string, channel: 'readings' | 'events', payload: unknown, extra: IClientPublishOptions = {}) {
      device ??= mqtt.connectAsync(mqttUrl, { ...login, reconnectPeriod: 0 })
      const body = typeof payload === 'string' || Buffer.isBuffer(payload) ? payload : JSON.stringify(payload)
      await (await device).publishAsync(topicOf(String(site), asset, channel), body, { qos: 1, ...extra })
    },
    /** A Socket.IO client. `got(name)` is every payload of that event so far, refusals (`connect_error`) too. */
    connect(settings: Partial<ManagerOptions & SocketOptions> = { auth: { token: token.admin } }, address = url) {
      const socket = io(address, { forceNew: true, transports: ['websocket'], reconnectionDelay: 50, ...settings })
      const events: [string, unknown][] = []
      socket.onAny((name, payload) => events.push([name, payload])).on('connect_error', (error) => events.push(['connect_error', error]))
      sockets.push(socket)
      return { socket, got: (name: string) => events.filter(([sent]) => sent === name).map(([, payload]) => payload) }
    },
  }
  const dropDevice = async () => {
    const connected = await device?.catch(() => undefined)
    device = undefined
    await connected?.endAsync(true)
  }
  stops.add(async () => {
    for (const socket of sockets) socket.close()
    await dropDevice()
  })
  return { options, client, dropDevice }
}

/** The service in this process, with its `core` and `tokens` in reach. It keeps its ports and folder over a restart. */
export async function startTestService(given: Options = {}) {
  const { options, client, dropDevice } = await prepare({ logLevel: 'error', ...given })
  let service = await startService(options)
  const close = () => dropDevice().then(service.close)
  stops.add(close)
  return {
    ...client,
    get core() {
      return service.core
    },
    get tokens() {
      return service.tokens
    },
    get users() {
      return service.users
    },
    get setupUrl() {
      return service.setupUrl
    },
    close,
    async restart() {
      await close()
      service = await startService(options)
      // fetch may still hold a connection to the old server, and fails once on finding it closed.
      await until(() => fetch(`${client.url}/healthz`))
    },
  }
}

/** `hullwatch serve` from dist, for tests that kill it. `npm test` builds dist; otherwise run `npm run build:service` first. */
export async function startChildService(given: Options = {}, env: NodeJS.ProcessEnv = {}) {
  const { options, client, dropDevice } = await prepare(given)
  const port = Number(options.httpPort)
  const args = [
    BINARY,
    'serve',
    ...Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [flagOf(name), `${value}`])),
  ]
  const daemon = await startDaemon({
    command: process.execPath,
    args,
    env,
    port,
    url: client.url,
    folder: client.data,
    ready: () => isListening(port),
  })
  const stop = (signal?: NodeJS.Signals) => daemon.stop(signal).then(dropDevice)
  return {
    ...client,
    pid: daemon.pid,
    output: daemon.output,
    start: daemon.start,
    stop,
    kill: () => stop('SIGKILL'),
    restart: () => stop().then(daemon.start),
  }
}

/** The Cookie header that a browser would send after this answer. */
export const cookieOf = (response: Response): string => response.headers.getSetCookie()[0]?.split(';')[0] ?? ''

export type TestService = Awaited<ReturnType<typeof startTestService>>
export type ChildService = Awaited<ReturnType<typeof startChildService>>

/** Runs one command from dist to its end. */
export async function hullwatch(args: string[], env: NodeJS.ProcessEnv = {}, input: string | Buffer = '') {
  const child = spawnChild(process.execPath, [BINARY, ...args], { env: { ...process.env, ...env }, stdio: 'pipe' })
  child.stdin?.on('error', () => {}).end(input)
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout ?? []), text(child.stderr ?? []), once(child, 'exit')])
  return { code, stdout, stderr }
}
