import { round } from '../rules/numbers.ts'
import { DAY_MS, SECOND_MS } from '../rules/time.ts'
import { seeded } from './random.ts'
import { type Message, reading } from './stream.ts'

export interface ClimateOptions {
  asset: string
  seed: string
  start: number
  interval_s: number
  /** Any instant at which the day is at its warmest. */
  warmest: number
  /** How far the air moves either side of its daily mean. */
  swing_c: number
  /** Each instrument's daily means. */
  sensors: { id: string; air_temp_c: number; rh_pct: number }[]
}

/** Near room temperature, air that keeps its moisture loses about this share of its relative humidity for each kelvin gained. */
const DRYING_PER_K = 0.06
const THERMOSTAT_PERIOD_MS = 25 * 60 * SECOND_MS
const THERMOSTAT_RIPPLE_C = 0.3

/** A room's air, without end: a daily swing and a thermostat's ripple, with the humidity moving against them. */
export function* climate({ asset, seed, start, interval_s, warmest, swing_c, sensors }: ClimateOptions): Generator<Message> {
  const random = seeded(seed, asset)
  for (let ts = start; ; ts += interval_s * SECOND_MS) {
    const wave = (period_ms: number): number => Math.cos((2 * Math.PI * (ts - warmest)) / period_ms)
    const warming_c = swing_c * wave(DAY_MS) + THERMOSTAT_RIPPLE_C * wave(THERMOSTAT_PERIOD_MS)
    for (const { id, air_temp_c, rh_pct } of sensors) {
      yield reading(asset, ts, id, {
        air_temp_c: round(air_temp_c + warming_c + random.jitter(0.08), 2),
        rh_pct: round(rh_pct * Math.exp(-DRYING_PER_K * warming_c) + random.jitter(0.4), 1),
      })
    }
  }
}
