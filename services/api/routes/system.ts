import { EVERYONE } from '../../auth/roles.ts'
import { SystemStatus } from '../../health/status.ts'
import { defineRoute, type Route } from '../route.ts'

export const systemRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/system',
    summary: 'The health of the broker, the store and the InfluxDB backlog',
    roles: EVERYONE,
    response: SystemStatus,
    handler: ({ health }) => health.status(),
  }),
]
