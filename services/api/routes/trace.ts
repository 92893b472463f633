import { z } from 'zod'
import { Id } from '../../../rules/schemas/common.ts'
import { STAFF } from '../../auth/roles.ts'
import { Match, TraceAnswer, TraceQuery } from '../../trace/schemas.ts'
import { matchesOf, trace } from '../../trace/trace.ts'
import { defineRoute } from '../route.ts'
import { listOf, paging, whole } from '../schemas.ts'

export const traceRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/trace',
    summary: 'From a sample, lot, welder, mould, recipe or sensor to every vessel, or from a vessel back',
    roles: STAFF,
    query: TraceQuery.extend(paging),
    response: TraceAnswer,
    handler: ({ core, query }) => trace(core, query),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/trace/matches',
    summary: 'What can be traced under an id',
    roles: STAFF,
    query: z.object({ id: Id }),
    response: listOf(Match),
    handler: ({ core, query }) => whole(matchesOf(core, query.id)),
  }),
]
