import { z } from 'zod'
import { DraftRequest } from '../../../rules/draft/index.ts'
import { Job, Reason } from '../../../rules/prestart.ts'
import { ZoneStatus } from '../../../rules/zone-status.ts'
import { FLOOR, QUALITY } from '../../auth/roles.ts'
import { checkPrestart } from '../../floor/prestart.ts'
import { Approval, approveRecipe, draftFromRun } from '../../floor/recipes.ts'
import { defineRoute, type Route } from '../route.ts'
import { ById, Instant } from '../schemas.ts'
import { RecipeRevision } from './yard.ts'

export const Prestart = z.object({
  go: z.boolean(),
  at: Instant,
  reasons: z.array(Reason).describe('What stands in the way; empty on a go'),
  warnings: z.array(Reason),
  zone: ZoneStatus.optional().describe('For a lamination; `safe_at` says how long to wait'),
})

export const planningRoutes: Route[] = [
  defineRoute({
    method: 'post',
    path: '/api/v1/prestart',
    summary: 'Go or no-go for a planned job, with the reasons. It changes nothing',
    roles: [...new Set([...FLOOR, ...QUALITY])],
    body: Job,
    response: Prestart,
    handler: ({ core, body }) => checkPrestart(core, body, Date.now()),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/runs/:id/draft-recipe',
    summary: 'Draft a recipe from a good run',
    status: 201,
    roles: QUALITY,
    params: ById,
    body: DraftRequest,
    response: RecipeRevision,
    handler: ({ core, params: { id }, body, user }) => draftFromRun(core, id, body, user.name),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/recipes/:id/approve',
    summary: "Approve a recipe's draft, as a new revision",
    status: 201,
    roles: QUALITY,
    params: ById,
    body: Approval,
    response: RecipeRevision,
    handler: ({ core, params: { id }, body, user }) => approveRecipe(core, id, body, user.name),
  }),
]
