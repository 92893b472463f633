/** A least-squares line that forgets: a point's weight falls by a factor e in `memory_ms`. It keeps five sums and no points. */
export class FadingLine {
  readonly #memory_ms: number
  #weight = 0
  #meanTs = 0
  #mean = 0
  #spread = 0
  #covariance = 0
  #newest = 0

  constructor(memory_ms: number) {
    this.#memory_ms = memory_ms
  }

  add(ts: number, value: number): void {
    const kept = this.#weight === 0 ? 0 : Math.exp((this.#newest - ts) / this.#memory_ms)
    const before = this.#weight * kept
    const [later, higher] = [ts - this.#meanTs, value - this.#mean]
    this.#weight = before + 1
    this.#meanTs += later / this.#weight
    this.#mean += higher / this.#weight
    this.#spread = this.#spread * kept + (later * later * before) / this.#weight
    this.#covariance = this.#covariance * kept + (later * higher * before) / this.#weight
    this.#newest = ts
  }

  forget(): void {
    this.#weight = 0
  }

  /** For each millisecond. */
  get slope(): number {
    return this.#spread > 0 ? this.#covariance / this.#spread : 0
  }

  /** How far the line has come from the mean of what it remembers. */
  get travel(): number {
    return Math.abs(this.slope) * (this.#newest - this.#meanTs)
  }

  at(ts: number): number {
    return this.#mean + this.slope * (ts - this.#meanTs)
  }

  /** The slope in standard errors, for readings that scatter by `noise`. */
  certainty(noise: number): number {
    return (Math.abs(this.slope) * Math.sqrt(this.#spread)) / noise
  }
}
