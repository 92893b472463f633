import { z } from 'zod'
import { VESSEL_STATES, VESSEL_VERDICTS } from '../../../rules/vessel/facts.ts'
import { Particulars } from '../../../rules/vessel/schemas.ts'
import { Instant } from '../schemas.ts'
import { RunSummary } from './runs.ts'

const Texts = z.array(z.string())
const TextOrNull = z.string().nullable()
const Verdict = z.enum(VESSEL_VERDICTS)
const DispositionKind = z.enum(['concession', 'repair', 'scrap'])
const Signed = z.object({ id: z.int(), by: z.string(), at: Instant })

const Check = z.object({
  key: z.string(),
  rule: z.string(),
  status: z.enum(['pass', 'fail', 'unknown', 'pending']),
  message: z.string(),
  run: z.string().optional(),
  inspection: z.int().optional(),
  details: z.record(z.string(), z.unknown()).optional(),
  disposition: z.object({ id: z.int(), kind: DispositionKind, settled: z.boolean() }).optional(),
})

export const LotStanding = z.object({
  id: z.string(),
  size: z.int(),
  sample_size: z.int(),
  accept: z.int(),
  reject: z.int(),
  sample: Texts,
  awaited: Texts,
  nonconforming: Texts,
  status: z.enum(['open', 'accepted', 'rejected']),
})

export const VesselSummary = z.object({
  id: z.string(),
  state: z.enum(VESSEL_STATES),
  verdict: Verdict,
  flagged: z.boolean().describe('Released, and something now stands against it'),
  type: TextOrNull,
  process: RunSummary.shape.process.nullable(),
  mould: TextOrNull,
  started_at: Instant.nullable(),
  ended_at: Instant.nullable(),
  released_at: Instant.nullable(),
  reasons: Texts.describe('The first few blockers in words'),
})

export const VesselRecord = VesselSummary.extend({
  digest: z.string().describe('Changes whenever any check does'),
  particulars: Particulars,
  runs: z.array(RunSummary.extend({ findings: z.array(z.unknown()).describe('As GET /api/v1/runs/:id gives them') })),
  lots: z.array(z.object({ id: z.string() }).describe("With its register entry's fields, if it has one")),
  samples: z.array(z.object({ lot: z.string(), id: z.string().optional(), location: z.string().optional() })),
  seams: z.array(
    z.object({
      id: z.string(),
      scheduled: z.boolean(),
      description: TextOrNull,
      wps: TextOrNull,
      runs: Texts,
      status: z.enum(['to_weld', 'welding', 'to_inspect', 'failed', 'inspected']),
      awaited: Texts,
    }),
  ),
  inspections: z.array(
    Signed.extend({ kind: z.string(), withdrawn: Signed.extend({ reason: z.string() }).optional() }).describe('With the fields as entered'),
  ),
  dispositions: z.array(
    Signed.extend({ kind: DispositionKind, reason: z.string(), approval_reference: z.string().optional(), covers: z.array(Check) }),
  ),
  production_lot: LotStanding.nullable(),
  checks: z.array(Check),
  blockers: z.array(Check),
  release: Signed.extend({
    note: z.string().optional(),
    verdict: Verdict,
    runs: z.array(z.object({ id: z.string(), asset: z.string(), revision: z.int(), digest: z.string() })),
    inspections: z.array(z.int()),
    dispositions: z.array(z.int()),
  }).nullable(),
  flags: z.array(Signed.extend({ reasons: Texts })),
})
