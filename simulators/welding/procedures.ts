import type { Welder } from '../../rules/schemas/welder.ts'
import type { WeldingRecipe } from '../../rules/schemas/welding-recipe.ts'
import { APPROVAL, APPROVED_ON } from '../job.ts'
import type { Values } from '../stream.ts'

export interface Heater {
  quantity: 'melt_temp_c' | 'gas_temp_c' | 'plate_temp_c'
  set_c: number
  lag_s: number
  ripple_c: number
}

/** An example WPS, and the tool that is set to follow it. */
export interface Procedure {
  recipe: WeldingRecipe
  duration_s: number
  /** The first is the one that melts the plastic. */
  heaters: Heater[]
  stages?: { name: string; from_s: number }[]
  settings(s: number): Values
}

const example = (id: string, name: string) =>
  ({ id: `sim-wps-${id}`, name: `Example WPS: ${name} (simulated)`, process: 'welding', approval: APPROVAL }) as const

/** Butt fusion's stages, as seconds from the start and the ram's pressure. */
const FUSION = [
  { name: 'bead_up', from_s: 0, pressure_bar: 12 },
  { name: 'heat_soak', from_s: 40, pressure_bar: 2 },
  { name: 'cooling', from_s: 160, pressure_bar: 12 },
]

export const PROCEDURES = {
  extrusion: {
    recipe: {
      ...example('extrusion', 'extrusion, 12 mm HDPE'),
      method: 'extrusion',
      windows: { melt_temp_c: [210, 230], gas_temp_c: [250, 300], speed_mm_min: [250, 350] },
      joint: { type: 'fillet', leg_mm: 10, sides: 2, thinner_plate_mm: 12 },
      ndt: ['spark test'],
    },
    duration_s: 480,
    heaters: [
      { quantity: 'melt_temp_c', set_c: 220, lag_s: 45, ripple_c: 6 },
      { quantity: 'gas_temp_c', set_c: 275, lag_s: 6, ripple_c: 5 },
    ],
    settings: () => ({ speed_mm_min: 300 }),
  },
  'hot-gas': {
    recipe: {
      ...example('hot-gas', 'hot gas, 4 mm rod'),
      method: 'hot_gas',
      windows: { gas_temp_c: [300, 340], air_flow_lpm: [40, 55], speed_mm_min: [250, 350] },
    },
    duration_s: 240,
    heaters: [{ quantity: 'gas_temp_c', set_c: 320, lag_s: 6, ripple_c: 5 }],
    settings: () => ({ air_flow_lpm: 48, speed_mm_min: 300 }),
  },
  'butt-fusion': {
    recipe: {
      ...example('butt-fusion', 'butt fusion, collar tube'),
      method: 'butt_fusion',
      windows: { plate_temp_c: [210, 230] },
      phases: FUSION.map(({ name, pressure_bar }) => ({ name, windows: { pressure_bar: [pressure_bar - 1, pressure_bar + 1] } })),
    },
    duration_s: 600,
    heaters: [{ quantity: 'plate_temp_c', set_c: 220, lag_s: 120, ripple_c: 8 }],
    stages: FUSION,
    settings: (s) => ({ pressure_bar: FUSION.findLast(({ from_s }) => from_s <= s)?.pressure_bar }),
  },
} satisfies Record<string, Procedure>

/** A welder who is qualified for every example WPS. */
export const welder = (number: number, valid_until = '2099-12-31'): Welder => ({
  id: `SIM-W${number}`,
  name: `Welder ${number} (simulated)`,
  qualifications: Object.values(PROCEDURES).map(({ recipe: { method } }, index) => ({
    method,
    standard: 'EN 13067',
    certificate: `SIM-Q${number}-${index + 1}`,
    valid_from: APPROVED_ON,
    valid_until,
  })),
})
