import { z } from 'zod'
import { Text } from '../../../rules/schemas/common.ts'
import { EVERYONE, QUALITY, STAFF } from '../../auth/roles.ts'
import type { Core } from '../../core.ts'
import { type Reach, vesselsOf, whenSettled } from '../../trace/reach.ts'
import { type QuarantineEntry, QuarantineStatus, TracedVessel, TraceQuery } from '../../trace/schemas.ts'
import { refuseUnknown } from '../../trace/trace.ts'
import { defineRoute } from '../route.ts'
import { ById, listOf, paging } from '../schemas.ts'

function statusOf(core: Core, id: string): QuarantineStatus {
  refuseUnknown(core, { kind: 'lot', id })
  const { quarantines } = core.vessels
  return { quarantined: quarantines.of(id) !== undefined, history: quarantines.history(id) }
}

const changing = (action: QuarantineEntry['action'], path: string, summary: string) =>
  defineRoute({
    method: 'post',
    path,
    summary,
    roles: QUALITY,
    params: ById,
    body: z.strictObject({ reason: Text }),
    response: QuarantineStatus,
    handler({ core, params: { id }, body: { reason }, user }) {
      refuseUnknown(core, { kind: 'lot', id })
      core.vessels.changeQuarantine(id, { action, reason }, user.name)
      return statusOf(core, id)
    },
  })

export const lotRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/lots/:id/vessels',
    summary: 'Every vessel that a lot went into, with the runs that used it',
    roles: EVERYONE,
    params: ById,
    query: TraceQuery.pick({ state: true }).extend({ cursor: paging.cursor, limit: paging.limit.unwrap().optional() }),
    response: listOf(TracedVessel),
    handler({ core, params: { id }, query }) {
      refuseUnknown(core, { kind: 'lot', id })
      const reach: Reach = { kind: 'lot', subjects: [id] }
      return whenSettled(core, reach, () => vesselsOf(core, reach, query))
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/lots/:id/quarantine',
    summary: 'Whether a lot is in quarantine, and its history',
    roles: STAFF,
    params: ById,
    response: QuarantineStatus,
    handler: ({ core, params }) => statusOf(core, params.id),
  }),
  changing('quarantined', '/api/v1/lots/:id/quarantine', 'Quarantine a lot: hold its unreleased vessels, and flag the released ones'),
  changing('lifted', '/api/v1/lots/:id/quarantine/lift', "Lift a lot's quarantine"),
]
