import { type Check, defineRule } from '../../rule.ts'
import type { Run } from '../../run.ts'
import { isInForce } from '../../schemas/recipe.ts'
import { EVERY_PROCESS, pass, unknown } from '../checks.ts'

function check({ start, recipe, process, day }: Run): Check {
  if (start?.recipe === undefined) return unknown('The run names no recipe')
  if (!recipe) return unknown(`Recipe ${start.recipe} is not registered`)
  if (recipe.process !== process) return unknown(`Recipe ${recipe.id} is for ${recipe.process}, but this run is ${process}`)
  if (!recipe.approval) return unknown(`Recipe ${recipe.id} has not been approved`)
  if (!isInForce(recipe, day)) return unknown(`No revision of recipe ${recipe.id} was in force on ${day}`)
  return pass(`Recipe ${recipe.id}, revision ${recipe.revision}, approved on ${recipe.approval.date} under ${recipe.approval.reference}`)
}

export const recipeApproved = defineRule({
  id: 'recipe.approved',
  title: 'Approved recipe',
  clause: 'BKI-TP 4.B.2.3, 4.B.2.8, 4.C.4.4; BKI-FRP 6.C.4.2; Tasneef Sec.2 1.2.5',
  processes: EVERY_PROCESS,
  window: 'The day on which the run starts',
  waivable: false,
  limits: {},
  requirement: () => 'The run follows a recipe revision that is approved and in force',
  interpretation:
    "Of the revisions approved on or before that day, the one approved last is in force. A run with none in force is watched against the newest revision, but cannot conform. The clauses ask for a fixed, written procedure; only some of its figures, such as moulding temperatures and times, go to class for approval. So the approval that a recipe names may be the yard's own.",
  priority: 'medium',
  advice: 'Check the recipe name on the job. Ask QA to register or approve the recipe.',
  plan: (run) => ({ checks: [check(run)] }),
})
