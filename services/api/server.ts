import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import type { AddressInfo } from 'node:net'
import type { KeyPair } from '../../ingest/transport.ts'
import { createApp } from './app.ts'
import type { Context } from './context.ts'
import type { Route } from './route.ts'
import { LiveFeed } from './sockets.ts'

/** How long requests under way get to finish when the service stops. */
const GRACE_MS = 1000

export interface HttpOptions {
  host: string
  port: number
  routes: Route[]
  dashboard: string
  tls?: KeyPair
  /** The only senders whose X-Forwarded-For is believed. */
  proxies?: string[]
}

/** Serves the API, the dashboard and Socket.IO on one port. */
export async function startHttp(
  context: Context,
  { host, port, routes, dashboard, tls, proxies = [] }: HttpOptions,
): Promise<{ port: number; close(): Promise<void> }> {
  const app = createApp(context, routes, dashboard, proxies)
  const server = tls ? createSecureServer(tls, app) : createServer(app)
  const feed = new LiveFeed(server, context)
  const sockets = new Set<{ destroy(): void }>()
  server.on('connection', (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)))
  })
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    feed.close()
    throw error
  }
  server.on('error', (error) => context.core.log.error({ err: error }, 'The HTTP server failed to accept a connection'))
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      feed.close()
      // Node's closeAllConnections would leave the WebSocket of a screen that has dropped off the network.
      const cut = setTimeout(() => {
        for (const socket of sockets) socket.destroy()
      }, GRACE_MS)
      await once(server.close(), 'close')
      clearTimeout(cut)
    },
  }
}
