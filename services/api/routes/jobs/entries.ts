import { z } from 'zod'
import { Id } from '../../../../rules/schemas/common.ts'
import { iso } from '../../../../rules/time.ts'
import { EVERYONE, FLOOR, QUALITY, STAFF } from '../../../auth/roles.ts'
import { assetOf } from '../../../floor/entry.ts'
import { recordEvent } from '../../../floor/events.ts'
import { JobRecord, jobOfRun } from '../../../floor/jobs.ts'
import { ManualReading, manualReadings, recordManualReadings } from '../../../floor/manual-readings.ts'
import { once } from '../../../floor/once.ts'
import { Progress, progressOf } from '../../../floor/progress.ts'
import { found } from '../../problem.ts'
import { defineRoute } from '../../route.ts'
import { ById, Instant, listOf, whole } from '../../schemas.ts'
import { Bound, windowOf } from '../series.ts'
import { REPEAT, REQUEST_ID } from './repeats.ts'

const ts = z.union([z.string(), z.number()]).nullish().describe("As over MQTT. Left out, the service's clock")
const RunProgress = Progress.extend({ job: JobRecord.optional().describe('The job that it was started from, with any override') })
export type RunProgress = z.infer<typeof RunProgress>

export const entryRoutes = [
  defineRoute({
    method: 'post',
    path: '/api/v1/assets/:id/events',
    summary: 'Record one event of an open run, with the fields that it has over MQTT',
    status: 201,
    roles: FLOOR,
    params: ById,
    body: z.looseObject({ type: z.string(), run: Id, ts, ...REQUEST_ID }),
    response: z.object({ event: z.looseObject({ type: z.string(), run: z.string(), asset: z.string(), ts: Instant }), ...REPEAT }),
    handler: ({ core, params: { id }, body: { request_id, ...fields }, user: { name: actor } }) =>
      once(core.db, { actor, request_id, content: [id, fields] }, () => {
        const event = recordEvent(core, id, fields, actor)
        return { event: { ...event, ts: iso(event.ts) } }
      }),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/assets/:id/manual-readings',
    summary: 'Record what a hand instrument shows, with the fields that a reading has over MQTT',
    status: 201,
    roles: [...new Set([...FLOOR, ...QUALITY])],
    params: ById,
    body: z.looseObject({ instrument: Id.describe('The hand instrument'), sensor: Id.optional(), ts, ...REQUEST_ID }),
    response: z.object({ readings: z.array(ManualReading).describe('Those that were new'), ...REPEAT }),
    handler: ({ core, params: { id }, body: { request_id, instrument, ...fields }, user: { name: actor } }) =>
      once(core.db, { actor, request_id, content: [id, instrument, fields] }, () => ({
        readings: recordManualReadings(core, id, fields, instrument, actor),
      })),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/manual-readings',
    summary: "An asset's readings that were typed in, oldest first",
    roles: EVERYONE,
    query: z.strictObject({ asset: Id, from: Bound, to: Bound }),
    response: listOf(ManualReading),
    handler: ({ core, query }) => whole(manualReadings(core, assetOf(core, query.asset).id, windowOf(query, core.yard.timezone))),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/next-step',
    summary: 'Where a run stands, and what its recipe asks for next',
    roles: STAFF,
    params: ById,
    response: RunProgress,
    handler({ core, params: { id } }) {
      const run = found(core.runs.readWithLandmarks(id), 'run', id)
      return { ...progressOf(run, core.readings.latest(run.asset.id), Date.now()), job: jobOfRun(core, id) }
    },
  }),
]
