import { round } from '../../rules/numbers.ts'
import { QUANTITIES, type Quantity } from '../../rules/quantities.ts'
import type { Reading } from '../../rules/reading.ts'
import { Forecaster, type Limits, type Pace } from '../../rules/warnings/forecaster.ts'
import { forecastMessage, type WarningRule } from '../../rules/warnings/texts.ts'
import type { Alarms, Target } from '../monitor/alarms.ts'
import { causeOf } from '../monitor/latches.ts'
import type { Board } from './board.ts'

export interface Watched extends Limits {
  quantity: Quantity
  /** Left out, every sensor of the asset is watched. */
  sensor?: string
  from?: number
  to?: number
}

/** What to look out for on an asset. `real` are the alarms that take over at the limit. */
export interface Brief {
  rule: WarningRule
  pace: Pace
  real: Target[]
  limits: Watched[]
}

/** One warning rule on one asset, with a forecaster for each series. */
export class Lookout {
  readonly #forecasters = new Map<Watched, Map<string, Forecaster>>()
  readonly brief: Brief
  readonly #board: Board
  readonly #alarms: Alarms

  constructor(brief: Brief, board: Board, alarms: Alarms) {
    this.brief = brief
    this.#board = board
    this.#alarms = alarms
    for (const limits of brief.limits) this.#forecasters.set(limits, new Map())
  }

  hear(reading: Reading, now: number): void {
    const { sensor, quantity, ts, value } = reading
    for (const limits of this.brief.limits) {
      if (limits.quantity !== quantity || (limits.sensor ?? sensor) !== sensor || ts < (limits.from ?? ts)) continue
      if (ts > (limits.to ?? ts)) {
        this.#board.withdraw(this.brief.rule.id, reading.asset, now, causeOf(reading))
        continue
      }
      const forecaster = this.#forecaster(limits, sensor)
      const before = forecaster.warning
      if (forecaster.hear(limits, ts, value, now) && forecaster.warning !== before) this.#announce(forecaster, reading, now)
    }
  }

  #forecaster(limits: Watched, sensor: string): Forecaster {
    const bySensor = this.#forecasters.get(limits)
    let forecaster = bySensor?.get(sensor)
    if (!forecaster) {
      forecaster = new Forecaster(this.brief.pace, limits.quantity)
      bySensor?.set(sensor, forecaster)
    }
    return forecaster
  }

  #announce({ warning }: Forecaster, reading: Reading, now: number): void {
    const { rule, pace, real } = this.brief
    const { asset, sensor, quantity, ts } = reading
    const cause = causeOf(reading)
    if (!warning || real.some((target) => this.#alarms.causesOf(target))) {
      this.#board.withdraw(rule.id, asset, now, cause)
      return
    }
    const about = { rule, asset, cause, sensor, runs: real.slice(0, 1).flatMap(({ run }) => run ?? []) }
    const figures = { value: warning.value, limit: round(warning.limit, 2), unit: QUANTITIES[quantity].unit }
    const times = { expected_at: ts + warning.in_ms, lapses_at: now + pace.gap_ms, reword_ms: pace.horizon_ms / 7 }
    this.#board.post({ ...about, ...figures, ...times, message: forecastMessage(rule, reading, warning) }, now)
  }
}
