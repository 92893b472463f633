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
import { cycleOf } from './moulding/cycle.ts'
import { draftMoulding, unlikeCycles } from './moulding/index.ts'
import { inherited, type TracesOf, tryOn } from './source.ts'
import { draftWelding } from './welding.ts'

export const DraftRequest = z.strictObject({
  id: Id.describe('A new recipe, or one that is to get a further revision'),
  name: Text.optional(),
  method: WeldMethod.optional().describe('For a seam that followed no registered WPS'),
  ply_interval_s: Range.optional().describe("The resin supplier's window, for a lamination whose recipe gave none"),
})
export type DraftRequest = z.infer<typeof DraftRequest>

function recorded(run: Run, traces: Trace[], { id, method, ply_interval_s }: DraftRequest, base: Partial<Recipe>): Partial<Recipe> {
  if (run.process === 'welding') return draftWelding(run, traces, method)
  if (run.process === 'lamination') return draftLamination(run, ply_interval_s)
  const drafting = { cycles: [cycleOf(run, traces)], source: recipeOf(run, 'rotomoulding'), notes: new Set<string>() }
  const [lack] = unlikeCycles(drafting, {}).values()
  if (lack) throw refusal(run, lack)
  return draftMoulding({ id, limits: base.limits }, drafting, {})
}

const refusal = (run: Run, cause: string): Refusal => new Refusal('conflict', `No recipe can be drafted from run ${run.id}: ${cause}`)

function refuseAny(run: Run, cause: string, findings: Finding[]): void {
  if (findings.length > 0) throw refusal(run, `${cause}. ${findings.map(({ rule, message }) => `${rule}: ${message}`).join('; ')}`)
}

const isUnsettled = ({ rule, status }: Finding): boolean => rule !== recipeApproved.id && (status === 'unknown' || status === 'pending')
const hasFailed = ({ status }: Finding): boolean => status === 'fail'

/** An unapproved recipe that says what a good run did. */
export function draftRecipe(facts: RunFacts, tracesOf: TracesOf, request: DraftRequest): Recipe {
  const run = readRun(facts)
  if (isOpen(run)) throw refusal(run, 'it has not ended')
  const traces = tracesOf(facts)
  const { verdict, findings } = judge(facts, traces)
  if (verdict === 'aborted') throw refusal(run, 'it was aborted')
  refuseAny(run, 'it failed', findings.filter(hasFailed))
  // With no recipe most rules have nothing to go by, so such a trial is held against its own draft alone.
  if (recipeOf(run, run.process)) refuseAny(run, 'its evidence is incomplete', findings.filter(isUnsettled))

  const { id, name } = request
  const base = inherited(recipeOf(run, run.process))
  const parsed = Recipe.safeParse({ ...base, ...recorded(run, traces, request, base), id, name, process: run.process })
  if (!parsed.success) throw refusal(run, `what it recorded is no whole recipe (${describeProblems(problemsOf(parsed.error))})`)
  const trial = tryOn(facts, parsed.data, tracesOf).findings
  refuseAny(run, 'it would fail against its own draft', trial.filter(hasFailed))
  refuseAny(run, 'its evidence is incomplete', trial.filter(isUnsettled))
  return parsed.data
}
