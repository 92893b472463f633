import { z } from 'zod'
import { STAFF } from '../../auth/roles.ts'
import type { Page, PageQuery } from '../../store/page.ts'
import type { Rejects, StoredReject } from '../../store/rejects.ts'
import { defineRoute } from '../route.ts'
import { Instant, listOf, pagingByNumber } from '../schemas.ts'

const Reject = z.object({ id: z.int(), topic: z.string(), reason: z.string(), payload: z.string(), received_at: Instant })

const PAGE_CHARACTERS = 4_000_000
const STEP = 4

/** A payload can be 1 MiB, so a page ends early rather than hold up ingest while hundreds of those are read and sent. */
function lightPage(rejects: Rejects, { cursor, limit }: PageQuery): Page<StoredReject> {
  const items: StoredReject[] = []
  let next = cursor
  let characters = 0
  do {
    const step = rejects.list({ cursor: next, limit: Math.min(STEP, limit - items.length) })
    items.push(...step.items)
    for (const { payload } of step.items) characters += payload.length
    next = step.next ?? undefined
  } while (next && items.length < limit && characters < PAGE_CHARACTERS)
  return { items, next: next ?? null }
}

export const rejectRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/rejects',
    summary: 'Input that was not understood, newest first',
    roles: STAFF,
    query: z.strictObject(pagingByNumber),
    response: listOf(Reject).extend({ total: z.int(), dropped: z.int().describe('How many are no longer kept') }),
    handler: ({ core, query }) => ({ ...lightPage(core.rejects, query), ...core.rejects.counts() }),
  }),
]
