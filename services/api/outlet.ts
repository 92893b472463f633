import type { Socket } from 'socket.io'

/** Past this many unsent packets a connection is cut. It reconnects by itself, and starts from a fresh snapshot. */
export const MAX_UNSENT_PACKETS = 2000

/** Keeps count of what a connection has not yet taken, which Socket.IO would queue without limit. */
export class Outlet {
  #unsent = 0

  constructor(connection: Socket['conn']) {
    connection.on('flush', () => {
      this.#unsent = 0
    })
    connection.on('packetCreate', () => {
      // Closed a moment later, since the packet that is being made is yet to be queued.
      if (++this.#unsent === MAX_UNSENT_PACKETS) queueMicrotask(() => connection.close(true))
    })
  }

  get behind(): boolean {
    return this.#unsent > 0
  }
}
