import { z } from 'zod'
import { STAFF } from '../../auth/roles.ts'
import { defineRoute } from '../route.ts'
import { Instant, listOf, pagingByNumber } from '../schemas.ts'

const Reject = z.object({ id: z.int(), topic: z.string(), reason: z.string(), payload: z.string(), received_at: Instant })

export const rejectRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/rejects',
    summary: 'Input that was not understood, newest first',
    roles: STAFF,
    query: z.strictObject(pagingByNumber),
    response: listOf(Reject).extend({ total: z.int(), dropped: z.int().describe('How many are no longer kept') }),
    handler: ({ core, query }) => ({ ...core.rejects.list(query), ...core.rejects.counts() }),
  }),
]
