import type { LaminationRecipe } from '../../rules/schemas/lamination-recipe.ts'
import { SHOP_SET_C } from '../climate/rooms.ts'
import { APPROVAL } from '../job.ts'

export const PLIES = [
  { kind: 'csm', weight_g_m2: 300 },
  { kind: 'csm', weight_g_m2: 450 },
  { kind: 'wr', weight_g_m2: 800 },
  { kind: 'csm', weight_g_m2: 450 },
  { kind: 'wr', weight_g_m2: 800 },
] as const

export const FISHER: LaminationRecipe = {
  id: 'sim-fisher',
  name: '8 m fishing boat (simulated)',
  process: 'lamination',
  approval: APPROVAL,
  catalyst_pct: [1, 2],
  air_setpoint_c: SHOP_SET_C,
  plies: [...PLIES],
  ply_interval_s: [1200, 14_400],
}

/** The same laminate, cured for six hours at 60 °C. The recipe names its oven, so its id does too. */
export const hotCured = (oven: string): LaminationRecipe => ({
  ...FISHER,
  id: `sim-fisher-${oven}`,
  name: '8 m fishing boat, hot cure (simulated)',
  cure: {
    oven,
    duration_s: 36_000,
    curve: [
      [0, SHOP_SET_C],
      [7200, 60],
      [28_800, 60],
      [36_000, 30],
    ],
  },
})
