import { FadingLine } from './line.ts'

/** Readings needed before the noise is known, and before a line means anything. */
const LEAST = { noise: 6, line: 3 }
const NOISE_MEMORY = 40
/** A reading this many standard deviations off the line is a spike or a step. */
const JUMP = 5
const SLOW_FACTOR = 3
const COARSEST_DIGIT = 1
const FLICKER_DIGITS = 0.3

interface Sample {
  ts: number
  value: number
}

/** Where one series is heading. A quick line catches fast drifts, and a slow one finds gentle drifts under the noise. */
export class Trend {
  readonly quick: FadingLine
  readonly slow: FadingLine
  readonly #leastNoise: number
  /** The smallest change yet between two readings: a coarse last digit flickers by this much. */
  #digit = Number.POSITIVE_INFINITY
  #read: number | undefined
  #variance = 0
  #bends = 0
  #points = 0
  #last: Sample | undefined
  #beforeLast: Sample | undefined
  /** A reading far off the line, held back until the next one shows whether it was a spike. */
  #stray: Sample | undefined

  constructor(memory_ms: number, leastNoise: number) {
    this.quick = new FadingLine(memory_ms)
    this.slow = new FadingLine(memory_ms * SLOW_FACTOR)
    this.#leastNoise = leastNoise
  }

  get noise(): number {
    const flicker = this.#digit <= COARSEST_DIGIT ? this.#digit * FLICKER_DIGITS : 0
    return Math.max(Math.sqrt(this.#variance), this.#leastNoise, flicker)
  }

  get known(): boolean {
    return this.#bends >= LEAST.noise && this.#points >= LEAST.line && !this.#stray
  }

  /** Follows how far `read` lies from `expected`. Times must rise. */
  add(ts: number, read: number, expected: number): void {
    this.#digit = Math.min(this.#digit, Math.abs(read - (this.#read ?? read)) || this.#digit)
    this.#read = read
    const value = read - expected
    const sample = { ts, value }
    const jumped = this.#bends >= LEAST.noise && this.#points >= 2 && Math.abs(value - this.quick.at(ts)) > JUMP * this.noise
    const stray = this.#stray
    this.#hearNoise(sample)
    this.#stray = jumped && !stray ? sample : undefined
    if (this.#stray) return
    // Two in a row are a new course. Starting afresh keeps a step from looking like a slope.
    if (jumped && stray) {
      this.restart()
      this.#fit(stray)
    }
    this.#fit(sample)
  }

  /** Forgets the course, but not how noisy the sensor is. */
  restart(): void {
    this.quick.forget()
    this.slow.forget()
    this.#points = 0
    this.#stray = undefined
  }

  #fit({ ts, value }: Sample): void {
    this.quick.add(ts, value)
    this.slow.add(ts, value)
    this.#points++
  }

  /** Noise is how far a reading lies off the line between its neighbours, which no steady drift changes. */
  #hearNoise(next: Sample): void {
    const [first, middle] = [this.#beforeLast, this.#last]
    this.#beforeLast = middle
    this.#last = next
    if (!first || !middle) return
    const share = (middle.ts - first.ts) / (next.ts - first.ts)
    const bend = middle.value - first.value - share * (next.value - first.value)
    const variance = bend ** 2 / (1 + share ** 2 + (1 - share) ** 2)
    const most = this.#bends < LEAST.noise ? variance : (3 * this.noise) ** 2
    this.#bends++
    this.#variance += (Math.min(variance, most) - this.#variance) / Math.min(this.#bends, NOISE_MEMORY)
  }
}
