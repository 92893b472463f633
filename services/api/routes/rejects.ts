import { z } from 'zod'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { Replayed, replay } from '../../connect/replay.ts'
import type { Rejects, StoredReject } from '../../store/rejects.ts'
import { defineRoute } from '../route.ts'
import { Instant, listOf, pagingByNumber } from '../schemas.ts'

const Reject = z.object({
  id: z.int(),
  topic: z.string(),
  reason: z.string(),
  payload: z.string(),
  encoding: z.enum(['text', 'hex']).describe('hex for a payload that is not text'),
  received_at: Instant,
  sender: z.string().nullable().describe('Null for one that can never be replayed'),
  retained: z.boolean(),
  replayable: z.boolean(),
  replayed: z.object({ by: z.string(), at: Instant }).nullable(),
}) satisfies z.ZodType<StoredReject>

function refuseUnreplayable(rejects: Rejects, id: number): void {
  const [reject] = rejects.list({ id, state: 'all', limit: 1 }).items
  if (!reject) throw new Refusal('not_found', `Reject ${id} is not kept`)
  if (reject.sender === null)
    throw new Refusal('conflict', `Reject ${id} cannot be replayed: it is not a whole message that its sender was allowed to publish`)
}

export const rejectRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/rejects',
    summary: 'Input that was not understood, newest first',
    roles: STAFF,
    query: z.strictObject({
      ...pagingByNumber,
      topic: z.string().optional(),
      search: z.string().max(500).optional().describe('Part of the topic or the reason'),
      state: z.enum(['waiting', 'replayed', 'all']).default('waiting'),
    }),
    response: listOf(Reject).extend({ total: z.int(), dropped: z.int().describe('How many are no longer kept') }),
    handler: ({ core, query }) => ({ ...core.rejects.list(query), ...core.rejects.counts() }),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/rejects/replay',
    summary: "Read one reject again, or a topic's, or all",
    roles: QUALITY,
    body: z.strictObject({ id: z.int().optional(), topic: z.string().optional(), cursor: pagingByNumber.cursor }),
    response: Replayed,
    handler({ core, tokens, body, user }) {
      if (body.id !== undefined) refuseUnreplayable(core.rejects, body.id)
      return replay({ core, tokens: tokens.list(), by: user.name }, body)
    },
  }),
]
