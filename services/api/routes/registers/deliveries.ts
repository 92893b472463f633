import { z } from 'zod'
import { QUANTITY_NAMES } from '../../../../rules/quantities.ts'
import { Lot } from '../../../../rules/schemas/lot.ts'
import { QUALITY, STAFF } from '../../../auth/roles.ts'
import type { Core } from '../../../core.ts'
import { refuseTakenSample, sampleOfLot } from '../../../registers/samples.ts'
import { storageReader } from '../../../registers/storage-task.ts'
import { Attachments } from '../../../store/attachments.ts'
import type { Workers } from '../../../workers/workers.ts'
import { found } from '../../problem.ts'
import { defineRoute } from '../../route.ts'
import { ById, Instant, listOf, whole } from '../../schemas.ts'
import { AttachmentItem, attachmentRoutes } from '../attachments.ts'
import { changesOf, historyOf, OPTIONAL_ID, putEntry, withId } from './entries.ts'
import { SampleItem } from './samples.ts'

const stretch = { quantity: z.enum(QUANTITY_NAMES), from: Instant, to: Instant }

const Exposure = z.object({
  store: z.string(),
  from: Instant,
  to: Instant.nullable(),
  range_c: z.tuple([z.number(), z.number()]),
  excursions: z.array(z.object({ ...stretch, sensor: z.string(), peak: z.number(), limit: z.number() })),
  gaps: z.array(z.object({ ...stretch, sensor: z.string().nullable() })),
})

const LotRecord = Lot.extend({
  retained_sample: SampleItem.nullable(),
  storage_finding: z
    .object({
      rule: z.string(),
      clause: z.string(),
      status: z.enum(['pass', 'fail', 'unknown']),
      message: z.string(),
      stays: z.array(Exposure),
    })
    .nullable(),
  attachments: z.array(AttachmentItem),
  history: historyOf(Lot),
})
export type LotRecord = z.infer<typeof LotRecord>

async function lotRecord(core: Core, workers: Workers, id: string): Promise<LotRecord> {
  const lot = found(core.yard.lots.get(id), 'lot', id)
  return {
    ...lot,
    retained_sample: sampleOfLot(core, lot),
    attachments: new Attachments(core.db).list({ kind: 'lot', id }),
    history: changesOf(core.yard.lots.history(id)),
    storage_finding: await storageReader(core, workers)(lot, Date.now()),
  }
}

export const deliveryRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/lots',
    summary: 'The register of material deliveries',
    roles: STAFF,
    response: listOf(Lot),
    handler: ({ core }) => whole(core.yard.lots.all()),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/lots/:id',
    summary: 'A lot, with its sample, storage, files and changes',
    roles: STAFF,
    params: ById,
    response: LotRecord,
    handler: ({ core, workers, params: { id } }) => lotRecord(core, workers, id),
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/lots/:id',
    summary: 'Register or correct a lot. The runs that used it are judged again',
    roles: QUALITY,
    params: ById,
    body: Lot.extend(OPTIONAL_ID),
    response: LotRecord,
    handler({ core, workers, params: { id }, body, user }) {
      const lot = withId(body, id)
      refuseTakenSample(core, lot)
      putEntry(core, 'lots', lot, user.name)
      return lotRecord(core, workers, id)
    },
  }),
  ...attachmentRoutes({ kind: 'lot', path: '/api/v1/lots/:id', roles: QUALITY, find: (core, id) => core.yard.lots.get(id) }),
]
