import { z } from 'zod'
import type { Decided, Exclusion } from '../../../rules/exclusion.ts'
import { QUANTITY_NAMES } from '../../../rules/quantities.ts'
import { Text } from '../../../rules/schemas/common.ts'
import { iso } from '../../../rules/time.ts'
import { EVERYONE, QUALITY } from '../../auth/roles.ts'
import { assetOf } from '../../floor/entry.ts'
import { acceptExclusions, ExclusionRequest, excludeReadings, withdrawExclusion } from '../../floor/exclusions.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, Instant, listOf, whole } from '../schemas.ts'
import { RunSummary } from './runs.ts'

const Decision = z.object({ by: z.string(), at: Instant, reason: z.string() })

const ExclusionRecord = Decision.extend({
  id: z.int(),
  asset: z.string(),
  sensor: z.string(),
  quantity: z.enum(QUANTITY_NAMES).optional(),
  from: Instant,
  to: Instant,
  withdrawn: Decision.optional(),
})
export type ExclusionRecord = z.infer<typeof ExclusionRecord>

const Reason = z.strictObject({ reason: Text })

const dated = <Entry extends Decided>(entry: Entry) => ({ ...entry, at: iso(entry.at) })

const recordOf = ({ from, to, withdrawn, ...exclusion }: Exclusion): ExclusionRecord => ({
  ...dated(exclusion),
  from: iso(from),
  to: iso(to),
  withdrawn: withdrawn && dated(withdrawn),
})

export const exclusionRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/assets/:id/exclusions',
    summary: "The stretches of an asset's readings that QA has excluded, oldest first",
    roles: EVERYONE,
    params: ById,
    response: listOf(ExclusionRecord),
    handler: ({ core, params: { id } }) => whole(core.runs.evidence.exclusions.on(assetOf(core, id).id).map(recordOf)),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/assets/:id/exclusions',
    summary: "Exclude a stretch of one sensor's readings. They stay stored, and count as a gap in every run",
    status: 201,
    roles: QUALITY,
    params: ById,
    body: ExclusionRequest,
    response: ExclusionRecord,
    handler: ({ core, params: { id }, body, user }) => recordOf(excludeReadings(core, id, body, user.name)),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/assets/:id/exclusions/:exclusion/withdraw',
    summary: 'Withdraw an exclusion, so that its readings are judged again',
    roles: QUALITY,
    params: ById.extend({ exclusion: z.coerce.number().int() }),
    body: Reason,
    response: ExclusionRecord,
    handler: ({ core, params: { id, exclusion }, body, user }) => recordOf(withdrawExclusion(core, id, exclusion, body.reason, user.name)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/exclusions',
    summary: "The exclusions that touch a run's evidence, oldest first",
    roles: EVERYONE,
    params: ById,
    response: listOf(ExclusionRecord),
    handler: ({ core, params: { id } }) => whole((found(core.runs.evidence.facts(id), 'run', id).exclusions ?? []).map(recordOf)),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/runs/:id/exclusions/accept',
    summary: 'Accept that exclusions keep a run from failing. Until then the run is incomplete, and its vessel held',
    roles: QUALITY,
    params: ById,
    body: Reason,
    response: RunSummary,
    handler({ core, params: { id }, body, user }) {
      acceptExclusions(core, id, body.reason, user.name)
      return found(core.runs.summary(id), 'run', id)
    },
  }),
]
