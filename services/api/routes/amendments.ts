import { z } from 'zod'
import { FLOOR, QUALITY, STAFF } from '../../auth/roles.ts'
import { AmendmentRequest, amendRun, closedRunsIn } from '../../floor/amend.ts'
import { eventLog } from '../../floor/event-log.ts'
import { found, HttpError } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, Instant, listOf, whole } from '../schemas.ts'
import { AmendmentNote, RunSummary } from './runs.ts'

const LoggedEvent = z.object({
  id: z.string().describe('What an amendment calls this event'),
  event: z.looseObject({ type: z.string(), ts: Instant, run: z.string(), asset: z.string() }),
  sent_by: z.string(),
  received_at: Instant,
  stands: z.boolean().describe('False once it is voided, corrected or moved away'),
  amendments: z.array(
    AmendmentNote.extend({ effect: z.enum(['added', 'removed']), replaces: z.string().optional(), replaced_by: z.string().optional() }),
  ),
})

export const amendmentRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/events',
    summary: 'Every event that a run has had, with who sent it and what amended it',
    roles: STAFF,
    params: ById,
    response: listOf(LoggedEvent),
    handler({ core, params: { id } }) {
      found(core.runs.index.summary(id), 'run', id)
      return whole(eventLog(core.ledger, id))
    },
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/runs/:id/amendments',
    summary: 'Void, correct, add or move events, with a reason. A supervisor may amend open runs only',
    status: 201,
    roles: [...new Set([...FLOOR, ...QUALITY])],
    params: ById,
    body: AmendmentRequest,
    response: z.object({ runs: z.array(RunSummary).describe('The run as it now stands; after a move, also the one that took the events') }),
    handler({ core, params: { id }, body, user }) {
      const [closed] = QUALITY.includes(user.role) ? [] : closedRunsIn(core, id, body)
      if (closed !== undefined) throw new HttpError(403, `Run ${closed} has closed, so only QA or an admin can amend it`)
      return { runs: amendRun(core, id, body, user.name).flatMap((run) => core.runs.summary(run) ?? []) }
    },
  }),
]
