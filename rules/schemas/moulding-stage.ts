import { z } from 'zod'
import { Id } from './common.ts'
import { RecipeCurve } from './recipe-common.ts'

/** The three stages that the class rules know. A stage with one of these names counts as that. */
export const MOULDING_PHASES = ['sintering', 'after_sintering', 'cooling'] as const
export type MouldingPhaseName = (typeof MOULDING_PHASES)[number]

export const STAGE_KINDS = [...MOULDING_PHASES, 'neither'] as const
export type StageKind = (typeof STAGE_KINDS)[number]

/** The most telling first. */
export const PROBE_QUANTITIES = ['mould_temp_c', 'internal_air_temp_c', 'oven_temp_c'] as const
export const MOTIONS = ['major_rpm', 'minor_rpm', 'rock_deg'] as const
export type Motion = (typeof MOTIONS)[number]

const probe = {
  sensor: Id.optional().describe('Left out, any sensor of the moulder counts'),
  quantity: z.enum(PROBE_QUANTITIES).default('mould_temp_c'),
}

const MeasuringPoint = z.strictObject({
  ...probe,
  curve: RecipeCurve,
  warm_curve: RecipeCurve.optional().describe('The curve from the top of start_c. `curve` is then the one from the bottom'),
  advisory: z.boolean().optional().describe('Charted and warned on, but not judged'),
  backup: Id.optional().describe('The sensor that is held to this curve while the named one has a gap'),
})
export type MeasuringPoint = z.infer<typeof MeasuringPoint>

export const MouldingPhase = z.strictObject({
  name: Id.describe('As phase.started gives it'),
  counts_as: z.enum(STAGE_KINDS).optional().describe('Required, unless the name is sintering, after_sintering or cooling'),
  duration_s: z.number().nonnegative().describe('With at_least, the shortest time. With until, how long its curves hold at most'),
  at_least: z.boolean().optional().describe('It may last longer. A stage that counts as neither and lasts at least 0 s may be left out'),
  until: z
    .strictObject({ ...probe, below_c: z.number() })
    .optional()
    .describe('It lasts until this probe is down to below_c, and may last longer'),
  major_rpm: z.number().optional(),
  minor_rpm: z.number().optional(),
  rock_deg: z.number().optional(),
  temperatures: z.array(MeasuringPoint).default([]),
})
export type MouldingPhase = z.infer<typeof MouldingPhase>

export const standardKind = (name: string): MouldingPhaseName | undefined => MOULDING_PHASES.find((known) => known === name)

export const kindOf = ({ name, counts_as }: Pick<MouldingPhase, 'name' | 'counts_as'>): StageKind =>
  standardKind(name) ?? counts_as ?? 'neither'

export const isHeating = (phase: Pick<MouldingPhase, 'name' | 'counts_as'>): boolean =>
  kindOf(phase) === 'sintering' || kindOf(phase) === 'after_sintering'

/** Once its work is done, the mould may wait in it for as long as it likes. */
export const isOpenEnded = ({ at_least, until }: MouldingPhase): boolean => at_least === true || until !== undefined

export const isOptional = ({ duration_s }: MouldingPhase): boolean => duration_s === 0

export const judgedPoints = ({ temperatures }: MouldingPhase): MeasuringPoint[] => temperatures.filter(({ advisory }) => !advisory)

export const probeKey = ({ sensor, quantity }: { sensor?: string; quantity: string }): string => `${quantity} ${sensor ?? ''}`
