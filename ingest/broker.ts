import { once } from 'node:events'
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net'
import { createServer as createTlsServer } from 'node:tls'
import { Aedes, type AedesOptions, type Client } from 'aedes'
import { type BindingsFor, type Device, mayReceive, maySubscribe, publishBan } from './access.ts'
import { Backlog } from './backlog.ts'
import { DeviceConnection } from './device-connection.ts'
import { isPresence } from './devices/directory.ts'
import type { Sink } from './message.ts'
import { reasonOf } from './refuse.ts'
import type { KeyPair, Log, Transport } from './transport.ts'

export interface BrokerOptions {
  host: string
  port: number
  site: string
  sink: Sink
  log: Log
  tls?: KeyPair
  authenticate(password: string): Device | undefined
  bindingsFor?: BindingsFor
  /** How often the tokens of connected devices are looked up again, so that revoking one cuts its device off. */
  recheckMs?: number
}

const MAX_CONNECTIONS = 5000
const NOTHING = Buffer.alloc(0)
const NO_BINDINGS: BindingsFor = () => []

type Sessions = WeakMap<Client, { device: Device; password: string }>

/** aedes publishes a will as it does any other message. */
const wills = new WeakSet<object>()

const connectionOf = (client: Client): DeviceConnection => client.conn as DeviceConnection

function deviceFor(password: string, { authenticate, log }: BrokerOptions): Device | undefined {
  try {
    return authenticate(password)
  } catch (error) {
    log.warn({ reason: reasonOf(error) }, 'Could not look up a device token')
    return undefined
  }
}

function accessHooks(options: BrokerOptions, sessions: Sessions): AedesOptions {
  const { site, bindingsFor = NO_BINDINGS } = options
  const allows = (may: typeof mayReceive, client: Client, topic: string): boolean => {
    const session = sessions.get(client)
    return session !== undefined && may(session.device, site, topic, bindingsFor)
  }
  return {
    preConnect(_client, packet, done) {
      if (packet.will) wills.add(packet.will)
      done(null, true)
    },
    authenticate(client, _username, secret, done) {
      const password = secret?.toString() ?? ''
      const device = password ? deviceFor(password, options) : undefined
      if (!device) return done(null, false)
      sessions.set(client, { device, password })
      // Otherwise one token's holder could take over another's session by using its client id.
      client.id = `${device.id}:${client.id}`
      done(null, true)
    },
    authorizeSubscribe(client, subscription, done) {
      // aedes keeps an unbounded queue for absent QoS 1 subscribers, even refused ones. The retained status makes it needless.
      subscription.qos = 0
      queueMicrotask(() => done(null, allows(maySubscribe, client, subscription.topic) ? subscription : null))
    },
    authorizeForward: (client, packet) => (allows(mayReceive, client, packet.topic) ? packet : null),
  }
}

/** aedes acknowledges before it publishes, so this hook is the only place to wait for the disk. */
function storeFirst(
  backlog: Backlog,
  sessions: Sessions,
  bindingsFor: BindingsFor,
  isClosing: () => boolean,
): AedesOptions['authorizePublish'] {
  return (client, packet, acknowledge) => {
    const device = client && sessions.get(client)?.device
    if (!device) return acknowledge(new Error('published before signing in'))
    const { topic } = packet
    const isWill = wills.has(packet)
    // When we stop, it is not the device that has gone.
    if (isWill && (isClosing() || bindingsFor(topic).length === 0)) return acknowledge(new Error('the will is of no use'))
    // A will is written when its device connects, so any value in it is of unknown age.
    const retained = isWill && !bindingsFor(topic).some((binding) => isPresence(binding, topic))
    const payload = typeof packet.payload === 'string' ? Buffer.from(packet.payload) : packet.payload
    const message = {
      topic,
      payload,
      retained,
      received_at: Date.now(),
      actor: device.name,
      forbidden: publishBan(device, topic, bindingsFor),
    }
    // The store is a message's only reader: leave aedes nothing to retain or to forward.
    Object.assign(packet, { topic: 'stored', payload: NOTHING, retain: false })
    backlog.add(message, () => acknowledge(null))
  }
}

function recheckTokens(clients: Set<Client>, sessions: Sessions, options: BrokerOptions): void {
  for (const client of clients) {
    const session = sessions.get(client)
    const device = session && deviceFor(session.password, options)
    if (session && device) session.device = device
    else client.close()
  }
}

function listenerFor({ tls, log }: BrokerOptions, accept: (socket: Socket) => void): Server {
  const tcp = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 }
  if (!tls) return createServer(tcp, accept)
  return createTlsServer({ ...tcp, ...tls, handshakeTimeout: 10_000 }, accept).on('tlsClientError', (error, socket) => {
    const reason = (error as NodeJS.ErrnoException).code ?? error.message
    log.warn({ address: socket.remoteAddress, reason }, 'An MQTT client failed to set up TLS')
    socket.destroy()
  })
}

export async function startBroker(options: BrokerOptions): Promise<Transport> {
  const { host, port, log } = options
  const backlog = new Backlog(options.sink)
  const sessions: Sessions = new WeakMap()
  const clients = new Set<Client>()
  let closing = false
  const aedes = await Aedes.createBroker({
    ...accessHooks(options, sessions),
    authorizePublish: storeFirst(backlog, sessions, options.bindingsFor ?? NO_BINDINGS, () => closing),
    connectTimeout: 10_000,
    // Only a packet id is kept for each open QoS 2 exchange, and there are 65,535 of those.
    maxInflightInbound: 0,
  })
  const report = (client: Client, error: Error): void =>
    log.warn({ client: client.id, address: connectionOf(client).address, reason: error.message }, 'Closed an MQTT connection')
  aedes.on('clientError', report)
  aedes.on('connectionError', report)
  aedes.on('clientReady', (client) => connectionOf(client).admit())
  aedes.on('client', (client) => clients.add(client))
  aedes.on('clientDisconnect', (client) => clients.delete(client))

  const connections = new Set<DeviceConnection>()
  const server = listenerFor(options, (socket) => {
    const connection = new DeviceConnection(socket, backlog)
    connections.add(connection.once('close', () => connections.delete(connection)))
    aedes.handle(connection)
  })
  server.maxConnections = MAX_CONNECTIONS
  const closeAedes = (): Promise<void> => new Promise((resolve) => aedes.close(resolve))
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    await closeAedes()
    throw error
  }
  server.on('error', (error) => log.warn({ reason: error.message }, 'Could not accept an MQTT connection'))
  const recheck = setInterval(() => recheckTokens(clients, sessions, options), options.recheckMs ?? 2000).unref()

  return {
    port: (server.address() as AddressInfo).port,
    get problem() {
      return server.listening ? undefined : 'the MQTT broker has stopped'
    },
    publish(topic, payload, retain) {
      aedes.publish({ cmd: 'publish', topic, payload, retain, qos: 0, dup: false }, (error) => {
        if (error) log.warn({ topic, reason: error.message }, 'Could not publish')
      })
    },
    async close() {
      closing = true
      clearInterval(recheck)
      server.close()
      await backlog.settle()
      await closeAedes()
      for (const connection of connections) connection.destroy()
    },
  }
}
