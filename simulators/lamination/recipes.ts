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
}
