import { z } from 'zod'
import { asIfApproved } from '../../rules/draft/source.ts'
import { RUN_VERDICTS } from '../../rules/finding.ts'
import { likelyCause } from '../../rules/hints/likely-cause.ts'
import { judge } from '../../rules/judge.ts'
import { type RunFacts, readRun } from '../../rules/run.ts'
import { assetAsJudged } from '../../rules/schemas/asset.ts'
import type { Recipe } from '../../rules/schemas/recipe.ts'
import { dayOf, iso } from '../../rules/time.ts'
import { RunIndex } from '../monitor/run-index.ts'
import type { Snapshot } from '../workers/snapshot.ts'

export const PREVIEWED_RUNS = 40

const Tried = z.object({
  run: z.string(),
  started_at: z.iso.datetime(),
  now: z.enum(RUN_VERDICTS).describe('Its verdict today'),
  verdict: z.enum(RUN_VERDICTS).describe('Its verdict by these figures'),
  likely_cause: z.string().optional(),
  reasons: z.array(z.string()),
})
export type Tried = z.infer<typeof Tried>

export const RecipePreview = z.object({
  count: z.int().describe(`How many runs were tried: the last ${PREVIEWED_RUNS} that were completed, of this recipe or drafted into it`),
  conforming: z.int(),
  others: z.array(Tried).describe('Those that would not conform, newest first'),
  passed_anew: z.array(Tried).describe('Those that fail today, and would conform'),
})
export type RecipePreview = z.infer<typeof RecipePreview>

interface Question {
  recipe: Recipe
  /** The runs that its drafts came from. They may name another recipe, or none. */
  sources: string[]
}

function tried(facts: RunFacts, now: Tried['now'], recipe: Recipe, { evidence, yard }: Snapshot): Tried {
  const { started_at, day, ended_at = started_at } = readRun(facts)
  const oven = recipe.process === 'lamination' && recipe.cure?.oven !== undefined ? yard.assets.get(recipe.cure.oven) : undefined
  const trial = asIfApproved({ ...facts, oven: oven && assetAsJudged(oven, day, dayOf(ended_at, facts.timezone)) }, recipe)
  const traces = evidence.traces(trial)
  const { verdict, findings } = judge(trial, traces)
  const reasons = findings
    .filter(({ status }) => status === 'fail' || status === 'unknown')
    .map(({ title, message }) => `${title}: ${message}`)
  const likely_cause = likelyCause(readRun(trial), traces, findings)?.message
  return { run: facts.id, started_at: iso(started_at), now, verdict, likely_cause, reasons }
}

/** A worker task, whose last piece is the answer. */
export default function* previewTask({ recipe, sources }: Question, store: () => Snapshot): Generator<RecipePreview | undefined> {
  const index = new RunIndex(store().db)
  const named = index.list({ recipe: recipe.id, process: recipe.process, open: false, limit: 10 * PREVIEWED_RUNS }).items
  const known = new Map([...named, ...sources.flatMap((id) => index.summary(id) ?? [])].map((run) => [run.id, run]))
  const last = [...known.values()]
    .filter(({ verdict, ended_at, process }) => verdict !== 'aborted' && ended_at !== null && process === recipe.process)
    .sort((a, b) => b.started_at.localeCompare(a.started_at))
    .slice(0, PREVIEWED_RUNS)
  const all: Tried[] = []
  for (const { id, verdict } of last) {
    all.push(tried(store().evidence.facts(id) as RunFacts, verdict, recipe, store()))
    yield undefined
  }
  const others = all.filter(({ verdict }) => verdict !== 'conforming')
  const passed_anew = all.filter(({ now, verdict }) => now === 'nonconforming' && verdict === 'conforming')
  yield { count: all.length, conforming: all.length - others.length, others, passed_anew }
}
