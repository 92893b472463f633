import { z } from 'zod'
import { EVERYONE } from '../../auth/roles.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById, listOf, whole } from '../schemas.ts'

export const lotRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/lots/:id/vessels',
    summary: 'Every vessel that a lot went into, with the runs that used it',
    roles: EVERYONE,
    params: ById,
    response: listOf(z.object({ id: z.string(), runs: z.array(z.string()) })),
    handler({ core, params: { id } }) {
      // A lot that runs have named is traced even if nobody registered it.
      const runs = core.runs.index.relyingOn('lot', id)
      if (runs.length === 0) found(core.yard.lots.get(id), 'lot', id)
      const vessels = new Map<string, string[]>()
      for (const run of runs) {
        const vessel = core.runs.index.summary(run)?.vessel
        if (vessel) vessels.set(vessel, [...(vessels.get(vessel) ?? []), run])
      }
      return whole([...vessels].map(([id, runs]) => ({ id, runs })))
    },
  }),
]
