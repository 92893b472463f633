import type { Window } from '../../rules/reading.ts'
import type { Statistics } from '../../rules/statistics/schemas.ts'
import { groupsOf, pareto, tally } from '../../rules/statistics/yield.ts'
import type { Snapshot } from '../workers/snapshot.ts'
import { scan } from './scan.ts'

/** A worker task, whose last piece is the answer. */
export default function* overview(period: Window, store: () => Snapshot): Generator<Statistics | undefined> {
  const { runs, unjudged } = yield* scan(store(), period, null)
  yield { ...tally(runs), pareto: pareto(runs), unjudged, groups: groupsOf(runs) }
}
