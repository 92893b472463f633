import type { Quantity } from '../../quantities.ts'
import type { Window } from '../../reading.ts'
import type { Band, Coverage } from '../../rule.ts'
import { DEFAULT_GAP_S, type Run } from '../../run.ts'
import type { Asset, Sensor } from '../../schemas/asset.ts'

/** A zone or an oven, with the recipe that may say how often it must be read. */
export interface Room {
  asset: Asset
  recipe?: Pick<NonNullable<Run['recipe']>, 'max_gap_s'>
  /** The day on which lay-up began. An instrument that was installed later is not required. */
  day?: string
}

const USUAL: Quantity[] = ['air_temp_c', 'rh_pct', 'oven_temp_c']

export const listedFor = ({ asset: { sensors = [] }, day }: Room, quantity: Quantity): Sensor[] =>
  sensors.filter(({ quantities = USUAL, installed }) => quantities.includes(quantity) && !(day && installed && installed > day))

export const gapOf = ({ asset, recipe }: Room, sensor?: string): number =>
  recipe?.max_gap_s ?? asset.sensors?.find(({ id }) => id === sensor)?.max_gap_s ?? DEFAULT_GAP_S.lamination

/** Each instrument listed for the quantity or, with none, any sensor. */
export function requiredIn(room: Room, quantity: Quantity, window: Window): (Coverage & { max_gap_s: number })[] {
  const listed = listedFor(room, quantity).map(({ id }) => id)
  const sensors = listed.length > 0 ? listed : [undefined]
  return sensors.map((sensor) => ({ asset: room.asset.id, quantity, sensor, ...window, max_gap_s: gapOf(room, sensor) }))
}

/** Every sensor's readings keep the limits, and the listed instruments cover the window. */
export function heldTo(room: Room, quantity: Quantity, window: Window, limits: Pick<Band, 'low' | 'high'>) {
  const bands: Band[] = [{ asset: room.asset.id, quantity, ...window, ...limits, max_gap_s: null }]
  return { bands, required: requiredIn(room, quantity, window) }
}
