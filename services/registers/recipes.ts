import { z } from 'zod'
import { canonicalJson } from '../../rules/canonical.ts'
import { departureProblems } from '../../rules/plan.ts'
import { parseOrRefuse, Refusal, withoutNulls } from '../../rules/schemas/problems.ts'
import { isInForce, Recipe, type RecipeRevision, revisionFor } from '../../rules/schemas/recipe.ts'
import { dayOf } from '../../rules/time.ts'
import type { Core } from '../core.ts'

export const ApprovalEffect = z.object({
  runs: z.int().describe('How many recorded runs the newest revision would judge again'),
  superseded_on: z.string().nullable().describe('The date of the next approval that is dated later, and so takes over'),
})
export type ApprovalEffect = z.infer<typeof ApprovalEffect>

export function revisionInForce({ yard }: Core, id: string): number | null {
  const today = dayOf(Date.now(), yard.timezone)
  const recipe = revisionFor(yard.recipes.revisions(id), today)
  return recipe && isInForce(recipe, today) ? recipe.revision : null
}

export function checkedRecipe(input: unknown): Recipe {
  const recipe = parseOrRefuse(Recipe, withoutNulls(input))
  const problems = departureProblems(recipe)
  if (problems.length > 0) throw new Refusal('invalid', problems)
  return recipe
}

/** Enters a draft. `after` is the newest revision that its author has seen, or 0 for a new recipe. */
export function saveDraft(core: Core, input: unknown, after: number, actor: string): RecipeRevision {
  // An approval is for the figures that were reviewed, so it never carries over to changed ones.
  const { approval, ...draft } = parseOrRefuse(Recipe, withoutNulls(input))
  const newest = core.yard.recipes.revisions(draft.id).at(-1)
  if (newest && after === 0) throw new Refusal('conflict', [{ path: 'id', message: 'is taken by another recipe' }])
  if ((newest?.revision ?? 0) !== after)
    throw new Refusal(
      'conflict',
      `The newest revision of recipe ${draft.id} is ${newest?.revision ?? 'none'}, not ${after}. Review it first`,
    )
  const problems = departureProblems(draft)
  if (approval) problems.push({ path: 'approval', message: 'is given separately, once the draft has been reviewed' })
  if (newest && newest.process !== draft.process) problems.push({ path: 'process', message: `must stay ${newest.process}` })
  if (problems.length > 0) throw new Refusal('invalid', problems)
  if (newest) {
    const { approval: _approval, revision, ...content } = newest
    if (canonicalJson(content) === canonicalJson(draft)) throw new Refusal('conflict', `Nothing differs from revision ${revision}`)
  }
  // Not through a yard document, which would take a return to an earlier draft's figures for a repeat.
  return core.db.transaction(() => {
    const saved = core.yard.recipes.append(draft, actor)
    core.runs.registerChanged('recipe', draft.id)
    core.db.afterCommit(() => core.bus.emit('yard', undefined))
    return saved
  })
}

/** What approving the newest revision from `date` would do. */
export function approvalEffect({ yard, runs }: Core, revisions: RecipeRevision[], newest: RecipeRevision, date: string): ApprovalEffect {
  const approved = { ...newest, revision: newest.revision + 1, approval: { reference: '', date } }
  const days = runs.index.relyingOn('recipe', newest.id).flatMap((run) => {
    const summary = runs.index.summary(run)
    return summary ? dayOf(Date.parse(summary.started_at), yard.timezone) : []
  })
  const later = revisions.flatMap(({ approval }) => (approval && approval.date > date ? approval.date : []))
  return {
    runs: days.filter((day) => revisionFor([...revisions, approved], day) === approved).length,
    superseded_on: later.sort()[0] ?? null,
  }
}
