import { DAY_MS } from '../../rules/time.ts'
import { seeded } from '../random.ts'

export interface Outdoors {
  air_c: number
  dew_point_c: number
}

/** A mild coast: cool enough that a shop needs its heater, and damp enough that rain matters. */
const MEAN: Outdoors = { air_c: 13, dew_point_c: 10 }
const DAILY_SWING_C = 4
/** Rain comes in warm, saturated air off the sea. */
const RAIN: Outdoors = { air_c: 19.5, dew_point_c: 19.2 }
/** Fronts pass at periods that share no factor, so that no two days are alike. */
const DRIFTS = [
  { days: 3.1, size_c: 0.9 },
  { days: 11.3, size_c: 1.2 },
]

/** The weather as a function of time, so that all the rooms of one seed share it. `warmest` is any mid-afternoon. */
export function weather(seed: string, warmest: number): (ts: number, raining: boolean) => Outdoors {
  const random = seeded(seed, 'weather')
  const drifts = DRIFTS.map((drift) => ({ ...drift, shift_days: random.jitter(10 * drift.days) }))
  return (ts, raining) => {
    if (raining) return RAIN
    const day = (ts - warmest) / DAY_MS
    const drift_c = drifts.reduce(
      (sum, { days, size_c, shift_days }) => sum + size_c * Math.sin((2 * Math.PI * (day + shift_days)) / days),
      0,
    )
    const air_c = MEAN.air_c + drift_c + DAILY_SWING_C * Math.cos(2 * Math.PI * day)
    return { air_c, dew_point_c: Math.min(air_c, MEAN.dew_point_c + drift_c) }
  }
}

/** Magnus's formula, as a share of the pressure at 0 °C. */
const vapourPressure = (temp_c: number): number => Math.exp((17.625 * temp_c) / (243.04 + temp_c))

export const humidityOf = ({ air_c, dew_point_c }: Outdoors): number =>
  Math.min(100, (100 * vapourPressure(dew_point_c)) / vapourPressure(air_c))
