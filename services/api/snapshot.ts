import { iso } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import type { Snapshot } from './wire.ts'

/** The part of a snapshot that is the same for everyone. */
export function floorSnapshot(core: Core): Omit<Snapshot, 'user' | 'faults'> {
  const assets = core.yard.assets.all()
  const lastRuns = assets.flatMap(({ id, kind }) =>
    kind === 'moulder' || kind === 'welding_station' ? core.runs.list({ asset: id, limit: 1 }).items : [],
  )
  const runs = new Map([...lastRuns, ...core.runs.open()].map((run) => [run.id, run]))
  return {
    site: core.site,
    timezone: core.yard.timezone,
    now: iso(Date.now()),
    assets,
    runs: [...runs.values()],
    alarms: core.alarms.open(),
    latest: core.readings.latest(),
  }
}
