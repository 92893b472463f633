import { z } from 'zod'
import { Id, Text } from './common.ts'

export const Mould = z.strictObject({
  id: Id,
  name: Text.optional(),
  vessel_type: Text.optional(),
  vessels_before: z.int().nonnegative().optional().describe('How many vessels it had made before Hullwatch began to count'),
})
export type Mould = z.infer<typeof Mould>
