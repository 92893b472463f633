import { z } from 'zod'
import { Id, Text } from '../../../../rules/schemas/common.ts'
import { FLOOR, STAFF } from '../../../auth/roles.ts'
import { assetOf } from '../../../floor/entry.ts'
import { cancelJob, checkJob, getJob, JobRecord, JobRequest, queuedJobs, queueJob } from '../../../floor/jobs.ts'
import { once } from '../../../floor/once.ts'
import { startJob } from '../../../floor/start-job.ts'
import { defineRoute } from '../../route.ts'
import { listOf, whole } from '../../schemas.ts'
import { Prestart } from '../planning.ts'
import { REPEAT, REQUEST_ID } from './repeats.ts'

const ByNumber = z.object({ id: z.coerce.number().int().min(1) })
const CheckedJob = JobRecord.extend({ check: Prestart })
export type CheckedJob = z.infer<typeof CheckedJob>

export const queueRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/jobs',
    summary: "An asset's waiting jobs, the next first, each with its go or no-go as of now",
    roles: STAFF,
    query: z.strictObject({ asset: Id }),
    response: listOf(CheckedJob),
    handler: ({ core, query }) =>
      whole(queuedJobs(core, assetOf(core, query.asset).id).map((job) => ({ ...job, check: checkJob(core, job) }))),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/jobs',
    summary: 'Queue a job, go or no-go',
    status: 201,
    roles: FLOOR,
    body: JobRequest.extend(REQUEST_ID),
    response: CheckedJob.extend(REPEAT),
    handler({ core, body: { request_id, ...content }, user: { name: actor } }) {
      const { repeat, ...job } = once(core.db, { actor, request_id, content }, () => queueJob(core, content, actor))
      return { ...getJob(core, job.id), check: checkJob(core, job), repeat }
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/jobs/:id',
    summary: 'A job, with who queued, cancelled or started it, and any override',
    roles: STAFF,
    params: ByNumber,
    response: JobRecord,
    handler: ({ core, params: { id } }) => getJob(core, id),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/jobs/:id/cancel',
    summary: 'Take a job off its queue',
    roles: FLOOR,
    params: ByNumber,
    body: z.strictObject({ reason: Text.optional() }),
    response: JobRecord,
    handler: ({ core, params: { id }, body, user }) => cancelJob(core, id, body.reason, user.name),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/jobs/:id/start',
    summary: 'Start a job as a run. A no-go needs a reason',
    roles: FLOOR,
    params: ByNumber,
    body: z.strictObject({
      run: Id.optional().describe('Left out, the service names the run'),
      override_reason: Text.optional().describe('Why the job starts although it is a no-go. It changes no finding'),
    }),
    response: JobRecord,
    handler: ({ core, params: { id }, body, user }) => startJob(core, id, body, user.name),
  }),
]
