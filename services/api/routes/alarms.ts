import { DateTime } from 'luxon'
import { z } from 'zod'
import { ALARM_CHANGES, ALARM_STATES, MAX_SHELVE_S, PRIORITIES } from '../../../rules/alarm.ts'
import { Id } from '../../../rules/schemas/common.ts'
import { EVERYONE, FLOOR } from '../../auth/roles.ts'
import type { Core } from '../../core.ts'
import { historyOf } from '../../monitor/alarm-history.ts'
import { defineRoute } from '../route.ts'
import { ById, Instant, listOf, MAX_PAGE_ITEMS, pagingByNumber, whole } from '../schemas.ts'

const Alarm = z.object({
  id: z.string(),
  rule: z.string(),
  title: z.string(),
  asset: z.string(),
  assets: z.array(z.string()).optional().describe('For a silence, every asset that it bears on'),
  run: z.string().nullable(),
  runs: z.array(z.string()),
  state: z.enum(ALARM_STATES),
  priority: z.enum(PRIORITIES),
  value: z.number().nullable(),
  limit: z.number().nullable(),
  worst: z.object({ value: z.number(), limit: z.number(), at: Instant }).optional().describe('The reading furthest past its limit so far'),
  unit: z.string().nullable(),
  sensors: z.array(z.string()),
  message: z.string(),
  likely_cause: z.string().optional().describe('For a moulding: a guess, which is no part of the verdict'),
  advice: z.string(),
  late: z.boolean().describe('Raised by data that came late'),
  raised_at: Instant,
  cleared_at: Instant.nullable(),
  acked_at: Instant.nullable(),
  acked_by: z.string().nullable(),
  note: z.string().nullable(),
  shelved: z.object({ until: Instant, reason: z.string(), by: z.string() }).nullable(),
})

const Change = z.object({
  seq: z.int(),
  at: Instant,
  by: z.string(),
  change: z.enum(ALARM_CHANGES),
  state: z.enum(ALARM_STATES),
  detail: z.string().nullable(),
})
const Frequent = z.object({ rule: z.string(), asset: z.string(), title: z.string(), count: z.int(), share_pct: z.number() })
const Outage = z.object({
  asset: z.string(),
  sensor: z.string(),
  reason: z.string(),
  by: z.string(),
  since: Instant,
  returned_at: Instant.nullable(),
})

const Note = z.string().trim().max(2000).optional()
const Reason = z.string().trim().min(1, 'must say why').max(500)
const Time = z.iso.datetime({ offset: true, local: true }).optional().describe("On `raised_at`. With no offset, in the yard's zone")

const Filter = z.strictObject({
  asset: Id.optional(),
  run: Id.optional(),
  rule: Id.optional(),
  priority: z.enum(PRIORITIES).optional(),
  state: z.enum([...ALARM_STATES, 'active', 'shelved']).optional(),
  from: Time,
  to: Time,
  text: z.string().trim().max(200).optional(),
})

function withInstants<Query extends { from?: string; to?: string }>({ from, to, ...rest }: Query, { yard }: Core) {
  const instant = (time?: string) => (time === undefined ? undefined : DateTime.fromISO(time, { zone: yard.timezone }).toMillis())
  return { ...rest, from: instant(from), to: instant(to) }
}

export const alarmRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/alarms',
    summary: 'Alarms, closed ones too, newest first',
    roles: EVERYONE,
    query: Filter.extend({ ...pagingByNumber, order: z.enum(['arrival', 'raised_at']).default('arrival') }),
    response: listOf(Alarm),
    handler: ({ core, query }) => core.alarms.list(withInstants(query, core)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/alarms/frequent',
    summary: 'The twenty rules and assets that gave the most alarms',
    roles: EVERYONE,
    query: Filter,
    response: listOf(Frequent),
    handler: ({ core, query }) => whole(core.alarms.table.frequent(withInstants(query, core), 20)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/alarms/rules',
    summary: 'The rules that have ever alarmed',
    roles: EVERYONE,
    response: listOf(z.object({ id: z.string(), title: z.string() })),
    handler: ({ core }) => whole(core.alarms.table.rules()),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/alarms/:id/history',
    summary: 'Every change of one alarm, oldest first',
    roles: EVERYONE,
    params: ById,
    response: listOf(Change),
    handler: ({ core, params }) => whole(historyOf(core.ledger, core.alarms.table.get(params.id).alarm.id)),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/alarms/ack',
    summary: 'Acknowledge several alarms, all or none',
    roles: FLOOR,
    body: z.strictObject({ ids: z.array(Id).min(1).max(MAX_PAGE_ITEMS), note: Note }),
    response: listOf(Alarm),
    handler: ({ core, body, user }) =>
      whole(core.db.transaction(() => body.ids.map((id) => core.alarms.ack(id, user.name, body.note || undefined)))),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/alarms/:id/shelve',
    summary: 'Put an alarm aside for a time',
    roles: FLOOR,
    params: ById,
    body: z.strictObject({ reason: Reason, duration_s: z.int().min(1).max(MAX_SHELVE_S) }),
    response: Alarm,
    handler: ({ core, params, body, user }) => core.alarms.shelve(params.id, user.name, body.reason, body.duration_s),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/alarms/:id/unshelve',
    summary: 'Bring a shelved alarm back now',
    roles: FLOOR,
    params: ById,
    response: Alarm,
    handler: ({ core, params, user }) => core.alarms.unshelve(params.id, user.name),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/out-of-service',
    summary: 'Sensors that are out of service, longest first',
    roles: EVERYONE,
    response: listOf(Outage),
    handler: ({ core }) => whole(core.alarms.outages.current()),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/out-of-service',
    summary: 'Take a sensor out of service',
    roles: FLOOR,
    body: z.strictObject({ asset: Id, sensor: Id, reason: Reason }),
    response: Outage,
    handler: ({ core, body, user }) => core.monitor.takeOutOfService(body.asset, body.sensor, body.reason, user.name),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/out-of-service/return',
    summary: 'Return a sensor to service',
    roles: FLOOR,
    body: z.strictObject({ asset: Id, sensor: Id }),
    response: Outage,
    handler: ({ core, body, user }) => core.alarms.outages.end(body.asset, body.sensor, user.name),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/alarms/:id/ack',
    summary: 'Acknowledge an alarm',
    roles: FLOOR,
    params: ById,
    body: z.strictObject({ note: Note }).optional(),
    response: Alarm,
    handler: ({ core, params, body, user }) => core.alarms.ack(params.id, user.name, body?.note || undefined),
  }),
]
