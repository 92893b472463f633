import { valueAt } from '../../rules/curve.ts'
import { round } from '../../rules/numbers.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { CureCycle } from '../../rules/schemas/lamination-recipe.ts'
import { SECOND_MS } from '../../rules/time.ts'
import { SHOP_SET_C } from '../climate/rooms.ts'
import { lag } from '../lag.ts'
import { seeded } from '../random.ts'
import { type Message, reading } from '../stream.ts'

export const OVEN_FAULTS = { 'failed-element': "one of the oven's three elements fails two hours into the cure" }

export interface Firing {
  asset: string
  seed: string
  start: number
  cycle: CureCycle
  failedElement: boolean
}

const INTERVAL_S = 60
const FAILS_AT_S = 7200
/** The share of the controller's temperature rise that reaches each recording point, and how late. */
const POINTS = [
  { id: 'door', share: 0.97, lag_s: 240 },
  { id: 'back', share: 1.02, lag_s: 150 },
]

export const ovenAsset = (id: string, name: string): Asset => ({
  id,
  kind: 'cure_oven',
  name: `${name} (simulated)`,
  sensors: POINTS.map(({ id }) => ({ id })),
})

/** What a cure oven's recorder publishes while its controller follows a cycle. */
export function* firing({ asset, seed, start, cycle, failedElement }: Firing): Generator<Message> {
  const random = seeded(seed, asset, start)
  const points = POINTS.map((point) => ({ ...point, temp_c: SHOP_SET_C }))
  for (let s = 0; s <= cycle.duration_s; s += INTERVAL_S) {
    const rise_c = (valueAt(cycle.curve, s) - SHOP_SET_C) * (failedElement && s >= FAILS_AT_S ? 2 / 3 : 1)
    for (const point of points) {
      point.temp_c = lag(point.temp_c, SHOP_SET_C + point.share * rise_c, INTERVAL_S, point.lag_s)
      yield reading(asset, start + s * SECOND_MS, point.id, { oven_temp_c: round(point.temp_c + random.jitter(0.4), 1) })
    }
  }
}
