// A recipe from many runs that QA holds to be sound, whatever their verdicts say under the recipe of the day.

import { z } from 'zod'
import { temperature } from '../catalogue/moulding/temperature.ts'
import type { Finding } from '../finding.ts'
import { likelyCause } from '../hints/likely-cause.ts'
import { figuresOf } from '../plan.ts'
import { isOpen, type RunFacts, readRun, recipeOf } from '../run.ts'
import { Id } from '../schemas/common.ts'
import { STAGE_KINDS } from '../schemas/moulding-stage.ts'
import { describeProblems, problemsOf, Refusal } from '../schemas/problems.ts'
import { Recipe, type RecipeRevision } from '../schemas/recipe.ts'
import { DraftRequest, draftRecipe } from './index.ts'
import { type Cycle, cycleOf } from './moulding/cycle.ts'
import { draftMoulding, unlikeCycles } from './moulding/index.ts'
import { asIfApproved, inherited, type TracesOf, tryOn } from './source.ts'
import { widened } from './widen.ts'

export const MAX_DRAFT_RUNS = 100
/** With fewer, a fit follows the runs' own scatter as readily as their starts. */
const ENOUGH_RUNS = 8
const MAX_NAMED = 3

export const ManyRequest = DraftRequest.omit({ id: true }).extend({
  runs: z.array(Id).min(1, 'must name at least one run').max(MAX_DRAFT_RUNS, `must name at most ${MAX_DRAFT_RUNS} runs`),
  counts_as: z.record(z.string(), z.enum(STAGE_KINDS)).optional().describe('By name, what a stage counts as, where no recipe says yet'),
})
export type ManyRequest = z.infer<typeof ManyRequest>

export const DraftReport = z.object({
  runs: z.array(z.string()).describe('Those that it was drafted from'),
  misfits: z.array(z.object({ run: z.string(), reason: z.string() })).describe('Those that do not fit the others, and were left out'),
  notes: z.array(z.string()).describe('What to check before approving it'),
})
export type DraftReport = z.infer<typeof DraftReport>

export interface Drafted {
  recipe: Recipe
  report: DraftReport
}

interface Job extends Omit<ManyRequest, 'runs'> {
  id: string
  /** The newest revision of the recipe, if it has one. */
  newest: RecipeRevision | undefined
  tracesOf: TracesOf
}

type Misfits = DraftReport['misfits']

function refuse(lead: string, misfits: Misfits): never {
  const told = misfits.slice(0, MAX_NAMED).map(({ run, reason }) => `Run ${run}: ${reason}`)
  const more = misfits.length > MAX_NAMED ? [`${misfits.length - MAX_NAMED} more do not fit either`] : []
  throw new Refusal('conflict', [`No recipe was drafted: ${lead}`, ...told, ...more].join('. '))
}

function checked(draft: unknown): Recipe {
  const parsed = Recipe.safeParse(draft)
  return parsed.success
    ? parsed.data
    : refuse(`what the runs recorded is no whole recipe (${describeProblems(problemsOf(parsed.error))})`, [])
}

/** A lot's paperwork has no bearing on the figures. */
const againstFigures = (findings: Finding[]): Finding[] =>
  findings.filter(({ rule, status }) => !/^(lot|recipe)\.|^run\.sequence$/.test(rule) && (status === 'fail' || status === 'unknown'))

const isOffCurve = ({ rule, excursions }: Finding): boolean => rule === temperature.id && excursions.length > 0
const depthOf = (findings: Finding[]): number =>
  Math.max(0, ...findings.filter(isOffCurve).map(({ worst }) => Math.abs((worst?.value ?? 0) - (worst?.limit ?? 0))))

/** A run that is far off pulls the curves away from sound ones, so the plainest misfits go first and the curves are drawn again. */
function plainestOf<Tried extends { against: Finding[] }>(tried: Tried[]): Tried[] {
  const adverse = tried.filter(({ against }) => against.length > 0)
  const otherwise = adverse.filter(({ against }) => against.some((finding) => !isOffCurve(finding)))
  const deepest = Math.max(0, ...adverse.map(({ against }) => depthOf(against)))
  return otherwise.length > 0 ? otherwise : adverse.filter(({ against }) => depthOf(against) >= deepest / 2)
}

function whyNot(trial: RunFacts, { traces }: Cycle, against: Finding[]): string {
  const cause = likelyCause(readRun(trial), traces, against)
  const told = against.filter(({ rule }) => rule === (cause?.rule ?? rule))
  return [...(cause ? [cause] : []), ...told].map(({ message }) => message).join('. ')
}

