import { z } from 'zod'
import { Day, Id, Text } from '../../../rules/schemas/common.ts'
import { VESSEL_STATES, VESSEL_VERDICTS } from '../../../rules/vessel/facts.ts'
import { DispositionInput, InspectionInput, Particulars, ReleaseInput } from '../../../rules/vessel/schemas.ts'
import { EVERYONE, QUALITY, STAFF } from '../../auth/roles.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, listOf, paging } from '../schemas.ts'
import { attachmentRoutes } from './attachments.ts'
import { productionLotRoutes } from './production-lots.ts'
import { VesselRecord, VesselSummary } from './vessel-schemas.ts'

const entry = { method: 'post', roles: QUALITY, params: ById, status: 201, response: VesselRecord } as const

export const VesselFilters = z.strictObject({
  search: Id.optional().describe('Part of a number or a type'),
  number: Id.optional(),
  type: Id.optional(),
  mould: Id.optional(),
  lot: Id.optional(),
  welder: Id.optional(),
  from: Day.optional().describe('Its first run started on or after this day'),
  to: Day.optional(),
  state: z.enum(VESSEL_STATES).optional(),
  verdict: z.enum(VESSEL_VERDICTS).optional(),
  flagged: z.stringbool().optional(),
})

export const vesselRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/vessels',
    summary: 'Vessels, newest first',
    roles: EVERYONE,
    query: VesselFilters.extend(paging),
    response: listOf(VesselSummary),
    handler: ({ core, query }) => core.vessels.list(query),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/vessels/:id',
    summary: "A vessel's whole record, and what still blocks its release",
    roles: STAFF,
    params: ById,
    response: VesselRecord,
    handler: ({ core, params: { id } }) => found(core.vessels.get(id), 'vessel', id),
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/vessels/:id/particulars',
    summary: "Set a vessel's type, welding schedule and air tanks",
    roles: QUALITY,
    params: ById,
    body: Particulars,
    response: VesselRecord,
    handler: ({ core, params, body, user }) => core.vessels.setParticulars(params.id, body, user.name),
  }),
  defineRoute({
    ...entry,
    path: '/api/v1/vessels/:id/inspections',
    summary: 'Enter an inspection, a survey or a test',
    body: InspectionInput,
    handler: ({ core, params, body, user }) => core.vessels.inspect(params.id, body, user.name),
  }),
  defineRoute({
    ...entry,
    path: '/api/v1/vessels/:id/inspections/:inspection/withdrawal',
    summary: 'Withdraw a mistaken inspection, which stays in the record',
    params: ById.extend({ inspection: z.coerce.number().int().positive() }),
    body: z.strictObject({ reason: Text }),
    handler: ({ core, params, body, user }) => core.vessels.withdraw(params.id, params.inspection, body.reason, user.name),
  }),
  defineRoute({
    ...entry,
    path: '/api/v1/vessels/:id/dispositions',
    summary: 'Record a concession, a repair or scrap',
    body: DispositionInput,
    handler: ({ core, params, body, user }) => core.vessels.dispose(params.id, body, user.name),
  }),
  defineRoute({
    ...entry,
    path: '/api/v1/vessels/:id/release',
    summary: 'Release a vessel, or learn why not',
    body: ReleaseInput.default({}),
    handler: ({ core, params, body, user }) => core.vessels.release(params.id, body, user.name),
  }),
  ...attachmentRoutes({ kind: 'vessel', path: '/api/v1/vessels/:id', roles: QUALITY, find: (core, id) => core.vessels.get(id) }),
  ...productionLotRoutes,
]
