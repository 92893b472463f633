import { z } from 'zod'
import { type DraftRequest, draftRecipe } from '../../rules/draft/index.ts'
import { Day, Text } from '../../rules/schemas/common.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Recipe, RecipeRevision } from '../../rules/schemas/recipe.ts'
import { dayOf } from '../../rules/time.ts'
import type { Core } from '../core.ts'

export const Approval = z.strictObject({
  reference: Text,
  date: Day.optional().describe('The first day on which it is in force; today if left out'),
  revision: z.int().min(1).optional().describe('The draft that was reviewed. The approval is refused if there is a newer revision'),
})
export type Approval = z.infer<typeof Approval>

function enter(core: Core, recipe: Recipe, actor: string): RecipeRevision {
  const [change] = Object.values(core.apply({ recipes: [recipe] }, actor)).flat()
  return core.yard.recipes.revisions(recipe.id).find(({ revision }) => revision === change?.revision) as RecipeRevision
}

/** Enters a draft, and records which run it came from. */
export function draftFromRun(core: Core, run: string, request: DraftRequest, actor: string): RecipeRevision {
  const { evidence } = core.runs
  const facts = evidence.facts(run)
  if (!facts) throw new Refusal('not_found', `There is no run "${run}"`)
  const recipe = draftRecipe(facts, (wanted) => evidence.traces(wanted), request)
  return core.db.transaction(() => {
    const draft = enter(core, recipe, actor)
    const source = { revision: draft.revision, run }
    if (!core.ledger.contains('recipe_source', draft.id, source)) core.ledger.append(actor, 'recipe_source', draft.id, source)
    return draft
  })
}

/** A revision never changes, so the approved recipe is a new one beside its draft. */
export function approveRecipe(core: Core, id: string, { reference, date, revision: reviewed }: Approval, actor: string): RecipeRevision {
  const newest = core.yard.recipes.revisions(id).at(-1)
  if (!newest) throw new Refusal('not_found', `There is no recipe "${id}"`)
  const { revision, ...draft } = newest
  if (draft.approval)
    throw new Refusal('conflict', `Revision ${revision} of recipe ${id} is already approved, under ${draft.approval.reference}`)
  if ((reviewed ?? revision) !== revision)
    throw new Refusal('conflict', `The newest revision of recipe ${id} is ${revision}, not ${reviewed}`)
  return enter(core, { ...draft, approval: { reference, date: date ?? dayOf(Date.now(), core.yard.timezone) } }, actor)
}
