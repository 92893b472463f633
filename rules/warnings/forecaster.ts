import { valueAt } from '../curve.ts'
import { type Agility, agilityOf, isJump } from '../glitches.ts'
import { isWithin } from '../numbers.ts'
import { QUANTITIES, type Quantity } from '../quantities.ts'
import { LATE_AFTER_MS } from '../reading.ts'
import type { Band } from '../rule.ts'
import { MINUTE_MS, SECOND_MS } from '../time.ts'
import type { FadingLine } from './line.ts'
import { Trend } from './trend.ts'

/** How fast things happen to one kind of process. */
export interface Pace {
  /** A limit that is nearer than this gets a warning. */
  horizon_ms: number
  memory_ms: number
  /** A series is watched for this long before it is warned of. A curve bends most as its stage begins, where straight lines follow it worst. */
  learn_ms: number
  /** An older reading says nothing about now. */
  current_ms: number
  /** By our own clock, so that no burst of readings can confirm itself. */
  confirm_ms: number
  /** How long the trend must stay harmless before its warning goes. */
  calm_ms: number
  /** After a warning or a breach, how long the series gives no new warning. */
  rest_ms: number
  /** After this much silence the trend is unknown. */
  gap_ms: number
}

export const MOULDING_PACE: Pace = {
  horizon_ms: 80 * SECOND_MS,
  memory_ms: 32 * SECOND_MS,
  learn_ms: 30 * SECOND_MS,
  current_ms: 30 * SECOND_MS,
  confirm_ms: 2 * SECOND_MS,
  calm_ms: 20 * SECOND_MS,
  rest_ms: 30 * SECOND_MS,
  gap_ms: 60 * SECOND_MS,
}

export const CLIMATE_PACE: Pace = {
  horizon_ms: 40 * MINUTE_MS,
  memory_ms: 12 * MINUTE_MS,
  learn_ms: 0,
  current_ms: LATE_AFTER_MS,
  confirm_ms: 45 * SECOND_MS,
  calm_ms: 15 * MINUTE_MS,
  rest_ms: 15 * MINUTE_MS,
  gap_ms: 30 * MINUTE_MS,
}

/** What it takes to warn, and the far less that it takes to go on warning. `travel` is in deadbands. */
const TO_RAISE = { certainty: 3.3, travel: 0.5, horizons: 1 }
const TO_KEEP = { certainty: 1.5, travel: 0.2, horizons: 2 }
/** A fast sensor gives many readings in a second or two, and their trend says nothing about the next minute. */
const LEAST_STEP_MS = 900
const NOISE_REACH = 2.5
const LEAST_NOISE_DEADBANDS = 0.1

export interface Limits extends Pick<Band, 'low' | 'high'> {
  /** When they are expected to end, and when they must. A crossing after that is no crossing. */
  ends?: { due_at: number; closes_at: number }
  /** No alarm takes over at these limits, so the warning stands for as long as the series is outside them. */
  advisory?: boolean
}

export interface Forecast {
  in_ms: number
  rising: boolean
  /** An advisory point has left its band already. */
  outside?: boolean
  /** The newest reading, and the limit ahead of it at that time. */
  value: number
  limit: number
}

/** Says, at constant cost for each reading, whether one series is about to leave its limits. */
export class Forecaster {
  /** Present for as long as a warning stands. */
  warning: Forecast | undefined
  readonly #pace: Pace
  readonly #deadband: number
  readonly #agility: Agility | undefined
  readonly #trend: Trend
  /** The last value that was heard; NaN after a jump, so that a second reading out there is believed. */
  #value = Number.NaN
  #first: number | undefined
  #newest = Number.NEGATIVE_INFINITY
  #suspectedAt: number | undefined
  #threatenedAt = 0
  #restUntil = Number.NEGATIVE_INFINITY

  constructor(pace: Pace, quantity: Quantity) {
    const { deadband } = QUANTITIES[quantity]
    this.#agility = agilityOf(quantity)
    this.#pace = pace
    this.#deadband = deadband
    this.#trend = new Trend(pace.memory_ms, deadband * LEAST_NOISE_DEADBANDS)
  }

  /** Returns false for a reading that cannot speak for the present. */
  hear(limits: Limits, ts: number, value: number, now: number): boolean {
    if (ts < this.#newest + LEAST_STEP_MS) return false
    const jumped = this.#agility && isJump(this.#agility, { ts: this.#newest, value: this.#value }, { ts, value })
    this.#value = jumped ? Number.NaN : value
    if (jumped) return false
    if (ts - this.#newest > this.#pace.gap_ms) {
      this.#trend.restart()
      this.#suspectedAt = undefined
    }
    this.#first ??= ts
    this.#newest = ts
    const low = limits.low ? valueAt(limits.low, ts) : Number.NEGATIVE_INFINITY
    const high = limits.high ? valueAt(limits.high, ts) : Number.POSITIVE_INFINITY
    // Taken from the middle of its band, a point that follows a steep curve stands still.
    const middle = limits.low && limits.high ? (low + high) / 2 : 0
    this.#trend.add(ts, value, middle)
    if (now - ts > this.#pace.current_ms) return false
    const rising = this.#trend.quick.slope > 0
    if (!isWithin(value, low, high)) {
      if (limits.advisory) this.#decide({ in_ms: 0, rising: value > high, outside: true, value, limit: value > high ? high : low }, ts, now)
      else this.#rest(ts)
    } else if (this.#trend.known && ts - this.#first >= this.#pace.learn_ms) {
      const limit = rising ? high : low
      const in_ms = this.#timeTo(limit - middle, ts, limits.ends)
      this.#decide(in_ms === undefined ? undefined : { in_ms, rising, value, limit }, ts, now)
    }
    return true
  }

  #timeTo(limit: number, ts: number, ends: Limits['ends']): number | undefined {
    const { quick, slow, noise } = this.#trend
    const { certainty, travel, horizons } = this.warning ? TO_KEEP : TO_RAISE
    const isClear = (line: FadingLine): boolean => line.certainty(noise) >= certainty && line.travel >= travel * this.#deadband
    // The slow line lags, so it counts only while the quick one shows that the drift goes on.
    const line = isClear(quick) ? quick : isClear(slow) && quick.slope / slow.slope > 0.5 ? slow : undefined
    if (!line) return undefined
    // One reading past the limit is an excursion, and the noise gets there before the line does.
    const in_ms = Math.max(0, (limit - line.at(ts) - Math.sign(line.slope) * NOISE_REACH * noise) / line.slope)
    const left_ms = ends ? (ts < ends.due_at ? ends.due_at : ends.closes_at) - ts : Number.POSITIVE_INFINITY
    return in_ms <= Math.min(horizons * this.#pace.horizon_ms, left_ms) ? in_ms : undefined
  }

  #decide(forecast: Forecast | undefined, ts: number, now: number): void {
    if (!forecast) {
      this.#suspectedAt = undefined
      if (this.warning && ts - this.#threatenedAt >= this.#pace.calm_ms) this.#rest(ts)
      return
    }
    this.#threatenedAt = ts
    this.#suspectedAt ??= now
    if (this.warning || (ts >= this.#restUntil && now - this.#suspectedAt >= this.#pace.confirm_ms)) this.warning = forecast
  }

  #rest(ts: number): void {
    this.warning = undefined
    this.#suspectedAt = undefined
    this.#restUntil = ts + this.#pace.rest_ms
  }
}
