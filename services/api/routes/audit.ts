import type { Response } from 'express'
import { z } from 'zod'
import { GapReport, LogEntry, Period, RandomPick } from '../../../rules/audit/schemas.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { dayOf, iso } from '../../../rules/time.ts'
import type findGaps from '../../audit/gaps.ts'
import type searchLog from '../../audit/log.ts'
import type pick from '../../audit/pick.ts'
import { STAFF } from '../../auth/roles.ts'
import { pageOf } from '../../store/page.ts'
import { defineRoute, type Route } from '../route.ts'
import { listOf, pagingByNumber } from '../schemas.ts'

const Words = z.string().trim().min(1).max(200)

function checkOrder({ from, to }: Partial<Period>): void {
  if (from && to && to < from) throw new Refusal('invalid', [{ path: 'to', message: 'must not be before from' }])
}

/** A reader who has gone, such as one who typed on in the search box, ends the task. */
async function gather<Piece>(pieces: AsyncGenerator<Piece>, response: Response): Promise<Piece[]> {
  const all: Piece[] = []
  for await (const piece of pieces) {
    all.push(piece)
    if (response.destroyed) break
  }
  return all
}

export const auditRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/audit/gaps',
    summary: "What is missing from a period's record, and what was excepted",
    roles: STAFF,
    query: Period,
    response: GapReport,
    async handler({ core, workers, query, response }) {
      checkOrder(query)
      const [now, { timezone }] = [Date.now(), core.yard]
      if (query.from > dayOf(now, timezone))
        throw new Refusal('invalid', [{ path: 'from', message: 'is in the future, so there is nothing to check' }])
      const sections = await gather(workers.pieces<typeof findGaps>('audit/gaps', { ...query, now }), response)
      return { ...query, timezone, checked_at: iso(now), sections }
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/audit/pick',
    summary: "A reproducible random pick of a period's vessels, by the ISO 2859-1 plan",
    roles: STAFF,
    query: Period.extend({ seed: Words.describe("Any text of the auditor's choosing") }),
    response: RandomPick,
    async handler({ workers, query, response }) {
      checkOrder(query)
      const [picked] = await gather(workers.pieces<typeof pick>('audit/pick', query), response)
      return picked as RandomPick
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/audit/log',
    summary: 'The ledger in plain words, newest first',
    roles: STAFF,
    query: Period.partial().extend({
      search: Words.optional().describe("Part of an entry's words or values, in any case, or its whole hash"),
      actor: Words.optional().describe('Part of a name, in any case'),
      kind: Words.optional(),
      subject: Words.optional(),
      ...pagingByNumber,
    }),
    response: listOf(LogEntry),
    async handler({ workers, query, user, response }) {
      checkOrder(query)
      const privileged = user.role === 'admin' || user.role === 'auditor'
      const batches = await gather(workers.pieces<typeof searchLog>('audit/log', { ...query, privileged }), response)
      return pageOf(batches.flat(), query.limit, ({ seq }) => String(seq))
    },
  }),
]
