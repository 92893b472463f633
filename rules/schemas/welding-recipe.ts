import { z } from 'zod'
import { ASSET_QUANTITIES } from '../quantities.ts'
import { Id, Positive, Range, Text, uniqueList } from './common.ts'
import { recipeFields } from './recipe-common.ts'
import { WeldMethod } from './welder.ts'

const Windows = z.partialRecord(z.enum(ASSET_QUANTITIES.welding_station), Range)
export type Windows = z.infer<typeof Windows>

const SpanShare = z.number().min(0).max(100).optional()

const Butt = z.strictObject({
  type: z.literal('butt'),
  full_penetration: z.boolean().optional(),
  from_support_pct: SpanShare.describe('Distance from the nearest support, in % of the span'),
  from_free_edge_pct: SpanShare.describe('In a panel or member that ends free: distance from that end, in % of the span'),
})
export type Butt = z.infer<typeof Butt>

const Fillet = z.strictObject({
  type: z.literal('fillet'),
  leg_mm: Positive.optional(),
  sides: z.literal([1, 2]).optional().describe('Whether it is welded on one side or both'),
  thinner_plate_mm: Positive.optional(),
  yield_n_mm2: Positive.optional().describe("The parent material's design yield stress. Left out, the weakest sheet or pipe lot gives it"),
})
export type Fillet = z.infer<typeof Fillet>

/** A welding procedure specification (WPS). */
export const WeldingRecipe = z
  .strictObject({
    ...recipeFields,
    process: z.literal('welding'),
    method: WeldMethod,
    windows: Windows.default({}).describe('By quantity, [lowest, highest] for the whole seam'),
    phases: uniqueList(z.strictObject({ name: Id, windows: Windows.default({}) }), ({ name }) => name)
      .max(20)
      .optional()
      .describe('Butt fusion only: its stages in order, each with the windows that hold during it'),
    joint: z.discriminatedUnion('type', [Butt, Fillet]).optional(),
    ndt: z.array(Text).max(20).optional().describe('The non-destructive tests that each seam needs, beside the visual check'),
  })
  .refine(({ method, phases }) => method === 'butt_fusion' || !phases?.length, {
    path: ['phases'],
    message: 'only butt fusion has phases; the windows of other methods hold for the whole seam',
  })
  .superRefine(({ windows, phases = [] }, context) => {
    const message = 'already has a window for the whole seam; give it there or by phase, not both'
    for (const [index, phase] of phases.entries()) {
      for (const quantity of Object.keys(phase.windows).filter((quantity) => quantity in windows))
        context.addIssue({ code: 'custom', path: ['phases', index, 'windows', quantity], message })
    }
  })
export type WeldingRecipe = z.infer<typeof WeldingRecipe>
