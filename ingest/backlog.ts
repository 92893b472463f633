import type { Message, Sink } from './message.ts'

export const MAX_BACKLOG_MESSAGES = 5000
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024

/** The messages that are handed to the sink and not yet on disk. While it is full, a transport stops reading. */
export class Backlog {
  readonly #sink: Sink
  readonly #waiting = new Set<() => void>()
  #messages = 0
  #bytes = 0

  constructor(sink: Sink) {
    this.#sink = sink
  }

  get empty(): boolean {
    return this.#messages === 0
  }

  get full(): boolean {
    return this.#messages >= MAX_BACKLOG_MESSAGES || this.#bytes >= MAX_BACKLOG_BYTES
  }

  add(message: Message, stored: () => void): void {
    const bytes = message.topic.length + message.payload.length
    this.#messages++
    this.#bytes += bytes
    this.#sink(message, () => {
      this.#messages--
      this.#bytes -= bytes
      stored()
      if (this.empty && this.#waiting.size > 0) setImmediate(() => this.#wake())
    })
  }

  /** Calls back once, soon after all that is waiting now has been stored. */
  whenEmptied(callback: () => void): void {
    this.#waiting.add(callback)
  }

  forget(callback: () => void): void {
    this.#waiting.delete(callback)
  }

  #wake(): void {
    const callbacks = [...this.#waiting]
    this.#waiting.clear()
    for (const callback of callbacks) callback()
  }

  /** Waits for the last commit before a stop, but not for a disk that is full. */
  settle(): Promise<void> {
    if (this.empty) return Promise.resolve()
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, 1000)
      this.whenEmptied(() => {
        clearTimeout(timer)
        resolve()
      })
    })
  }
}
