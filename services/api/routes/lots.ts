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
      const reused = core.runs.index.relyingOn('reuse_lot', id)
      if (runs.length + reused.length === 0) found(core.yard.lots.get(id), 'lot', id)
      const vessels = new Map<string, string[]>()
      const trace = (run: string, vessel?: string | null) => vessel && vessels.set(vessel, [...new Set(vessels.get(vessel)).add(run)])
      for (const run of runs) trace(run, core.runs.index.summary(run)?.vessel)
      for (const run of reused)
        for (const use of core.runs.index.summary(run)?.reuses ?? []) if (use.lots.includes(id)) trace(run, use.vessel)
      return whole([...vessels].map(([id, runs]) => ({ id, runs })))
    },
  }),
]
