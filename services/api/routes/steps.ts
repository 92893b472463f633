import { z } from 'zod'
import { FLOOR, QUALITY, STAFF } from '../../auth/roles.ts'
import { Assignment, assignRun } from '../../steps/assign.ts'
import { ScaleEntry, ScaleView, takeFromScale, viewScale } from '../../steps/scale.ts'
import { found } from '../problem.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById } from '../schemas.ts'
import { RunSummary } from './runs.ts'

export const stepRoutes: Route[] = [
  defineRoute({
    method: 'post',
    path: '/api/v1/runs/:id/assignment',
    summary: 'Give a run that has no vessel its vessel, recipe and lots, as an amendment',
    status: 201,
    roles: QUALITY,
    params: ById,
    body: Assignment,
    response: RunSummary,
    handler({ core, params: { id }, body, user }) {
      assignRun(core, found(core.runs.read(id), 'run', id), body, user.name)
      return found(core.runs.summary(id), 'run', id)
    },
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/runs/:id/scale',
    summary: "What is on the moulder's scale, and whether it can be taken as a weighing",
    roles: STAFF,
    params: ById,
    response: ScaleView,
    handler: ({ core, params: { id } }) => viewScale(core, found(core.runs.read(id), 'run', id)),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/runs/:id/scale',
    summary: "Record the scale's settled value as a weighing. A load is recorded once",
    status: 201,
    roles: FLOOR,
    params: ById,
    body: ScaleEntry,
    response: z.object({ powder_kg: z.number() }),
    handler: ({ core, params: { id }, body, user }) => takeFromScale(core, found(core.runs.read(id), 'run', id), user.name, body),
  }),
]
