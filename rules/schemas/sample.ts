import { z } from 'zod'
import { Text } from './common.ts'

/** Something done with a retained sample. */
export const SampleAction = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('moved'), location: Text, note: Text.optional() }),
  z.strictObject({ type: z.literal('tested'), test: Text, result: Text, note: Text.optional() }),
  z.strictObject({ type: z.literal('disposed'), reason: Text }),
])
export type SampleAction = z.infer<typeof SampleAction>
