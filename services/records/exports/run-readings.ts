import { evidenceWindows, planRun } from '../../../rules/plan.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import { type Run, readRun } from '../../../rules/run.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import { MARK_COLUMNS, type MarkedReading, markerOf, slicesOf } from './slices.ts'
import { type Columns, type Contents, fields, tableOf } from './table.ts'

const COLUMNS: Columns<MarkedReading> = {
  time: { time: ({ ts }) => ts },
  ...fields<MarkedReading>('asset', 'sensor', 'quantity', 'value'),
  unit: ({ quantity }) => QUANTITIES[quantity].unit,
  ...MARK_COLUMNS,
}

async function* evidenceOf(store: Snapshot, run: Run): AsyncGenerator<MarkedReading[]> {
  for (const window of evidenceWindows(run, planRun(run))) {
    const marked = markerOf(store, window.asset, window)
    for await (const slice of slicesOf(store.readings, window.asset, window))
      yield marked(store.readings.traces(window.asset, slice)).sort((a, b) => a.ts - b.ts)
  }
}

/** The readings that a run is judged on: its own asset's in time order, and then its cure oven's. */
export function runReadings(store: Snapshot, id: string): Contents {
  const facts = store.evidence.facts(id)
  if (!facts) throw new Refusal('not_found', `There is no run "${id}"`)
  const run = readRun(facts)
  return {
    about: { run: id, vessel: run.start?.vessel ?? null },
    tables: [tableOf('readings', store.yard.timezone, COLUMNS, evidenceOf(store, run))],
  }
}
