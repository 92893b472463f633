import type { Socket } from 'node:net'
import { Duplex } from 'node:stream'
import type { Backlog } from './backlog.ts'
import { PacketLimiter } from './packet-limiter.ts'

const MAX_UNSENT_BYTES = 4 * 1024 * 1024

/** A device's socket as the broker sees it: bounded in packet size, in messages waiting for the disk, and in bytes waiting to go out. */
export class DeviceConnection extends Duplex {
  readonly address: string | undefined
  readonly #socket: Socket
  readonly #backlog: Backlog
  #admitted = false

  constructor(socket: Socket, backlog: Backlog) {
    super()
    this.address = socket.remoteAddress
    this.#socket = socket
    this.#backlog = backlog
    const limiter = new PacketLimiter()
    socket.on('data', (chunk) => {
      try {
        const bytes = limiter.limit(chunk)
        if (bytes.length > 0 && !this.push(bytes)) socket.pause()
        else if (this.#mustWait()) this.#wait()
      } catch (error) {
        this.destroy(error as Error)
      }
    })
    // Ending, and not destroying, lets the broker read what came before a device hung up.
    socket.on('end', () => this.push(null))
    socket.on('error', () => this.push(null))
  }

  /** Until now the backlog was no concern of this connection, so that a device can sign in while the disk is full. */
  admit(): void {
    this.#admitted = true
    if (this.#mustWait()) this.#wait()
  }

  #mustWait(): boolean {
    return this.#admitted && this.#backlog.full
  }

  #wait(): void {
    this.#socket.pause()
    this.#backlog.whenEmptied(this.#resume)
  }

  readonly #resume = (): void => {
    if (this.#mustWait()) this.#wait()
    else this.#socket.resume()
  }

  override _read(): void {
    this.#resume()
  }

  /** Never waits for the device: aedes would hold up every other client behind one that has stopped reading. */
  override _writev(chunks: { chunk: Buffer }[], done: (error?: Error) => void): void {
    if (this.#socket.writable) this.#socket.write(Buffer.concat(chunks.map(({ chunk }) => chunk)))
    done(this.#socket.writableLength > MAX_UNSENT_BYTES ? new Error('the client has stopped reading') : undefined)
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#backlog.forget(this.#resume)
    this.#socket.destroy()
    done(error)
  }
}
