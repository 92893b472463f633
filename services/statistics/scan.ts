import type { Finding, RunSummary } from '../../rules/finding.ts'
import { judge } from '../../rules/judge.ts'
import type { Window } from '../../rules/reading.ts'
import { describeRun, type RunFacts, readRun } from '../../rules/run.ts'
import { type Counted, type Decision, outcomeOf } from '../../rules/statistics/yield.ts'
import type { SealedRecord } from '../monitor/seal.ts'
import { isStorageFailure } from '../store/database.ts'
import type { Snapshot } from '../workers/snapshot.ts'

export interface ClosedRun extends Counted {
  id: string
}

export interface Scan {
  /** Oldest first. */
  runs: ClosedRun[]
  unjudged: number
}

interface Row {
  id: string
  stale: number
  summary: string
}

type Judged = Omit<RunSummary, 'revision'> & { findings: Finding[] }

/** How many runs a task works through before the thread's other tasks get a turn. */
export const RUNS_A_STEP = 200

const CLOSED = `SELECT id, stale, summary FROM runs WHERE started_at BETWEEN :from AND :to AND ended_at IS NOT NULL
  AND (:recipe IS NULL OR id IN (SELECT run FROM run_links WHERE kind = 'recipe' AND subject = :recipe)) ORDER BY started_at, id`

/** A stored verdict that has not seen all its evidence is passed over, and the run is judged here. */
function current({ ledger, evidence }: Snapshot, { id, stale, summary }: Row): Judged | undefined {
  if (!stale) {
    const run: RunSummary = JSON.parse(summary)
    const mayHaveFailed = run.verdict === 'nonconforming' || run.verdict === 'aborted'
    return { ...run, findings: (mayHaveFailed && ledger.latest<SealedRecord>('verdict', id)?.body.findings) || [] }
  }
  try {
    const facts = evidence.facts(id) as RunFacts
    return { ...describeRun(readRun(facts)), ...judge(facts, evidence.traces(facts)) }
  } catch (error) {
    if (isStorageFailure(error)) throw error
    // The background review meets the same fault, and logs it.
    return undefined
  }
}

function counted({ ledger }: Snapshot, run: Judged): ClosedRun {
  const decisions = run.vessel === null ? [] : ledger.history<Decision>('disposition', run.vessel).map(({ body }) => body)
  return {
    id: run.id,
    recipe: run.recipe?.id ?? null,
    revision: run.recipe?.revision ?? null,
    mould: run.mould,
    outcome: outcomeOf(run, decisions),
    failed: run.findings.filter(({ status }) => status === 'fail').map(({ rule, title }) => ({ rule, title })),
  }
}

/** The closed runs that started in a period. It yields now and then, only to give way. */
export function* scan(store: Snapshot, { from, to }: Window, recipe: string | null): Generator<undefined, Scan> {
  const found: Scan = { runs: [], unjudged: 0 }
  for (const [index, row] of store.db.sql<Row>(CLOSED).all({ from, to, recipe }).entries()) {
    const run = current(store, row)
    if (run) found.runs.push(counted(store, run))
    else found.unjudged++
    if ((index + 1) % RUNS_A_STEP === 0) yield
  }
  return found
}
