import { z } from 'zod'
import { recipeApproved } from '../catalogue/every-run/recipe-approved.ts'
import type { Finding } from '../finding.ts'
import { judge } from '../judge.ts'
import type { Trace } from '../reading.ts'
import { isOpen, type Run, type RunFacts, readRun, recipeOf } from '../run.ts'
import { Id, Range, Text } from '../schemas/common.ts'
import { describeProblems, problemsOf, Refusal } from '../schemas/problems.ts'
import { Recipe } from '../schemas/recipe.ts'
import { WeldMethod } from '../schemas/welder.ts'
import { draftLamination } from './lamination.ts'
import { draftMoulding } from './moulding.ts'
import { draftWelding } from './welding.ts'

export const DraftRequest = z.strictObject({
  id: Id.describe('A new recipe, or one that is to get a further revision'),
  name: Text.optional(),
  method: WeldMethod.optional().describe('For a seam that followed no registered WPS'),
  ply_interval_s: Range.optional().describe("The resin supplier's window, for a lamination whose recipe gave none"),
})
export type DraftRequest = z.infer<typeof DraftRequest>

function recorded(run: Run, traces: Trace[], { method, ply_interval_s }: DraftRequest): Partial<Recipe> {
  if (run.process === 'rotomoulding') return draftMoulding(run, traces)
  return run.process === 'welding' ? draftWelding(run, traces, method) : draftLamination(run, ply_interval_s)
}

const refusal = (run: Run, cause: string): Refusal => new Refusal('conflict', `No recipe can be drafted from run ${run.id}: ${cause}`)

function refuseAny(run: Run, cause: string, findings: Finding[]): void {
  if (findings.length > 0) throw refusal(run, `${cause}. ${findings.map(({ rule, message }) => `${rule}: ${message}`).join('; ')}`)
}

const isUnsettled = ({ rule, status }: Finding): boolean => rule !== recipeApproved.id && (status === 'unknown' || status === 'pending')
const hasFailed = ({ status }: Finding): boolean => status === 'fail'

/** What a run cannot show, such as a joint or a cure cycle, comes from its recipe. A loosened limit does not: its approval was for that recipe. */
function inherited(run: Run): Partial<Recipe> {
  const source = recipeOf(run, run.process)
  if (!source) return {}
  const { revision: _revision, approval: _approval, name: _name, limits = {}, ...rest } = source
  const own = Object.entries(limits).filter(([, figures]) => figures.approval_reference === undefined)
  return { ...rest, ...(own.length > 0 && { limits: Object.fromEntries(own) }) }
}

/** An unapproved recipe that says what a good run did. `tracesOf` gives the readings that a set of facts calls for. */
export function draftRecipe(facts: RunFacts, tracesOf: (facts: RunFacts) => Trace[], request: DraftRequest): Recipe {
  const run = readRun(facts)
  if (isOpen(run)) throw refusal(run, 'it has not ended')
  const traces = tracesOf(facts)
  const { verdict, findings } = judge(facts, traces)
  if (verdict === 'aborted') throw refusal(run, 'it was aborted')
  refuseAny(run, 'it failed', findings.filter(hasFailed))
  // With no recipe most rules have nothing to go by, so such a trial is held against its own draft alone.
  if (recipeOf(run, run.process)) refuseAny(run, 'its evidence is incomplete', findings.filter(isUnsettled))

  const { id, name } = request
  const parsed = Recipe.safeParse({ ...inherited(run), ...recorded(run, traces, request), id, name, process: run.process })
  if (!parsed.success) throw refusal(run, `what it recorded is no whole recipe (${describeProblems(problemsOf(parsed.error))})`)
  const asIfApproved = { ...facts, recipe: { ...parsed.data, revision: 0, approval: { reference: 'draft', date: run.day } } }
  const trial = judge(asIfApproved, tracesOf(asIfApproved)).findings
  refuseAny(run, 'it would fail against its own draft', trial.filter(hasFailed))
  refuseAny(run, 'its evidence is incomplete', trial.filter(isUnsettled))
  return parsed.data
}
