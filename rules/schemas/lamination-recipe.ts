import { z } from 'zod'
import { Id, Positive, Range, TopicId } from './common.ts'
import { RecipeCurve, recipeFields } from './recipe-common.ts'

export const Ply = z.strictObject({
  ply: Id.optional().describe('Its name or number. If given, ply.laid must say the same'),
  kind: z.enum(['csm', 'wr']),
  weight_g_m2: Positive,
  direction_deg: z.number().optional().describe('The reference direction of the reinforcement'),
})
export type Ply = z.infer<typeof Ply>

export const CureCycle = z
  .strictObject({
    oven: TopicId.optional().describe(
      'The cure_oven that follows the curve. Without it, the curve is the lowest air temperature in the zone',
    ),
    duration_s: Positive,
    curve: RecipeCurve,
  })
  .refine(({ curve, duration_s }) => curve.every(([time]) => time <= duration_s), { path: ['curve'], message: 'runs on past duration_s' })
export type CureCycle = z.infer<typeof CureCycle>

export const LaminationRecipe = z.strictObject({
  ...recipeFields,
  process: z.literal('lamination'),
  catalyst_pct: Range.optional(),
  air_setpoint_c: z.number().optional(),
  large: z.boolean().optional().describe('A large construction, for which the air is recorded at two heights'),
  plies: z.array(Ply).min(1).max(200).optional().describe('The laminate schedule, from the gelcoat inwards'),
  ply_interval_s: Range.optional().describe("The resin supplier's window for the time between plies"),
  cure: CureCycle.optional().describe('An approved cycle, from the start of the curing phase, in place of 48 h in the workshop'),
})
export type LaminationRecipe = z.infer<typeof LaminationRecipe>
