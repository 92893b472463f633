import { z } from 'zod'
import { Day, Id, Positive, Text } from './common.ts'

export const POLYETHYLENE = ['pe_powder', 'pe_sheet', 'pe_rod', 'pe_pipe'] as const
export const MATERIALS = [...POLYETHYLENE, 'resin', 'gelcoat', 'catalyst', 'glass', 'core', 'other'] as const
export const GRADES = ['LDPE', 'MDPE', 'HDPE'] as const
export type Grade = (typeof GRADES)[number]

const Measured = z.number().nonnegative().optional()

const Moment = z.union([Day, z.iso.datetime({ offset: true })], 'must be a date such as 2026-03-31, or a time with its offset')

/** A spell in one store. A date stands for that whole day. */
export const Stay = z.strictObject({
  store: Id,
  from: Moment.optional().describe('Left out, from the end of the stay before, or from delivery'),
  to: Moment.optional().describe('Left out, until the next stay begins or the lot is used up'),
})
export type Stay = z.infer<typeof Stay>

/** One delivery of one material, with what its supplier's certificate says. */
export const Lot = z.strictObject({
  id: Id,
  material: z.enum(MATERIALS),
  grade: z.enum(GRADES).optional(),
  supplier: Text.optional().describe('The maker'),
  certificate: Text.optional().describe("The supplier's certificate; for resin and glass, the approval reference"),
  type: Text.optional(),
  batch: Text.optional(),
  control_test: Text.optional().describe('Reference of the test that stands in for missing resin or glass particulars'),
  manufactured: Day.optional(),
  received: Day.optional(),
  expires: Day.optional(),
  used_up: z
    .union([Day, z.literal(false)], 'must be a date such as 2026-03-31, or false')
    .optional()
    .describe('The day on which the last of it was used or thrown out. Left out, what is registered is kept; false takes it back'),
  storage: z.array(Stay).optional().describe('The stores that held it, in order. Left out, what is registered is kept'),
  recycled: z.boolean().optional().describe('True for recycled or reground polyethylene'),
  sample: z.strictObject({ id: Id.optional(), location: Text.optional() }).optional(),
  density_g_cm3: Positive.optional(),
  melt_index_g_10min: Measured,
  stated_melt_index_g_10min: Measured,
  pigment_pct: Measured,
  tensile_yield_n_mm2: Measured,
  hardness_shore_d: Measured,
  stated_hardness_shore_d: Measured,
  drop_impact_j_mm: Measured,
  water_absorption_pct: Measured,
})
export type Lot = z.infer<typeof Lot>

/** Only what a verdict rests on, so that moving a lot or using it up gives no past run a new revision. */
export const lotAsJudged = ({ storage: _stays, used_up: _day, ...lot }: Lot): Lot => lot

export const isPolyethylene = (lot: Lot): boolean => (POLYETHYLENE as readonly string[]).includes(lot.material)
