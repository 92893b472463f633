import { z } from 'zod'
import { Day, Id, Positive, Text } from './common.ts'

export const MAX_CURVE_POINTS = 200

export const RecipeCurve = z
  .array(z.tuple([z.number().nonnegative(), z.number()]))
  .min(1)
  .max(MAX_CURVE_POINTS)
  .refine((points) => points.every(([time], index) => time > (points[index - 1]?.[0] ?? -1)), 'its times must rise from point to point')
  .describe('[seconds since the phase started, °C] points')

/** The fields that a recipe has whatever its process. */
export const recipeFields = {
  id: Id,
  name: Text.optional(),
  approval: z.strictObject({ reference: Text, date: Day }).optional().describe('Without it the recipe is a draft'),
  max_gap_s: Positive.optional().describe('The longest gap between readings that still counts as complete evidence'),
  limits: z
    .record(z.string(), z.object({ approval_reference: Text.optional() }).catchall(z.number()))
    .optional()
    .describe("By rule id, figures that replace the rule's own. Loosening a class figure needs approval_reference"),
  waivers: z.record(z.string(), Text).optional().describe('By rule id, why the yard does not record it'),
}
