import type { Logger } from 'pino'

/** A burst of messages about one run is worked on once, when it pauses or after the longest wait. */
const PAUSE_MS = 100
const LONGEST_WAIT_MS = 600
/** After this much work, messages get their turn. */
const SLICE_MS = 1
/** A message takes several turns of the event loop to become an alarm, so a rest is this many times as long as the work before it. */
const REST_FACTOR = 3
const LONGEST_REST_MS = 30
const RETRY_MS = 2000

/** Works off a durable to-do list in the background. `step` does one item, and returns false when there is none. */
export class Backlog {
  readonly #step: () => boolean
  readonly #log: Logger
  #timer: NodeJS.Timeout | undefined
  #postponeUntil = 0
  #stopped = false

  constructor(step: () => boolean, log: Logger) {
    this.#step = step
    this.#log = log
  }

  poke(): void {
    if (!this.#timer) {
      this.#postponeUntil = performance.now() + LONGEST_WAIT_MS - PAUSE_MS
      this.#workIn(PAUSE_MS)
    } else if (performance.now() < this.#postponeUntil) this.#timer.refresh()
  }

  stop(): void {
    this.#stopped = true
    clearTimeout(this.#timer)
  }

  #workIn(ms: number): void {
    clearTimeout(this.#timer)
    if (!this.#stopped) this.#timer = setTimeout(() => this.#work(), ms).unref()
  }

  #work(): void {
    this.#postponeUntil = 0
    const began = performance.now()
    try {
      let more = this.#step()
      while (more && performance.now() - began < SLICE_MS) more = this.#step()
      if (more) this.#workIn(Math.min(LONGEST_REST_MS, 1 + REST_FACTOR * (performance.now() - began)))
      else this.#timer = undefined
    } catch (error) {
      this.#log.error({ err: error }, 'Background work failed, and will be tried again')
      this.#workIn(RETRY_MS)
    }
  }
}
