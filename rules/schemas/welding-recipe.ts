import { z } from 'zod'
import { ASSET_QUANTITIES } from '../quantities.ts'
import { Range } from './common.ts'
import { recipeFields } from './recipe-common.ts'
import { WeldMethod } from './welder.ts'

/** A welding procedure specification (WPS). */
export const WeldingRecipe = z.strictObject({
  ...recipeFields,
  process: z.literal('welding'),
  method: WeldMethod,
  windows: z.partialRecord(z.enum(ASSET_QUANTITIES.welding_station), Range),
})
export type WeldingRecipe = z.infer<typeof WeldingRecipe>
