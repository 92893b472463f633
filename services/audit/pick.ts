import type { Period, RandomPick } from '../../rules/audit/schemas.ts'
import type { Snapshot } from '../workers/snapshot.ts'
import { pickVessels } from './ranking.ts'
import { windowOf } from './scope.ts'

/** A worker's task. Scrapped vessels stay in the population, or scrapping one would change a pick already made. */
export default function* pick({ seed, ...period }: Period & { seed: string }, store: () => Snapshot): Generator<RandomPick> {
  const { db, yard } = store()
  const rows = db.sql<{ id: string }>('SELECT id FROM vessels WHERE started_at BETWEEN :from AND :to').all(windowOf(period, yard.timezone))
  const vessels = rows.map(({ id }) => id)
  yield { ...period, ...pickVessels(vessels, seed) }
}
