import { type Agility, agilityOf, isJump, isLone, type Sample } from '../../rules/glitches.ts'
import { round } from '../../rules/numbers.ts'
import { QUANTITIES, type Quantity } from '../../rules/quantities.ts'
import type { Reading } from '../../rules/reading.ts'
import { SECOND_MS } from '../../rules/time.ts'

/** A reading that is held waits for two of its sensor's steps, and at least this long, before that is said. */
const LEAST_WAIT_MS = 2 * SECOND_MS

export interface Outlet {
  believe(reading: Reading, now: number, late: boolean): void
  disbelieve(reading: Reading, reason: string, now: number, late: boolean): void
  /** Asks the store, for a reading that has come out of order. */
  isGlitch(reading: Reading, late: boolean): boolean
  /** The series has really jumped, so what was believed before it may have been the glitch. */
  jumped(): void
}

const said = ({ value, quantity }: Reading): string => `${round(value, 2)} ${QUANTITIES[quantity].unit}`

/**
 * Keeps one series' glitches from the live alarms, by the verdict's own test.
 * A reading that cannot have been reached is held until the next shows whether the probe came back. Any other passes at once.
 */
export class GlitchGate {
  readonly #agility: Agility | undefined
  readonly #outlet: Outlet
  /** The newest reading that was believed. Changed in place, as there is one for every reading. */
  readonly #newest: Sample
  /** The value of the last one that was believed out of order. A backlog that follows on from it needs no look at the store. */
  #behind = Number.NaN
  #held: { reading: Reading; late: boolean; due_at: number } | undefined

  constructor(quantity: Quantity, outlet: Outlet, latest?: Sample) {
    this.#agility = agilityOf(quantity)
    this.#outlet = outlet
    this.#newest = { ts: latest?.ts ?? Number.NEGATIVE_INFINITY, value: latest?.value ?? Number.NaN }
  }

  /** `step_ms` is the sensor's usual time between readings. */
  take(reading: Reading, now: number, late: boolean, step_ms: number): void {
    const agility = this.#agility
    if (agility && this.#held && reading.ts >= this.#held.reading.ts) this.#settle(agility, this.#held, reading, now)
    const isFar = agility !== undefined && Math.abs(reading.value - this.#newest.value) > agility.at_once
    if (isFar && reading.ts > this.#newest.ts && isJump(agility, this.#newest, reading)) {
      this.#held = { reading, late, due_at: now + Math.max(LEAST_WAIT_MS, 2 * step_ms) }
    } else if (
      isFar &&
      reading.ts < this.#newest.ts &&
      !(Math.abs(reading.value - this.#behind) <= agility.at_once) &&
      this.#outlet.isGlitch(reading, late)
    ) {
      this.#outlet.disbelieve(reading, `it read ${said(reading)} once, far from the readings on either side`, now, late)
    } else this.#believe(reading, now, late)
  }

  /** Nobody must wait for a reading that may never come: a jump with nothing after it is told as a fault. */
  tick(now: number): void {
    if (!this.#held || now < this.#held.due_at) return
    const { reading, late } = this.#held
    this.#held.due_at = Number.POSITIVE_INFINITY
    this.#outlet.disbelieve(
      reading,
      `it jumped from ${said({ ...reading, ...this.#newest })} to ${said(reading)}, and has sent nothing since`,
      now,
      late,
    )
  }

  #settle(agility: Agility, { reading, late }: { reading: Reading; late: boolean }, next: Reading, now: number): void {
    // A commit that failed is tried again with the same readings.
    if (next.ts === reading.ts && next.value === reading.value) return
    this.#held = undefined
    if (next.ts > reading.ts && isLone(agility, this.#newest, reading, next)) {
      const reason = `it read ${said(reading)} once, between ${said({ ...reading, ...this.#newest })} and ${said(next)}`
      this.#outlet.disbelieve(reading, reason, now, late)
      return
    }
    this.#believe(reading, now, late)
    this.#outlet.jumped()
  }

  #believe(reading: Reading, now: number, late: boolean): void {
    if (reading.ts < this.#newest.ts) this.#behind = reading.value
    else {
      this.#newest.ts = reading.ts
      this.#newest.value = reading.value
    }
    this.#outlet.believe(reading, now, late)
  }
}
