import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { onTestFinished } from 'vitest'

/**
 * A TCP proxy to a local service. Once cut it swallows everything and closes nothing.
 * Mended, it is like a router after a restart: an old connection hears nothing, and is reset if it sends.
 */
export async function startCuttableProxy(target: string) {
  const sockets = new Set<Socket>()
  const hold = (socket: Socket): Socket => {
    sockets.add(socket)
    return socket.on('error', () => socket.destroy())
  }
  let isCut = false
  const server = createServer((browser) => {
    hold(browser)
    if (isCut) browser.resume()
    else browser.pipe(hold(connect(Number(new URL(target).port), '127.0.0.1'))).pipe(browser)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut() {
      isCut = true
      for (const socket of sockets) socket.unpipe().resume()
    },
    mend() {
      isCut = false
      for (const socket of sockets) socket.once('data', () => socket.destroy())
    },
  }
}
