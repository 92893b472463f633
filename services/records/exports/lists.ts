import type { RunSummary } from '../../../rules/finding.ts'
import { RunIndex, type RunQuery } from '../../monitor/run-index.ts'
import type { PageQuery } from '../../store/page.ts'
import type { VesselSummary } from '../../vessels/record.ts'
import { VesselIndex, type VesselQuery } from '../../vessels/vessel-index.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import { type Columns, type Contents, fields, tableOf } from './table.ts'

export type RunFilters = Omit<RunQuery, keyof PageQuery>
export type VesselFilters = Omit<VesselQuery, keyof PageQuery>

const PAGE_ROWS = 500
/** Stands in for a verdict that has not seen all its evidence. Such a row passes any filter on its standing, since it might match. */
const NOT_JUDGED = 'not_judged'

type ListedRun = Omit<RunSummary, 'verdict'> & { verdict: string }
type ListedVessel = Partial<Omit<VesselSummary, 'verdict'>> & { verdict: string }

export const RUN_COLUMNS: Columns<ListedRun> = {
  run: ({ id }) => id,
  ...fields<ListedRun>('verdict', 'revision', 'vessel', 'process', 'asset'),
  recipe: ({ recipe }) => recipe?.id,
  recipe_revision: ({ recipe }) => recipe?.revision,
  started: { time: ({ started_at }) => started_at },
  ended: { time: ({ ended_at }) => ended_at },
  ...fields<ListedRun>('lots', 'mould', 'crew', 'welder', 'seam', 'operator'),
  amendments: ({ amendments = [] }) => amendments.map(({ action, by, reason }) => `${action} by ${by}: ${reason}`),
}

export const VESSEL_COLUMNS: Columns<ListedVessel> = {
  vessel: ({ id }) => id,
  ...fields<ListedVessel>('state', 'verdict', 'flagged', 'type', 'process', 'mould'),
  started: { time: ({ started_at }) => started_at },
  ended: { time: ({ ended_at }) => ended_at },
  released: { time: ({ released_at }) => released_at },
  reasons: ({ reasons }) => reasons,
}

function* runPages(index: RunIndex, { verdict, ...filters }: RunFilters): Generator<ListedRun[]> {
  let cursor: string | undefined
  do {
    const { items, next } = index.list({ ...filters, cursor, limit: PAGE_ROWS })
    yield items.flatMap((run): ListedRun[] => {
      if (index.isStale(run.id)) return [{ ...run, verdict: NOT_JUDGED }]
      return run.verdict === (verdict ?? run.verdict) ? [run] : []
    })
    cursor = next ?? undefined
  } while (cursor !== undefined)
}

function* vesselPages(index: VesselIndex, filters: VesselFilters): Generator<ListedVessel[]> {
  const { state: _state, verdict: _verdict, flagged: _flagged, ...lasting } = filters
  let cursor: string | undefined
  do {
    const rows = index.candidates({ ...filters, cursor, limit: PAGE_ROWS })
    yield rows.flatMap(({ id, stale, summary }): ListedVessel[] => {
      if (summary === null) return [{ id, verdict: NOT_JUDGED }]
      if (!stale) return [JSON.parse(summary)]
      if (!index.matching(id, { ...lasting, limit: 1 })) return []
      return [{ ...JSON.parse(summary), verdict: NOT_JUDGED, state: undefined, flagged: undefined, reasons: [] }]
    })
    cursor = rows[PAGE_ROWS - 1]?.cursor
  } while (cursor !== undefined)
}

export const runList = ({ db, yard }: Snapshot, filters: RunFilters): Contents => ({
  about: {},
  tables: [tableOf('runs', yard.timezone, RUN_COLUMNS, runPages(new RunIndex(db), filters))],
})

export const vesselList = ({ db, yard }: Snapshot, filters: VesselFilters): Contents => ({
  about: {},
  tables: [tableOf('vessels', yard.timezone, VESSEL_COLUMNS, vesselPages(new VesselIndex(db), filters))],
})
