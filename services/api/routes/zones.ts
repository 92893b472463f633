import { ZoneStatus } from '../../../rules/zone-status.ts'
import { EVERYONE } from '../../auth/roles.ts'
import { zoneStatus } from '../../monitor/zone-status.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById } from '../schemas.ts'

export const zoneRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/zones/:id/status',
    summary: 'Whether it is safe to start laminating, the dew-point margin, and when each moulding is cured and may leave',
    roles: EVERYONE,
    params: ById,
    response: ZoneStatus,
    handler({ core, params: { id } }) {
      const asset = core.yard.assets.get(id)
      return zoneStatus(core, found(asset?.kind === 'lamination_zone' ? asset : undefined, 'lamination zone', id).id, Date.now())
    },
  }),
]
