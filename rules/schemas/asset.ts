import { z } from 'zod'
import { ASSET_KINDS, QUANTITY_NAMES } from '../quantities.ts'
import { Id, Positive, Text, TopicId, uniqueList } from './common.ts'

export const Sensor = z.strictObject({
  id: Id,
  height_m: z.number().nonnegative().optional(),
  quantities: z.array(z.enum(QUANTITY_NAMES)).min(1).optional().describe('What it measures, when that is not the usual set for its asset'),
  max_gap_s: Positive.optional().describe('The longest that it may stay quiet, for a device that sleeps'),
})
export type Sensor = z.infer<typeof Sensor>

export const Asset = z.strictObject({
  id: TopicId,
  kind: z.enum(ASSET_KINDS),
  name: Text.optional(),
  area_m2: Positive.optional(),
  sensors: uniqueList(Sensor, (sensor) => sensor.id).optional(),
})
export type Asset = z.infer<typeof Asset>
