import type { Readable } from 'node:stream'

/** In a steady stream a commit costs more than the messages in it, so they gather for this long. An alarm waits no longer. */
export const GATHER_MS = 10
/** With fewer in a commit there is little to save, and with more the reads are large already. */
const [FEW, MANY] = [8, 400]

/**
 * In a steady stream, waking for each message costs more than handling it. So after a commit the connection is left unread while
 * the next one gathers. That must not hold up a broker that is waiting for acknowledgements, so it is done only after a commit of
 * fewer messages than this broker has sent without any.
 */
export class Rests {
  readonly connection: Readable
  #window = 0

  constructor(connection: Readable) {
    this.connection = connection
  }

  /** Call it when every message so far has been acknowledged, the last `count` of them together. */
  after(count: number): void {
    const { connection } = this
    const hadRoom = count < this.#window
    this.#window = Math.max(this.#window, count)
    if (!hadRoom || count < FEW || count > MANY || connection.isPaused()) return
    connection.pause()
    setTimeout(() => connection.resume(), GATHER_MS)
  }
}
