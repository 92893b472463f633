import { GATHER_MS } from '../../ingest/rests.ts'

/** A pause this long means that the senders are waiting for us. */
const PAUSE_MS = 2
const PLENTY = 500

/** Decides when the messages that are waiting are committed: a lone one at once, a stream in groups. */
export class Pacer {
  readonly #commit: () => void
  #timer: NodeJS.Timeout | undefined
  #due = false
  #arrived = 0
  #last = { at: Number.NEGATIVE_INFINITY, messages: 0 }

  constructor(commit: () => void) {
    this.#commit = commit
  }

  arrived(): void {
    this.#arrived++
    if (this.#due) return
    if (this.#timer) {
      if (this.#arrived >= PLENTY) this.soon()
    } else if (this.#last.messages > 1 && performance.now() - this.#last.at < GATHER_MS) this.#gather()
    else this.soon()
  }

  /** Nothing that arrives meanwhile brings it forward. */
  after(delay_ms: number): void {
    this.#claim()
    setTimeout(this.#fire, delay_ms).unref()
  }

  soon(): void {
    if (this.#due) return
    this.#claim()
    setImmediate(this.#fire)
  }

  #claim(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#due = true
  }

  #gather(): void {
    const before = this.#arrived
    this.#timer = setTimeout(() => {
      if (this.#arrived > before && performance.now() - this.#last.at < GATHER_MS) this.#gather()
      else this.soon()
    }, PAUSE_MS)
  }

  readonly #fire = (): void => {
    const messages = this.#arrived
    this.#due = false
    this.#arrived = 0
    this.#commit()
    this.#last = { at: performance.now(), messages }
  }
}
