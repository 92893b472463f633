import { readEvidence } from '../../rules/evidence.ts'
import type { Window } from '../../rules/reading.ts'
import { lastInstant, type RunFacts, readRun } from '../../rules/run.ts'
import type { MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import { PROBE_QUANTITIES } from '../../rules/schemas/moulding-stage.ts'
import { characteristicsOf } from '../../rules/statistics/characteristics.ts'
import { chartOf, type Measured } from '../../rules/statistics/chart.ts'
import type { Chart, GroupKey, GroupStatistics } from '../../rules/statistics/schemas.ts'
import { nameOfGroup, pareto, tally } from '../../rules/statistics/yield.ts'
import { iso } from '../../rules/time.ts'
import type { Snapshot } from '../workers/snapshot.ts'
import { type ClosedRun, RUNS_A_STEP, scan } from './scan.ts'

function* chartsOf({ evidence, readings }: Snapshot, recipe: MouldingRecipe, runs: ClosedRun[]): Generator<undefined, Chart[]> {
  const columns = characteristicsOf(recipe).map((characteristic) => ({ characteristic, measured: [] as Measured[] }))
  for (const [index, { id }] of runs.filter(({ outcome }) => outcome !== 'aborted').entries()) {
    const read = readRun(evidence.facts(id) as RunFacts)
    const { run, traces } = readEvidence(
      read,
      readings.traces(read.asset.id, { from: read.started_at, to: lastInstant(read) }, PROBE_QUANTITIES),
    )
    for (const { characteristic, measured } of columns) {
      const value = characteristic.measure(run, traces)
      if (value !== null) measured.push({ run: id, started_at: iso(run.started_at), value })
    }
    if ((index + 1) % RUNS_A_STEP === 0) yield
  }
  return columns.map(({ characteristic, measured }) => chartOf(characteristic, measured, runs.length))
}

/** A worker task, whose last piece is the answer. */
export default function* group(asked: Window & GroupKey, store: () => Snapshot): Generator<GroupStatistics | undefined> {
  const { runs: all, unjudged } = yield* scan(store(), asked, asked.recipe)
  const runs = all.filter((run) => nameOfGroup(run) === nameOfGroup(asked))
  const revisions = asked.recipe === null ? [] : store().yard.recipes.revisions(asked.recipe)
  const recipe = revisions.find(({ revision }) => revision === asked.revision)
  const charts = recipe?.process === 'rotomoulding' ? yield* chartsOf(store(), recipe, runs) : []
  yield { ...tally(runs), pareto: pareto(runs), unjudged, charts }
}
