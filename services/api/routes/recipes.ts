import { z } from 'zod'
import { Day } from '../../../rules/schemas/common.ts'
import { Recipe } from '../../../rules/schemas/recipe.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { ApprovalEffect, approvalEffect, saveDraft } from '../../registers/recipes.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById } from '../schemas.ts'
import { RecipeRevision } from './yard.ts'

export const recipeRoutes = [
  defineRoute({
    method: 'post',
    path: '/api/v1/recipes',
    summary: 'Save a new recipe, or a change to one, as a draft revision',
    status: 201,
    roles: QUALITY,
    query: z.object({ after: z.coerce.number().int().min(0).default(0).describe('The newest revision so far; 0 for a new recipe') }),
    body: Recipe,
    checksOwnBody: true,
    response: RecipeRevision,
    handler: ({ core, body, query, user }) => saveDraft(core, body, query.after, user.name),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/recipes/:id/approval-effect',
    summary: 'What approving the newest revision from a date would do. It changes nothing',
    roles: STAFF,
    params: ById,
    query: z.object({ date: Day }),
    response: ApprovalEffect,
    handler({ core, params: { id }, query: { date } }) {
      const revisions = core.yard.recipes.revisions(id)
      return approvalEffect(core, revisions, found(revisions.at(-1), 'recipe', id), date)
    },
  }),
]
