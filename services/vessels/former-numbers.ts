import { type Amendment, vesselsLeft } from '../../rules/amendment.ts'
import type { FormerNumber, Signed, VesselRun } from '../../rules/vessel/facts.ts'
import { judgeVessel } from '../../rules/vessel/judge.ts'
import type { Runs } from '../monitor/runs.ts'
import type { Ledger } from '../store/ledger.ts'
import type { Entries } from './entries.ts'
import type { Series } from './series.ts'

interface Parts {
  ledger: Ledger
  runs: Runs
  entries: Entries
  series: Series
}

/** Inspections and scrapping stay with a vessel's number. This finds those that a run left behind when its number was corrected. */
export function formerNumbersOf(run: VesselRun, { ledger, runs, entries, series }: Parts): FormerNumber[] {
  const amendments = run.amendments ? ledger.history<Amendment>('amendment', run.id) : []
  const left = new Map(amendments.flatMap(({ seq, body }) => vesselsLeft(body).map((vessel) => [vessel, seq] as const)))
  return [...left].flatMap(([vessel, seq]) => {
    if (vessel === run.vessel) return []
    // A number that still has a hull keeps what was entered on it, unless that names this very run.
    const hasHull = series.runsOf(vessel).some((other) => run.process === 'welding' || runs.index.summary(other)?.process === run.process)
    const concerns = (entry: Signed & { run?: string }): boolean =>
      entry.id < seq && entry.at >= run.started_at && (entry.run === run.id || !hasHull)
    const { state, checks } = judgeVessel({
      id: vessel,
      particulars: {},
      runs: [run],
      inspections: entries.inspections(vessel).filter(concerns),
      dispositions: entries.all('disposition', vessel).filter(concerns),
      places: {},
      production_lot: null,
      release: null,
    })
    const failed = checks.flatMap(({ status, inspection }) => (status === 'fail' ? (inspection ?? []) : []))
    const scrapped = state === 'scrapped'
    return scrapped || failed.length > 0 ? { run: run.id, vessel, scrapped, failed } : []
  })
}
