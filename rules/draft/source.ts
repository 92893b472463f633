import type { Judgement } from '../finding.ts'
import { judge } from '../judge.ts'
import type { Trace } from '../reading.ts'
import type { RunFacts } from '../run.ts'
import type { Recipe, RecipeRevision } from '../schemas/recipe.ts'

/** Gives the readings that a set of facts calls for. */
export type TracesOf = (facts: RunFacts) => Trace[]

/** What a run cannot show, such as a joint or a cure cycle, comes from its recipe. A loosened limit does not: its approval was for that recipe. */
export function inherited(source: RecipeRevision | undefined): Partial<Recipe> {
  if (!source) return {}
  const { revision: _revision, approval: _approval, name: _name, limits = {}, ...rest } = source
  const own = Object.entries(limits).filter(([, figures]) => figures.approval_reference === undefined)
  return { ...rest, ...(own.length > 0 && { limits: Object.fromEntries(own) }) }
}

/** The facts of a run, had it followed this recipe with its approval in force. */
export function asIfApproved(facts: RunFacts, recipe: Recipe): RunFacts {
  const events = facts.events.map((event) => (event.type === 'run.started' ? { ...event, recipe: event.recipe ?? recipe.id } : event))
  return {
    ...facts,
    ...(!facts.amendments && { events }),
    rules_version: undefined,
    recipe: { ...recipe, revision: 0, approval: { reference: 'draft', date: '2000-01-01' } },
  }
}

export function tryOn(facts: RunFacts, recipe: Recipe, tracesOf: TracesOf): Judgement {
  const trial = asIfApproved(facts, recipe)
  return judge(trial, tracesOf(trial))
}
