import { valueAt } from '../rules/curve.ts'
import type { YardDocument } from '../rules/schemas/yard.ts'
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../rules/time.ts'
import { climate } from './climate.ts'
import type { FaultName } from './moulding/faults.ts'
import { MACHINES, type Machine } from './moulding/machines.ts'
import { type Moulder, moulding } from './moulding/moulder.ts'
import { approvedRecipe, POWDER_LOT } from './moulding/recipe.ts'
import { merge, type Stream } from './stream.ts'

/** Long enough to open the link and see the first alarm arrive. */
export const FIRST_ALARM_MS = 15 * SECOND_MS
const CLASS_BAND_C = 5

export function demoDocument(timezone: string): YardDocument {
  const heights = [
    { id: 'low', height_m: 1 },
    { id: 'high', height_m: 4 },
  ]
  return {
    timezone,
    assets: [
      { id: 'arm-1', kind: 'moulder', name: 'Carousel arm 1 (simulated)' },
      { id: 'arm-2', kind: 'moulder', name: 'Carousel arm 2 (simulated)' },
      { id: 'rocker-1', kind: 'moulder', name: 'Rock-and-roll oven (simulated)' },
      { id: 'bay-1', kind: 'lamination_zone', name: 'Lamination bay 1 (simulated)', area_m2: 900, sensors: heights },
      { id: 'resin-store', kind: 'store', name: 'Resin store (simulated)', sensors: [{ id: 'main' }] },
    ],
    lots: [POWDER_LOT],
    recipes: Object.values(MACHINES).map(approvedRecipe),
  }
}

export interface DemoOptions {
  seed: string
  now: number
  /** Any instant at which the yard's day is at its warmest. */
  warmest: number
}

/** A yard in mid-shift. All that is back-dated is within its limits; arm 1 leaves its band soon after `now`. */
export function demoStream({ seed, now, warmest }: DemoOptions): Stream {
  const moulder = (asset: string, machine: Machine, start: number, faults: FaultName[]): Moulder => {
    return { asset, machine, seed, start, faults, interval_s: 2, cycles: Number.POSITIVE_INFINITY }
  }
  const troubled = moulder('arm-1', MACHINES.biaxial, 0, ['hot-spot', 'none', 'light-charge', 'none'])
  const room = { seed, warmest, start: now - 3 * HOUR_MS, interval_s: 10 }
  const bay = [
    { id: 'low', air_temp_c: 23, rh_pct: 62 },
    { id: 'high', air_temp_c: 24.5, rh_pct: 57 },
  ]
  return merge([
    moulding({ ...troubled, start: now + FIRST_ALARM_MS - firstOverheating(troubled) }),
    moulding(moulder('arm-2', MACHINES.biaxial, now - 97 * MINUTE_MS, ['none', 'none', 'arm-stall', 'none', 'probe-dropout'])),
    moulding(moulder('rocker-1', MACHINES['rock-and-roll'], now - 33 * MINUTE_MS, ['none', 'overrun', 'none', 'weak-burner'])),
    climate({ ...room, asset: 'bay-1', swing_c: 2, sensors: bay }),
    climate({ ...room, asset: 'resin-store', swing_c: 0.8, sensors: [{ id: 'main', air_temp_c: 15, rh_pct: 55 }] }),
  ])
}

/** Milliseconds from the start of the first cycle until a probe reads above its sintering band. */
function firstOverheating(moulder: Moulder): number {
  const points = approvedRecipe(moulder.machine).phases[0]?.temperatures ?? []
  for (const { ts, channel, body } of moulding({ ...moulder, start: 0, cycles: 1 })) {
    if (channel !== 'readings' || body.mould_temp_c === undefined) continue
    const point = points.find(({ sensor }) => sensor === body.sensor)
    if (point && body.mould_temp_c > valueAt(point.curve, ts / SECOND_MS) + CLASS_BAND_C) return ts
  }
  throw new Error(`The first cycle of ${moulder.asset} never overheats`)
}
