import { z } from 'zod'
import { EVERYONE } from '../../auth/roles.ts'
import { whyNotReady } from '../context.ts'
import { METRICS_TYPE, metricsText } from '../metrics.ts'
import { HttpError } from '../problem.ts'
import { defineRoute } from '../route.ts'

const Ok = z.object({ status: z.string() })

export const healthRoutes = [
  defineRoute({
    method: 'get',
    path: '/healthz',
    summary: 'Answers while the process is alive',
    roles: 'public',
    response: Ok,
    handler: () => ({ status: 'ok' }),
  }),
  defineRoute({
    method: 'get',
    path: '/readyz',
    summary: 'Answers 200 while messages are being accepted, and otherwise 503 with the reason',
    roles: 'public',
    response: Ok,
    handler(context) {
      const reason = whyNotReady(context)
      if (reason) throw new HttpError(503, reason)
      return { status: 'ready' }
    },
  }),
  defineRoute({
    method: 'get',
    path: '/metrics',
    summary: 'Figures for Prometheus',
    roles: EVERYONE,
    produces: METRICS_TYPE,
    handler: async (context) => ({ content: await metricsText(context) }),
  }),
]
