import { z } from 'zod'
import { Id, Positive, Text } from './common.ts'

const common = {
  ts: z.int().describe('Epoch milliseconds'),
  run: Id,
  doubt: Text.optional().describe('Why this event may not tell what happened. The run cannot conform until QA removes it'),
}

/** An event as it is stored: its time is already epoch milliseconds and its units are metric. */
export const RunEvent = z.discriminatedUnion('type', [
  z.object({
    ...common,
    type: z.literal('run.started'),
    vessel: Id.optional(),
    recipe: Id.optional(),
    lots: z.array(Id).max(200).default([]),
    mould: Id.optional(),
    crew: Id.optional(),
    welder: Id.optional(),
    seam: Id.optional(),
    operator: Id.optional(),
  }),
  z.object({
    ...common,
    type: z.literal('powder.weighed'),
    powder_kg: z.number().nonnegative(),
    lot: Id.optional(),
    shot: z.int().min(1).optional().describe('Which shot it is for, counted from 1. Left out, the next one that takes its material'),
  }),
  z.object({ ...common, type: z.literal('phase.started'), phase: Id }),
  z.object({
    ...common,
    type: z.literal('resin.mixed'),
    resin_kg: Positive,
    catalyst_g: z.number().nonnegative().optional(),
    resin_temp_c: z.number().optional(),
  }),
  z.object({
    ...common,
    type: z.literal('ply.laid'),
    ply: z.union([z.int().nonnegative(), Id]),
    kind: z.enum(['csm', 'wr']),
    weight_g_m2: Positive,
    abraded: z.boolean().optional(),
    direction_deg: z.number().optional(),
    overlap_mm: z.number().nonnegative().optional(),
    stagger_mm: z.number().nonnegative().optional(),
  }),
  z.object({ ...common, type: z.literal('run.ended'), reason: Text.optional() }),
  z.object({ ...common, type: z.literal('run.aborted'), reason: Text.optional() }),
])

/** An event with the asset on whose topic it came. */
export type AssetEvent = z.infer<typeof RunEvent> & { asset: string }
export type EventOf<T extends AssetEvent['type']> = Extract<AssetEvent, { type: T }>
