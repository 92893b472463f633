import { z } from 'zod'
import { SampleAction } from '../../../../rules/schemas/sample.ts'
import { QUALITY, STAFF } from '../../../auth/roles.ts'
import { allSamples, findSample, recordOnSample } from '../../../registers/samples.ts'
import { defineRoute } from '../../route.ts'
import { ById, Instant, listOf, whole } from '../../schemas.ts'

export const SampleItem = z.object({
  id: z.string(),
  lot: z.string(),
  state: z.enum(['retained', 'disposed']),
  location: z.string().nullable(),
  also_claimed_by: z.array(z.string()),
  history: z.array(z.intersection(SampleAction, z.object({ at: Instant, by: z.string() }))),
})

export const sampleRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/samples',
    summary: 'The retained samples, and where each is now',
    roles: STAFF,
    response: listOf(SampleItem),
    handler: ({ core }) => whole(allSamples(core)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/samples/:id',
    summary: 'A retained sample by its own id, with its moves, tests and disposal',
    roles: STAFF,
    params: ById,
    response: SampleItem,
    handler: ({ core, params: { id } }) => findSample(core, id),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/samples/:id/history',
    summary: "Record a sample's move, test or disposal",
    roles: QUALITY,
    status: 201,
    params: ById,
    body: SampleAction,
    response: SampleItem,
    handler: ({ core, params: { id }, body, user }) => recordOnSample(core, id, body, user.name),
  }),
]
