import { z } from 'zod'
import { Range } from './common.ts'
import { recipeFields } from './recipe-common.ts'

export const LaminationRecipe = z.strictObject({
  ...recipeFields,
  process: z.literal('lamination'),
  catalyst_pct: Range.optional(),
  air_setpoint_c: z.number().optional(),
  large: z.boolean().optional(),
})
export type LaminationRecipe = z.infer<typeof LaminationRecipe>
