import { z } from 'zod'
import { EVERYONE } from '../../auth/roles.ts'
import { asyncApiDocument } from '../asyncapi.ts'
import { openApiDocument } from '../openapi.ts'
import { defineRoute, type Route } from '../route.ts'
import { accessRoutes } from './access.ts'
import { alarmRoutes } from './alarms.ts'
import { amendmentRoutes } from './amendments.ts'
import { auditRoutes } from './audit.ts'
import { bindingRoutes } from './bindings.ts'
import { connectRoutes } from './connect.ts'
import { dossierRoutes } from './dossier.ts'
import { exclusionRoutes } from './exclusions.ts'
import { exportRoutes } from './exports.ts'
import { healthRoutes } from './health.ts'
import { importRoutes } from './imports.ts'
import { jobRoutes } from './jobs.ts'
import { lotRoutes } from './lots.ts'
import { notificationRoutes } from './notifications.ts'
import { planningRoutes } from './planning.ts'
import { progressRoutes } from './progress.ts'
import { recipeRoutes } from './recipes.ts'
import { recordRoutes } from './records.ts'
import { registerRoutes } from './registers.ts'
import { rejectRoutes } from './rejects.ts'
import { ruleRoutes } from './rules.ts'
import { runRoutes } from './runs.ts'
import { seriesRoutes } from './series.ts'
import { sessionRoutes } from './session.ts'
import { sheetRoutes } from './sheets.ts'
import { statisticsRoutes } from './statistics.ts'
import { stepRoutes } from './steps.ts'
import { systemRoutes } from './system.ts'
import { traceRoutes } from './trace.ts'
import { vesselRoutes } from './vessels.ts'
import { welderRoutes } from './welders.ts'
import { yardRoutes } from './yard.ts'
import { zoneRoutes } from './zones.ts'

let description: Record<string, unknown> | undefined

export const ROUTES: Route[] = [
  ...alarmRoutes,
  ...healthRoutes,
  ...lotRoutes,
  ...rejectRoutes,
  ...runRoutes,
  ...progressRoutes,
  ...seriesRoutes,
  ...sessionRoutes,
  ...zoneRoutes,
  ...welderRoutes,
  ...ruleRoutes,
  ...registerRoutes,
  ...vesselRoutes,
  ...amendmentRoutes,
  ...exclusionRoutes,
  ...planningRoutes,
  ...recipeRoutes,
  ...jobRoutes,
  ...notificationRoutes,
  ...accessRoutes,
  ...recordRoutes,
  ...exportRoutes,
  ...dossierRoutes,
  ...traceRoutes,
  ...auditRoutes,
  ...statisticsRoutes,
  ...bindingRoutes,
  ...connectRoutes,
  ...stepRoutes,
  ...importRoutes,
  ...sheetRoutes,
  ...systemRoutes,
  ...yardRoutes,
  defineRoute({
    method: 'get',
    path: '/api/v1/asyncapi.json',
    summary: 'The MQTT topics, as AsyncAPI',
    roles: EVERYONE,
    response: z.record(z.string(), z.unknown()),
    handler: asyncApiDocument,
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/openapi.json',
    summary: 'This description of the API',
    roles: EVERYONE,
    response: z.record(z.string(), z.unknown()),
    handler: () => (description ??= openApiDocument(ROUTES)),
  }),
]
