import type { Finding, RunSummary } from '../finding.ts'
import { round, sum } from '../numbers.ts'
import type { Disposition } from '../vessel/facts.ts'
import { type FailedRule, type Group, type GroupKey, OUTCOMES, type Outcome, type Tally } from './schemas.ts'

export type Decision = Pick<Disposition, 'kind' | 'covers'>

/** As much of a closed run as the counts need. */
export interface Counted extends GroupKey {
  outcome: Outcome
  failed: Pick<Finding, 'rule' | 'title'>[]
}

const GRAVEST_FIRST = [
  ['scrap', 'scrapped'],
  ['repair', 'repaired'],
  ['concession', 'conceded'],
] as const

/** `decisions` are those on the run's vessel. A fault that names no run lies with the run that made the hull, not with a weld. */
export function outcomeOf({ id, process, verdict }: Pick<RunSummary, 'id' | 'process' | 'verdict'>, decisions: Decision[]): Outcome {
  if (verdict === 'aborted') return verdict
  const own = decisions.filter(
    ({ kind, covers }) => kind === 'scrap' || covers.some(({ run }) => (run === undefined ? process !== 'welding' : run === id)),
  )
  const decided = GRAVEST_FIRST.find(([kind]) => own.some((decision) => decision.kind === kind))
  if (decided) return decided[1]
  if (verdict === 'conforming') return 'first_pass'
  return verdict === 'nonconforming' ? verdict : 'incomplete'
}

export function tally(runs: Counted[]): Tally {
  const outcomes = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0])) as Tally['outcomes']
  for (const { outcome } of runs) outcomes[outcome]++
  return { runs: runs.length, outcomes, first_pass_pct: runs.length === 0 ? null : round((100 * outcomes.first_pass) / runs.length) }
}

export const nameOfGroup = ({ recipe, revision, mould }: GroupKey): string => JSON.stringify([recipe, revision, mould])

/** One for each recipe revision and mould, the busiest first. */
export function groupsOf(runs: Counted[]): Group[] {
  const groups = new Map<string, { key: GroupKey; members: Counted[] }>()
  for (const run of runs) {
    const group = groups.get(nameOfGroup(run)) ?? { key: { recipe: run.recipe, revision: run.revision, mould: run.mould }, members: [] }
    groups.set(nameOfGroup(run), group)
    group.members.push(run)
  }
  return [...groups.values()].map(({ key, members }) => ({ ...key, ...tally(members) })).sort((a, b) => b.runs - a.runs)
}

/** The rules that failed, the commonest first. A run counts once for each rule that it failed. */
export function pareto(runs: Counted[]): FailedRule[] {
  const counts = new Map<string, Pick<FailedRule, 'rule' | 'title' | 'runs'>>()
  for (const { rule, title } of runs.flatMap(({ failed }) => failed))
    counts.set(rule, { rule, title, runs: (counts.get(rule)?.runs ?? 0) + 1 })
  const ranked = [...counts.values()].sort((a, b) => b.runs - a.runs || (a.rule < b.rule ? -1 : 1))
  const share = (rows: typeof ranked): number => round((100 * sum(rows.map((row) => row.runs))) / sum(ranked.map((row) => row.runs)))
  return ranked.map((row, index) => ({ ...row, share_pct: share([row]), cumulative_pct: share(ranked.slice(0, index + 1)) }))
}
