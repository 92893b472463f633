import { z } from 'zod'
import { Asset } from '../../../rules/schemas/asset.ts'
import { Recipe } from '../../../rules/schemas/recipe.ts'
import { YardDocument } from '../../../rules/schemas/yard.ts'
import { EVERYONE, QUALITY } from '../../auth/roles.ts'
import { revisionInForce } from '../../registers/recipes.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById, listOf, whole } from '../schemas.ts'

const Changes = z.array(z.object({ kind: z.string(), id: z.string(), revision: z.int().optional() }))

const withRevision = { revision: z.int() }
export const RecipeRevision = z.union(Recipe.options.map((recipe) => z.looseObject({ ...recipe.shape, ...withRevision })))
const RecipeHistory = z.union(RecipeRevision.options.map((recipe) => recipe.extend({ revisions: z.array(RecipeRevision) })))
const inForce = { in_force: z.int().nullable().describe('The revision that judges a run begun today') }
const RecipeItem = z.union(RecipeRevision.options.map((recipe) => recipe.extend(inForce)))

export const yardRoutes = [
  defineRoute({
    method: 'post',
    path: '/api/v1/apply',
    summary: 'Create or update what a yard document lists, all or nothing',
    roles: QUALITY,
    body: YardDocument,
    checksOwnBody: true,
    response: z.object({ created: Changes, updated: Changes, unchanged: Changes }),
    handler: ({ core, body, user }) => core.apply(body, user.name),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/assets',
    summary: "The yard's assets",
    roles: EVERYONE,
    response: listOf(Asset),
    handler: ({ core }) => whole(core.yard.assets.all()),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/recipes',
    summary: 'The latest revision of each recipe',
    roles: EVERYONE,
    response: listOf(RecipeItem),
    handler: ({ core }) => whole(core.yard.recipes.all().map((recipe) => ({ ...recipe, in_force: revisionInForce(core, recipe.id) }))),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/recipes/:id',
    summary: "A recipe's latest revision, with all its revisions, oldest first",
    roles: EVERYONE,
    params: ById,
    response: RecipeHistory,
    handler({ core, params: { id } }) {
      const revisions = core.yard.recipes.revisions(id)
      return { ...found(revisions.at(-1), 'recipe', id), revisions }
    },
  }),
]
