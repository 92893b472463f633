import { z } from 'zod'
import { Id } from '../../rules/schemas/common.ts'
import { VESSEL_STATES, VESSEL_VERDICTS } from '../../rules/vessel/facts.ts'

export const SUBJECT_KINDS = ['sample', 'lot', 'welder', 'mould', 'recipe', 'asset', 'vessel'] as const
const Subject = z.object({ kind: z.enum(SUBJECT_KINDS), id: z.string() })
export type Subject = z.infer<typeof Subject>

export const Match = Subject.extend({ sensor: z.string().optional() })
export type Match = z.infer<typeof Match>

const Moment = z.iso.datetime({ offset: true })
const State = z.enum(VESSEL_STATES)

export const TraceQuery = z.object({
  sample: Id.optional(),
  lot: Id.optional(),
  welder: Id.optional(),
  mould: Id.optional(),
  recipe: Id.optional(),
  revision: z.coerce.number().int().min(1).optional().describe('With `recipe`'),
  asset: Id.optional(),
  sensor: Id.optional().describe('With `asset`'),
  from: Moment.optional().describe('With `asset`'),
  to: Moment.optional().describe('With `asset`'),
  vessel: Id.optional(),
  state: State.optional().describe('Narrows `items`, and leaves the totals alone'),
})
export type TraceQuery = z.infer<typeof TraceQuery>

export const TracedVessel = z.object({
  id: z.string(),
  runs: z.array(z.string()),
  state: State,
  verdict: z.enum(VESSEL_VERDICTS),
  flagged: z.boolean(),
})
export type TracedVessel = z.infer<typeof TracedVessel>

export const QuarantineEntry = z.object({
  id: z.int(),
  action: z.enum(['quarantined', 'lifted']),
  reason: z.string(),
  by: z.string(),
  at: z.string(),
})
export type QuarantineEntry = z.infer<typeof QuarantineEntry>

export const QuarantineStatus = z.object({ quarantined: z.boolean(), history: z.array(QuarantineEntry) })
export type QuarantineStatus = z.infer<typeof QuarantineStatus>

const TracedLot = z.object({
  id: z.string(),
  registered: z.boolean(),
  quarantined: z.boolean(),
  sample: z
    .object({
      id: z.string(),
      state: z.enum(['retained', 'disposed']),
      location: z.string().nullable(),
      also_claimed_by: z.array(z.string()),
    })
    .nullable(),
})
export type TracedLot = z.infer<typeof TracedLot>

const Source = z.object({
  kind: z.enum(['lot', 'welder', 'mould', 'recipe', 'asset']),
  id: z.string(),
  revision: z.int().optional(),
  sensor: z.string().optional(),
  runs: z.array(z.string()),
})
export type Source = z.infer<typeof Source>

export const TraceAnswer = z.object({
  subject: Subject,
  lots: z.array(TracedLot).describe("The lot itself, those that claim the sample, or the vessel's"),
  sources: z.array(Source).describe('What went into a vessel. Empty for other subjects'),
  total: z.int(),
  states: z.array(
    z.object({ state: State, count: z.int(), flagged: z.int(), first: z.array(z.string()).describe('Its first few vessels') }),
  ),
  items: z.array(TracedVessel),
  next: z.string().nullable(),
})
export type TraceAnswer = z.infer<typeof TraceAnswer>
