import { z } from 'zod'
import { ALARM_STATES, PRIORITIES } from '../../../rules/alarm.ts'
import { Id } from '../../../rules/schemas/common.ts'
import { EVERYONE, FLOOR } from '../../auth/roles.ts'
import { defineRoute } from '../route.ts'
import { ById, Instant, listOf, pagingByNumber } from '../schemas.ts'

const Alarm = z.object({
  id: z.string(),
  rule: z.string(),
  title: z.string(),
  asset: z.string(),
  run: z.string().nullable(),
  runs: z.array(z.string()),
  state: z.enum(ALARM_STATES),
  priority: z.enum(PRIORITIES),
  value: z.number().nullable(),
  limit: z.number().nullable(),
  unit: z.string().nullable(),
  sensors: z.array(z.string()),
  message: z.string(),
  advice: z.string(),
  late: z.boolean().describe('Raised by data that came late'),
  raised_at: Instant,
  cleared_at: Instant.nullable(),
  acked_at: Instant.nullable(),
  acked_by: z.string().nullable(),
  note: z.string().nullable(),
  shelved: z.object({ until: Instant, reason: z.string(), by: z.string() }).nullable(),
})

export const alarmRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/alarms',
    summary: 'Alarms, closed ones too, newest first',
    roles: EVERYONE,
    query: z.strictObject({ asset: Id.optional(), run: Id.optional(), ...pagingByNumber }),
    response: listOf(Alarm),
    handler: ({ core, query }) => core.alarms.list(query),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/alarms/:id/ack',
    summary: 'Acknowledge an alarm',
    roles: FLOOR,
    params: ById,
    body: z.strictObject({ note: z.string().trim().max(2000).optional() }).optional(),
    response: Alarm,
    handler: ({ core, params, body, user }) => core.alarms.ack(params.id, user.name, body?.note || undefined),
  }),
]
