import { z } from 'zod'
import { DraftReport, ManyRequest } from '../../../rules/draft/many.ts'
import { Day } from '../../../rules/schemas/common.ts'
import { Recipe } from '../../../rules/schemas/recipe.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { draftFromRuns, draftReportOf, previewRecipe } from '../../floor/recipes.ts'
import { RecipePreview } from '../../registers/preview-task.ts'
import { ApprovalEffect, approvalEffect, checkedRecipe, saveDraft } from '../../registers/recipes.ts'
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
    method: 'post',
    path: '/api/v1/recipes/:id/draft',
    summary: 'Draft a new recipe, or a revision of one, from runs that QA holds to be sound',
    status: 201,
    roles: QUALITY,
    params: ById,
    body: ManyRequest,
    response: z.union(RecipeRevision.options.map((recipe) => recipe.extend({ draft: DraftReport }))),
    handler: ({ core, workers, params: { id }, body, user }) => draftFromRuns({ core, workers }, id, body, user.name),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/recipes/:id/preview',
    summary: "What a revision would make of the recipe's last runs, were it approved",
    roles: STAFF,
    params: ById,
    query: z.strictObject({ revision: z.coerce.number().int().min(1).optional().describe('Left out, the newest') }),
    response: RecipePreview.extend({ draft: DraftReport.optional().describe('Present if the revision was drafted from many runs') }),
    async handler({ core, workers, params: { id }, query }) {
      const wanted = core.yard.recipes.revisions(id).findLast(({ revision }) => revision === (query.revision ?? revision))
      const recipe = found(wanted, query.revision ? `revision ${query.revision} of recipe` : 'recipe', id)
      return { ...(await previewRecipe({ core, workers }, recipe)), draft: draftReportOf(core, recipe) }
    },
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/recipe-previews',
    summary: 'What a recipe that is not saved would make of its last runs. It changes nothing',
    roles: QUALITY,
    body: Recipe,
    checksOwnBody: true,
    response: RecipePreview,
    handler: ({ core, workers, body }) => previewRecipe({ core, workers }, checkedRecipe(body)),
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
