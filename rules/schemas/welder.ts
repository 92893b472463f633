import { z } from 'zod'
import { Day, Id, Text } from './common.ts'

export const WeldMethod = z.enum(['extrusion', 'hot_gas', 'butt_fusion'])
export type WeldMethod = z.infer<typeof WeldMethod>

export const Qualification = z
  .strictObject({
    method: WeldMethod,
    standard: Text.optional(),
    certificate: Text.optional(),
    valid_from: Day.optional(),
    valid_until: Day,
  })
  .refine(({ valid_from = '', valid_until }) => valid_from <= valid_until, { path: ['valid_until'], message: 'is before valid_from' })
export type Qualification = z.infer<typeof Qualification>

export const MAX_QUALIFICATIONS = 200

export const Welder = z.strictObject({
  id: Id,
  name: Text.optional(),
  qualifications: z.array(Qualification).max(MAX_QUALIFICATIONS).default([]),
})
export type Welder = z.infer<typeof Welder>

export const VALIDITIES = ['valid', 'expired', 'not_yet_valid'] as const

/** How a qualification stands on a day of the yard's calendar. Its first and last days both count. */
export function validityOn({ valid_from = '', valid_until }: Qualification, day: string): (typeof VALIDITIES)[number] {
  return day < valid_from ? 'not_yet_valid' : day > valid_until ? 'expired' : 'valid'
}
