import { z } from 'zod'
import { Mould } from '../../../../rules/schemas/mould.ts'
import { QUALITY, STAFF } from '../../../auth/roles.ts'
import type { Core } from '../../../core.ts'
import { allMoulds, mouldState } from '../../../registers/moulds.ts'
import { found } from '../../problem.ts'
import { defineRoute } from '../../route.ts'
import { ById, listOf, whole } from '../../schemas.ts'
import { changesOf, historyOf, OPTIONAL_ID, putEntry, withId } from './entries.ts'

const MouldItem = Mould.extend({
  registered: z.boolean().describe('False for a mould that only runs have named'),
  vessels: z.int(),
  sectioned: z.int(),
  lamination_only: z.boolean().describe('Such a mould is never due for sectioning'),
  until_due: z.int().describe('How many more vessels until one is held for sectioning'),
})
export type MouldItem = z.infer<typeof MouldItem>
const MouldRecord = MouldItem.extend({ history: historyOf(Mould) })

const mouldRecord = (core: Core, id: string): z.infer<typeof MouldRecord> => ({
  ...found(mouldState(core, id), 'mould', id),
  history: changesOf(core.yard.moulds.history(id)),
})

export const mouldRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/moulds',
    summary: 'Every mould that is registered or that a run has named, with its count of vessels',
    roles: STAFF,
    response: listOf(MouldItem),
    handler: ({ core }) => whole(allMoulds(core)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/moulds/:id',
    summary: 'A mould, with its changes',
    roles: STAFF,
    params: ById,
    response: MouldRecord,
    handler: ({ core, params: { id } }) => mouldRecord(core, id),
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/moulds/:id',
    summary: 'Register or correct a mould',
    roles: QUALITY,
    params: ById,
    body: Mould.extend(OPTIONAL_ID),
    response: MouldRecord,
    handler({ core, params: { id }, body, user }) {
      putEntry(core, 'moulds', withId(body, id), user.name)
      return mouldRecord(core, id)
    },
  }),
]
