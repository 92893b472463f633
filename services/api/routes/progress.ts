import { CycleProgress, cycleProgress } from '../../../rules/cycle-progress.ts'
import { EVERYONE } from '../../auth/roles.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById } from '../schemas.ts'

export const progressRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/progress',
    summary: "When a moulding cycle's phase may end, and its charge",
    roles: EVERYONE,
    params: ById,
    response: CycleProgress,
    handler({ core, params: { id } }) {
      const run = found(core.runs.readWithLandmarks(id), 'run', id)
      return cycleProgress(run, core.readings.latest(run.asset.id), Date.now())
    },
  }),
]
