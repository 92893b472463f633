import type { Server as HttpServer } from 'node:http'
import { Server, type ServerOptions, type Socket } from 'socket.io'
import type { Reading } from '../../rules/reading.ts'
import type { Context } from './context.ts'
import { bearerToken, identify, refuseOtherOrigins } from './credentials.ts'
import { Outlet } from './outlet.ts'
import { HttpError } from './problem.ts'
import { ReadingBatch } from './reading-batch.ts'
import { floorSnapshot } from './snapshot.ts'
import type { ClientEvents, ServerEvents, User } from './wire.ts'

const BATCH_MS = 250
const BATCHES_A_PULSE = 4
const RECHECK_MS = 2000

interface Watcher {
  user: User
  outlet: Outlet
  assets: Set<string>
  /** Readings were held back, so the newest of each series is owed. */
  missed: boolean
}

type LiveSocket = Socket<ClientEvents, ServerEvents, never, Watcher>

function userOf(context: Context, { handshake: { auth, headers } }: LiveSocket): User {
  const token = typeof auth.token === 'string' && auth.token ? auth.token : bearerToken(headers)
  if (token === undefined) refuseOtherOrigins(headers)
  const { name, role } = identify(context, headers, token)
  return { name, role }
}

/** Any page can load JSONP as a script, which sends the cookie and no Origin. */
const refuseJsonp: ServerOptions['allowRequest'] = ({ url = '' }, decide) =>
  decide('JSONP is not served', !new URLSearchParams(url.slice(url.indexOf('?'))).has('j'))

/** Pushes the floor to browsers: alarms and runs at once, readings in batches. */
export class LiveFeed {
  readonly #context: Context
  readonly #io: Server<ClientEvents, ServerEvents, never, Watcher>
  readonly #batch = new ReadingBatch()
  readonly #stops: (() => void)[]
  #batches = 0

  constructor(server: HttpServer, context: Context) {
    this.#context = context
    this.#io = new Server(server, { serveClient: false, maxHttpBufferSize: 256 * 1024, connectTimeout: 10_000, allowRequest: refuseJsonp })
    this.#io.use((socket, next) => next(this.#admit(socket)))
    this.#io.on('connection', (socket) => this.#guarded(() => this.#welcome(socket), socket))
    const { bus } = context.core
    this.#stops = [
      bus.on('alarm', (alarm) => this.#io.emit('alarm', alarm)),
      bus.on('faults', (faults) => this.#io.emit('faults', faults)),
      bus.on('run', (run) => this.#io.emit('run', run)),
      bus.on('vessel', (vessel) => this.#io.emit('vessel', vessel)),
      bus.on('yard', () => this.#sendSnapshot(this.#sockets)),
      bus.on('readings', (readings) => this.#collect(readings)),
      this.#every(BATCH_MS, () => this.#pushReadings()),
      this.#every(RECHECK_MS, () => this.#dropSignedOut()),
    ]
  }

  /** Cuts the connections rather than dismissing the clients, so that they come back after a restart. */
  close(): void {
    for (const stop of this.#stops) stop()
    this.#io.engine.close()
  }

  get #sockets(): LiveSocket[] {
    return [...this.#io.sockets.sockets.values()]
  }

  /** Gives the refusal, if there is one. A client finds its HTTP status in the error's `data`. */
  #admit(socket: LiveSocket): Error | undefined {
    try {
      socket.data = { user: userOf(this.#context, socket), outlet: new Outlet(socket.conn), assets: new Set(), missed: false }
      return undefined
    } catch (error) {
      return Object.assign(new Error((error as Error).message), { data: { status: error instanceof HttpError ? error.status : 500 } })
    }
  }

  #welcome(socket: LiveSocket): void {
    socket.on('watch', (assets, done) => {
      socket.data.assets = new Set(Array.isArray(assets) ? assets.filter((asset) => typeof asset === 'string') : [])
      if (typeof done === 'function') done()
    })
    this.#sendSnapshot([socket])
  }

  #sendSnapshot(sockets: LiveSocket[]): void {
    if (sockets.length === 0) return
    const floor = { ...floorSnapshot(this.#context.core), faults: this.#context.health.faults }
    for (const socket of sockets) socket.emit('snapshot', { ...floor, user: socket.data.user })
  }

  #collect(readings: Reading[]): void {
    if (this.#io.sockets.sockets.size > 0) for (const reading of readings) this.#batch.add(reading)
  }

  #pushReadings(): void {
    const batch = this.#batch.take()
    // On a timer of its own, a pulse still in flight would make a connection look behind just as its readings are due.
    const pulse = ++this.#batches % BATCHES_A_PULSE === 0
    for (const socket of this.#sockets) {
      const { outlet, assets, missed } = socket.data
      const fresh = [...batch].filter(([asset]) => assets.has(asset))
      socket.data.missed = outlet.behind && (missed || fresh.length > 0)
      if (outlet.behind) continue
      const readings = missed
        ? this.#context.core.readings.latest().filter(({ asset }) => assets.has(asset))
        : fresh.flatMap(([, ofAsset]) => ofAsset)
      if (readings.length > 0) socket.emit('readings', readings)
      if (pulse) socket.emit('pulse', Date.now())
    }
  }

  /** A token can be revoked by another process, so there is no news to wait for. */
  #dropSignedOut(): void {
    for (const socket of this.#sockets) {
      try {
        userOf(this.#context, socket)
      } catch (error) {
        if (!(error instanceof HttpError)) throw error
        socket.conn.close()
      }
    }
  }

  #every(ms: number, work: () => void): () => void {
    const timer = setInterval(() => this.#guarded(work), ms)
    return () => clearInterval(timer)
  }

  /** A fault in showing the floor must not stop the recording of it. */
  #guarded(work: () => void, socket?: LiveSocket): void {
    try {
      work()
    } catch (error) {
      this.#context.core.log.error({ err: error }, 'The live feed failed')
      socket?.conn.close()
    }
  }
}
