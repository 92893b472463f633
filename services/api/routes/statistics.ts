import { z } from 'zod'
import { Id } from '../../../rules/schemas/common.ts'
import { GroupStatistics, Statistics } from '../../../rules/statistics/schemas.ts'
import { STAFF } from '../../auth/roles.ts'
import type group from '../../statistics/group.ts'
import type overview from '../../statistics/overview.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { Bound, windowOf } from './series.ts'

export const statisticsRoutes: Route[] = [
  defineRoute({
    method: 'get',
    path: '/api/v1/statistics',
    summary: 'First-pass yield of each recipe revision and mould, and the rules that failed, for the runs that started in a period',
    roles: STAFF,
    query: z.strictObject({ from: Bound, to: Bound }),
    response: Statistics,
    handler: ({ core, workers, query }) => workers.answer<typeof overview>('statistics/overview', windowOf(query, core.yard.timezone)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/statistics/group',
    summary: 'Yield, failed rules, control charts and capability of one recipe revision on one mould',
    roles: STAFF,
    query: z.strictObject({
      recipe: Id,
      revision: z.coerce.number().int().min(1),
      mould: Id.optional().describe('Left out, the runs that name no mould'),
      from: Bound,
      to: Bound,
    }),
    response: GroupStatistics,
    handler({ core: { yard }, workers, query: { recipe, revision, mould = null, ...period } }) {
      const known = yard.recipes.revisions(recipe).find((one) => one.revision === revision)
      found(known, `revision ${revision} of recipe`, recipe)
      return workers.answer<typeof group>('statistics/group', { recipe, revision, mould, ...windowOf(period, yard.timezone) })
    },
  }),
]
