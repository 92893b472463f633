import { z } from 'zod'
import { Day, Id, Text } from './common.ts'

export const WeldMethod = z.enum(['extrusion', 'hot_gas', 'butt_fusion'])

export const Welder = z.strictObject({
  id: Id,
  name: Text.optional(),
  qualifications: z
    .array(
      z.strictObject({
        method: WeldMethod,
        standard: Text.optional(),
        certificate: Text.optional(),
        valid_from: Day.optional(),
        valid_until: Day,
      }),
    )
    .default([]),
})
export type Welder = z.infer<typeof Welder>
