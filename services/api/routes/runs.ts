import { z } from 'zod'
import { AMENDMENT_ACTIONS } from '../../../rules/amendment.ts'
import { RUN_VERDICTS } from '../../../rules/finding.ts'
import { LikelyCause } from '../../../rules/hints/cause.ts'
import { QUANTITY_NAMES } from '../../../rules/quantities.ts'
import { Id } from '../../../rules/schemas/common.ts'
import { iso } from '../../../rules/time.ts'
import { EVERYONE } from '../../auth/roles.ts'
import type { SealedRecord } from '../../monitor/seal.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById, Instant, listOf, paging, whole } from '../schemas.ts'
import { Bound, windowOf } from './series.ts'

const Verdict = z.enum(RUN_VERDICTS)
const Quantity = z.enum(QUANTITY_NAMES)
const TextOrNull = z.string().nullable()

export const AmendmentNote = z.object({
  action: z.enum(AMENDMENT_ACTIONS),
  reason: z.string(),
  by: z.string(),
  at: Instant,
  from_run: z.string().optional(),
  to_run: z.string().optional(),
})

export const RunSummary = z.object({
  id: z.string(),
  process: z.enum(['rotomoulding', 'lamination', 'welding']),
  asset: z.string(),
  vessel: TextOrNull,
  recipe: z.object({ id: z.string(), revision: z.int().nullable() }).nullable(),
  lots: z.array(z.string()),
  mould: TextOrNull,
  crew: TextOrNull,
  welder: TextOrNull,
  seam: TextOrNull,
  operator: TextOrNull,
  started_at: Instant,
  ended_at: Instant.nullable(),
  phases: z.array(z.object({ name: z.string(), started_at: Instant })),
  amendments: z.array(AmendmentNote).optional().describe('Present if the run was amended'),
  reuses: z
    .array(z.object({ asset: z.string(), vessel: TextOrNull, lots: z.array(z.string()), started_at: Instant }))
    .optional()
    .describe('Present if its id was used again, for work that is not judged'),
  revision: z.int().describe('Counts the sealed records of a closed run from 1; 0 while none has been sealed'),
  verdict: Verdict,
})

const Finding = z.object({
  rule: z.string(),
  title: z.string(),
  status: z.enum(['pass', 'warn', 'fail', 'unknown', 'pending', 'waived']),
  clause: z.string(),
  limit: z.string(),
  message: z.string(),
  worst: z
    .object({ value: z.number(), limit: z.number().nullable(), unit: z.string(), sensor: z.string().optional(), at: Instant.optional() })
    .nullable(),
  excursions: z.array(
    z.object({ sensor: z.string(), quantity: Quantity, from: Instant, to: Instant, peak: z.number(), limit: z.number() }),
  ),
  gaps: z.array(z.object({ sensor: TextOrNull, quantity: Quantity, from: Instant, to: Instant })),
  set_aside: z
    .array(
      z.object({
        cause: z.enum(['sensor_fault', 'excluded']),
        asset: z.string(),
        sensor: z.string(),
        quantity: Quantity.nullable(),
        from: Instant,
        to: Instant,
      }),
    )
    .optional()
    .describe('Readings that are stored, and count as a gap'),
  approval_reference: z.string().optional(),
  details: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])).optional(),
})

const RunRecord = RunSummary.extend({
  findings: z.array(Finding),
  likely_cause: LikelyCause.optional(),
  rules_version: z.int().optional(),
  evidence: z.looseObject({ digest: z.string() }).optional().describe('Digests of what a sealed record was judged on'),
})

const Curve = z.array(z.tuple([z.number(), z.number()])).describe('[epoch milliseconds, value] points')

const Band = z.object({
  rule: z.string(),
  asset: z.string(),
  sensor: z.string().optional().describe('Left out, the band holds for every sensor'),
  max_gap_s: z.number().nullable(),
  quantity: Quantity,
  phase: z.string().optional(),
  from: z.number().describe('Epoch milliseconds'),
  to: z.number().nullable().describe('Null while the phase is open'),
  low: Curve.optional(),
  high: Curve.optional(),
  advisory: z.literal(true).optional().describe('Charted and warned on, but not judged'),
  unsigned: z.boolean().optional().describe('The limits are on the size of the value'),
  rest_s: z.number().optional().describe('A spell below `low` that is no longer than this is allowed'),
  dropout_s: z.number().optional(),
  backup: z.string().optional().describe('The sensor that is held to it during a gap'),
})

const Revision = z.object({
  revision: z.int(),
  verdict: Verdict,
  sealed_at: Instant,
  amendments: z.int().describe('How many it had by then'),
})
export type Revision = z.infer<typeof Revision>

export const RunFilters = z.strictObject({
  asset: Id.optional(),
  vessel: Id.optional(),
  verdict: Verdict.optional(),
  open: z.stringbool().optional(),
  unassigned: z.stringbool().optional().describe('Names no vessel, and was not aborted'),
  process: RunSummary.shape.process.optional(),
  recipe: Id.optional(),
  search: z.string().max(200).optional().describe("Part of a run's id or of its vessel's"),
  from: Bound,
  to: Bound,
})

export const runRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/runs',
    summary: 'Runs, newest first',
    roles: EVERYONE,
    query: RunFilters.extend(paging),
    response: listOf(RunSummary),
    handler: ({ core, query }) => core.runs.list({ ...query, ...windowOf(query, core.yard.timezone) }),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/revisions',
    summary: "A run's sealed records, oldest first",
    roles: EVERYONE,
    params: ById,
    response: listOf(Revision),
    handler({ core, params: { id } }) {
      found(core.runs.summary(id), 'run', id)
      return whole(
        core.ledger.history<SealedRecord>('verdict', id).map(({ at, body: { revision, verdict, amendments = [] } }) => ({
          revision,
          verdict,
          sealed_at: iso(at),
          amendments: amendments.length,
        })),
      )
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id',
    summary: 'A run with its verdict and findings',
    roles: EVERYONE,
    params: ById,
    query: z.strictObject({ revision: z.coerce.number().int().min(1).optional().describe('An earlier sealed record') }),
    response: RunRecord,
    handler({ core, params: { id }, query: { revision } }) {
      const record = revision
        ? found(core.runs.revision(id, revision), `revision ${revision} of run`, id)
        : found(core.runs.get(id), 'run', id)
      // An earlier revision was judged on other evidence than there is now.
      return { ...record, likely_cause: revision ? undefined : core.runs.likelyCause(record) }
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/bands',
    summary: "The limits that a run's traces are held against",
    roles: EVERYONE,
    params: ById,
    response: listOf(Band),
    handler({ core, params: { id } }) {
      const bands = core.runs.bands(id)
      if (bands.length === 0) found(core.runs.get(id), 'run', id)
      return whole(bands.map((band) => ({ ...band, to: Number.isFinite(band.to) ? band.to : null })))
    },
  }),
]