function* draftCycles(all: RunFacts[], { id, name, newest, counts_as = {}, tracesOf }: Job): Generator<undefined, Drafted> {
  const given = new Map(all.map((facts) => [cycleOf(readRun(facts), tracesOf(facts)), facts]))
  const source =
    newest?.process === 'rotomoulding' ? newest : [...given.keys()].flatMap(({ run }) => recipeOf(run, 'rotomoulding') ?? []).at(-1)
  const base = { ...inherited(source), id, name: name ?? newest?.name }
  const { tolerance_c } = figuresOf(temperature, base as Recipe)
  const misfits: Misfits = []
  let cycles = [...given.keys()]
  let offCurve = 0
  for (;;) {
    const tooUnlike =
      offCurve > 0
        ? `the runs differ by more than ±${tolerance_c} °C allows, and a draft never loosens that`
        : 'too few of the runs fit one another'
    if (2 * cycles.length <= all.length) refuse(tooUnlike, misfits)
    const drafting = { cycles, source: source && { ...source, limits: base.limits }, notes: new Set<string>() }
    let unlike: Map<Cycle, string> = unlikeCycles(drafting, counts_as)
    if (unlike.size === 0) {
      const recipe = checked(draftMoulding(base, drafting, counts_as))
      const tried: { cycle: Cycle; against: Finding[] }[] = []
      for (const cycle of cycles) {
        tried.push({ cycle, against: againstFigures(tryOn(given.get(cycle) as RunFacts, recipe, () => cycle.traces).findings) })
        yield
      }
      const plainest = plainestOf(tried)
      if (plainest.length === 0) {
        const notes = [
          ...(offCurve > 0
            ? [`Not all the runs fit one curve within ±${tolerance_c} °C. The draft leaves out those that do not, and keeps that limit`]
            : []),
          ...(cycles.length < ENOUGH_RUNS
            ? [`It takes about ${ENOUGH_RUNS} runs to show how sound cycles vary, and this draft rests on ${cycles.length}`]
            : []),
          ...drafting.notes,
        ]
        return { recipe, report: { runs: cycles.map(({ run }) => run.id), misfits, notes } }
      }
      offCurve += plainest.filter(({ against }) => against.some(isOffCurve)).length
      unlike = new Map(
        plainest.map(({ cycle, against }) => [cycle, whyNot(asIfApproved(given.get(cycle) as RunFacts, recipe), cycle, against)]),
      )
    }
    misfits.push(...[...unlike].map(([{ run }, reason]) => ({ run: run.id, reason })))
    cycles = cycles.filter((cycle) => !unlike.has(cycle))
  }
}

/** Laminations and seams have windows and no curves, so their draft is the one that holds each run's own. */
function* draftOthers(all: RunFacts[], { id, name, newest, method, ply_interval_s, tracesOf }: Job): Generator<undefined, Drafted> {
  const misfits: Misfits = []
  const drafts = new Map<RunFacts, Recipe>()
  for (const facts of all) {
    try {
      drafts.set(facts, draftRecipe(facts, tracesOf, { id, name: name ?? newest?.name, method, ply_interval_s }))
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind !== 'conflict') throw error
      misfits.push({ run: facts.id, reason: error.message })
    }
    yield
  }
  const { recipe, unlike } = widened([...drafts.values()])
  const runs = [...drafts].flatMap(([{ id: run }, draft]) => {
    if (!unlike.includes(draft)) return run
    misfits.push({ run, reason: 'Its method, stages or plies are not those of the others' })
    return []
  })
  if (!recipe || 2 * runs.length <= all.length) refuse('too few of the runs fit one another', misfits)
  return { recipe: checked(recipe), report: { runs, misfits, notes: [] } }
}

/** It yields now and then, only to give way. */
export function* draftFromMany(all: RunFacts[], job: Job): Generator<undefined, Drafted> {
  const runs = all.map(readRun)
  const process = job.newest?.process ?? runs[0]?.process
  const problems = runs.flatMap((run, index) => {
    const fault =
      run.process !== process
        ? `is ${run.process}, not ${process}`
        : isOpen(run)
          ? 'has not ended'
          : run.end?.type !== 'run.ended' && 'was not completed'
    return fault ? { path: `runs[${index}]`, message: `run ${run.id} ${fault}` } : []
  })
  if (problems.length > 0) throw new Refusal('conflict', problems)
  return yield* (process === 'rotomoulding' ? draftCycles : draftOthers)(all, job)
}
