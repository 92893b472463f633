import { z } from 'zod'
import { storeTemp } from '../../../../rules/catalogue/standing/storage.ts'
import { Asset } from '../../../../rules/schemas/asset.ts'
import { QUALITY, STAFF } from '../../../auth/roles.ts'
import type { Core } from '../../../core.ts'
import { staysOf } from '../../../registers/stays.ts'
import { found } from '../../problem.ts'
import { defineRoute } from '../../route.ts'
import { ById, listOf, whole } from '../../schemas.ts'
import { changesOf, historyOf, OPTIONAL_ID, putEntry, withId } from './entries.ts'

const StoreItem = Asset.extend({
  range_c: z.array(z.number()).describe('The lowest and highest temperature in force'),
  lots: z.array(z.string()).describe('The lots in it now'),
})
const StoreRecord = StoreItem.extend({ history: historyOf(Asset) })

function storeItem({ yard }: Core, store: Asset): z.infer<typeof StoreItem> {
  const now = Date.now()
  const held = yard.lots
    .all()
    .filter((lot) => staysOf(lot, yard.timezone).some((stay) => stay.store === store.id && stay.from <= now && now <= stay.to))
  const { low, high } = storeTemp.range(store)
  return { ...store, range_c: [low ?? [], high ?? []].flat(), lots: held.map(({ id }) => id) }
}

function storeRecord(core: Core, id: string): z.infer<typeof StoreRecord> {
  const asset = core.yard.assets.get(id)
  return {
    ...storeItem(core, found(asset?.kind === 'store' ? asset : undefined, 'store', id)),
    history: changesOf(core.yard.assets.history(id)),
  }
}

export const storeRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/stores',
    summary: 'The stores, with their ranges and the lots in them',
    roles: STAFF,
    response: listOf(StoreItem),
    handler: ({ core }) => whole(core.yard.assets.all().flatMap((asset) => (asset.kind === 'store' ? storeItem(core, asset) : []))),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/stores/:id',
    summary: 'A store, with its changes',
    roles: STAFF,
    params: ById,
    response: StoreRecord,
    handler: ({ core, params: { id } }) => storeRecord(core, id),
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/stores/:id',
    summary: 'Register or correct a store',
    roles: QUALITY,
    params: ById,
    body: Asset.extend({ ...OPTIONAL_ID, kind: z.literal('store').default('store') }),
    response: StoreRecord,
    handler({ core, params: { id }, body, user }) {
      putEntry(core, 'assets', withId(body, id), user.name)
      return storeRecord(core, id)
    },
  }),
]
