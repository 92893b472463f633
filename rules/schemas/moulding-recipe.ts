import { z } from 'zod'
import { Id, Positive, Range } from './common.ts'
import { RecipeCurve, recipeFields } from './recipe-common.ts'

export const MOULDING_PHASES = ['sintering', 'after_sintering', 'cooling'] as const
export type MouldingPhaseName = (typeof MOULDING_PHASES)[number]

const MeasuringPoint = z.strictObject({
  sensor: Id.optional().describe('Left out, any sensor of the moulder counts'),
  quantity: z.enum(['mould_temp_c', 'oven_temp_c', 'internal_air_temp_c']).default('mould_temp_c'),
  curve: RecipeCurve,
})

const Phase = z.strictObject({
  name: z.enum(MOULDING_PHASES),
  duration_s: Positive,
  major_rpm: z.number().optional(),
  minor_rpm: z.number().optional(),
  rock_deg: z.number().optional(),
  temperatures: z.array(MeasuringPoint).default([]),
})
export type MouldingPhase = z.infer<typeof Phase>

export const MouldingRecipe = z.strictObject({
  ...recipeFields,
  process: z.literal('rotomoulding'),
  powder_kg: Positive,
  phases: z.array(Phase).refine((phases) => {
    const names = phases.map(({ name }) => name).join()
    return names === MOULDING_PHASES.join() || names === 'sintering,cooling'
  }, 'must be sintering, after_sintering (if the cycle has one) and cooling, in that order'),
  peak_air_c: Range.optional().describe('The window for the peak internal air temperature'),
})
export type MouldingRecipe = z.infer<typeof MouldingRecipe>
