import type { Socket } from 'socket.io'

/** Past this many unsent packets a connection is cut. It reconnects by itself, and starts from a fresh snapshot. */
export const MAX_UNSENT_PACKETS = 2000
/** The same for their size, since a few hundred snapshots of a large yard would fill memory. */
const MAX_UNSENT_CHARACTERS = 8 * 1024 * 1024

/** Keeps count of what a connection has not yet taken, which Socket.IO would queue without limit. */
export class Outlet {
  #unsent = 0
  #characters = 0

  constructor(connection: Socket['conn']) {
    connection.on('flush', () => {
      this.#unsent = 0
      this.#characters = 0
    })
    connection.on('packetCreate', ({ data }: { data?: string }) => {
      const full = ++this.#unsent >= MAX_UNSENT_PACKETS || this.#characters > MAX_UNSENT_CHARACTERS
      this.#characters += data?.length ?? 0
      // Closed a moment later, since the packet that is being made is yet to be queued.
      if (full) queueMicrotask(() => connection.close(true))
    })
  }

  get behind(): boolean {
    return this.#unsent > 0
  }
}
