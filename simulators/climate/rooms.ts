import type { AssetKind, Quantity } from '../../rules/quantities.ts'
import type { Asset } from '../../rules/schemas/asset.ts'

export interface Instrument {
  id: string
  height_m?: number
  quantities: Extract<Quantity, 'air_temp_c' | 'rh_pct' | 'surface_temp_c'>[]
}

export interface Room {
  kind: AssetKind
  area_m2?: number
  /** How slowly the building follows the weather. */
  lag_h: number
  /** How much warmer than outdoors it settles with its plant off. */
  gain_c: number
  plant?: { kind: 'heater' | 'chiller'; set_c: number }
  /** What full sun adds to a dark surface. */
  sun_c?: number
  instruments: Instrument[]
}

export const SHOP_SET_C = 22

export const ROOMS = {
  shop: {
    kind: 'lamination_zone',
    area_m2: 900,
    lag_h: 3,
    gain_c: 1,
    plant: { kind: 'heater', set_c: SHOP_SET_C },
    instruments: [
      { id: 'low', height_m: 1, quantities: ['air_temp_c', 'rh_pct'] },
      { id: 'high', height_m: 4, quantities: ['air_temp_c', 'rh_pct'] },
      { id: 'mould', quantities: ['surface_temp_c'] },
    ],
  },
  // The store shares a wall with the oven hall.
  store: {
    kind: 'store',
    lag_h: 4,
    gain_c: 10,
    plant: { kind: 'chiller', set_c: 14 },
    instruments: [{ id: 'main', quantities: ['air_temp_c', 'rh_pct'] }],
  },
  'hdpe-stock': { kind: 'hdpe_area', lag_h: 0.5, gain_c: 0, sun_c: 35, instruments: [{ id: 'main', quantities: ['surface_temp_c'] }] },
} satisfies Record<string, Room>

export const roomAsset = ({ kind, area_m2, instruments }: Room, id: string, name: string): Asset => ({
  id,
  kind,
  name: `${name} (simulated)`,
  area_m2,
  sensors: instruments,
})
