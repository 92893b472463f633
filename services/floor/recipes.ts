import { z } from 'zod'
import { type DraftRequest, draftRecipe } from '../../rules/draft/index.ts'
import type { DraftReport, ManyRequest } from '../../rules/draft/many.ts'
import { Day, Text } from '../../rules/schemas/common.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Recipe, RecipeRevision } from '../../rules/schemas/recipe.ts'
import { dayOf } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import type draftTask from '../registers/draft-task.ts'
import type previewTask from '../registers/preview-task.ts'
import type { RecipePreview } from '../registers/preview-task.ts'
import { saveDraft } from '../registers/recipes.ts'
import type { Workers } from '../workers/workers.ts'

export const Approval = z.strictObject({
  reference: Text,
  date: Day.optional().describe('The first day on which it is in force; today if left out'),
  revision: z.int().min(1).optional().describe('The draft that was reviewed. The approval is refused if there is a newer revision'),
})
export type Approval = z.infer<typeof Approval>

const SOURCE = 'recipe_source'
type Source = { revision: number } & ({ run: string } | DraftReport)

interface Helped {
  core: Core
  workers: Workers
}

function enter(core: Core, recipe: Recipe, actor: string): RecipeRevision {
  const [change] = Object.values(core.apply({ recipes: [recipe] }, actor)).flat()
  const revisions = core.yard.recipes.revisions(recipe.id)
  // A yard document takes a return to an earlier draft's figures for a repeat, and only the newest revision can be approved.
  if (!recipe.approval && change?.revision !== revisions.length) return saveDraft(core, recipe, revisions.length, actor)
  return revisions.find(({ revision }) => revision === change?.revision) as RecipeRevision
}

function noteSource({ ledger }: Core, id: string, source: Source, actor: string): void {
  if (!ledger.contains(SOURCE, id, source)) ledger.append(actor, SOURCE, id, source)
}

/** Enters a draft, and records which run it came from. */
export function draftFromRun(core: Core, run: string, request: DraftRequest, actor: string): RecipeRevision {
  const { evidence } = core.runs
  const facts = evidence.facts(run)
  if (!facts) throw new Refusal('not_found', `There is no run "${run}"`)
  const recipe = draftRecipe(facts, (wanted) => evidence.traces(wanted), request)
  return core.db.transaction(() => {
    const draft = enter(core, recipe, actor)
    noteSource(core, draft.id, { revision: draft.revision, run }, actor)
    return draft
  })
}

/** Enters a draft from many runs, which is worked out on the worker thread. */
export async function draftFromRuns(
  { core, workers }: Helped,
  id: string,
  request: ManyRequest,
  actor: string,
): Promise<RecipeRevision & { draft: DraftReport }> {
  const { recipe, report } = await workers.answer<typeof draftTask>('registers/draft-task', { ...request, id })
  return core.db.transaction(() => {
    const draft = enter(core, recipe, actor)
    noteSource(core, id, { revision: draft.revision, ...report }, actor)
    return { ...draft, draft: report }
  })
}

/** What the draft of a revision found, if it came from many runs. */
export function draftReportOf({ ledger }: Core, { id, revision }: RecipeRevision): DraftReport | undefined {
  const source = ledger.history<Source>(SOURCE, id).findLast(({ body }) => body.revision === revision)?.body
  return source && 'runs' in source ? { runs: source.runs, misfits: source.misfits, notes: source.notes } : undefined
}

/** What a recipe would make of its last runs, were it approved. */
export function previewRecipe({ core, workers }: Helped, recipe: Recipe): Promise<RecipePreview> {
  const sources = core.ledger
    .history<Source>(SOURCE, recipe.id)
    .flatMap(({ body }) => ('runs' in body ? [...body.runs, ...body.misfits.map(({ run }) => run)] : body.run))
  return workers.answer<typeof previewTask>('registers/preview-task', { recipe, sources })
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
