import { setImmediate } from 'node:timers/promises'
import { VESSEL_STATES, type VesselState } from '../../rules/vessel/facts.ts'
import type { Core } from '../core.ts'
import { type Page, pageOf } from '../store/page.ts'
import type { LinkKind } from './links.ts'
import type { TraceAnswer, TracedVessel } from './schemas.ts'

/** After this much judging, readings and alarms get their turn. */
const SLICE_MS = 20
const YIELDING_PASSES = 5
const FIRST_FEW = 4

/** The links that a trace follows. */
export interface Reach {
  kind: LinkKind | 'vessel'
  subjects: string[]
  revision?: number
  sensor?: string
  from?: number
  to?: number
}

/** One subject is asked for with `=`, so that SQLite walks its vessels in order and stops at the end of a page. */
function linksOf({ kind, subjects, revision, sensor, from, to }: Reach): string {
  if (kind === 'vessel') return 'vessel = :subject'
  return [
    'kind = :kind',
    subjects.length === 1 ? 'subject = :subject' : 'subject IN (SELECT value FROM json_each(:subjects))',
    revision !== undefined && 'detail = :revision',
    sensor !== undefined && "detail IN (:sensor, '')",
    from !== undefined && 'to_ts >= :from',
    to !== undefined && 'from_ts <= :to',
  ]
    .filter(Boolean)
    .join(' AND ')
}

const bound = (reach: Reach) => ({
  ...reach,
  subject: reach.subjects[0],
  subjects: JSON.stringify(reach.subjects),
  revision: String(reach.revision),
})

function unsettled({ db }: Core, { kind, subjects }: Reach): string[] {
  // Judging a run again can change its revision, sensors and cure oven, so those cannot narrow the search.
  const reached = kind === 'asset' ? 'TRUE' : `EXISTS (SELECT 1 FROM trace_links WHERE vessel = id AND ${linksOf({ kind, subjects })})`
  const select = `SELECT id FROM (SELECT id FROM vessels INDEXED BY vessels_stale WHERE stale = 1
    UNION SELECT vessel FROM runs INDEXED BY runs_unsettled WHERE stale <> 0 AND vessel IS NOT NULL) WHERE ${reached}`
  return db.sql<string>(select).pluck().all(bound({ kind, subjects }))
}

/** Judges whatever in reach is out of date, and then reads, with nothing in between. */
export async function whenSettled<Answer>(core: Core, reach: Reach, read: () => Answer): Promise<Answer> {
  for (let pass = 0; ; pass++) {
    let until = performance.now() + SLICE_MS
    let yielded = false
    for (const id of unsettled(core, reach)) {
      if (pass < YIELDING_PASSES && performance.now() > until) {
        await setImmediate()
        yielded = true
        until = performance.now() + SLICE_MS
      }
      core.vessels.reviewOrHold(id)
    }
    if (!yielded) return read()
  }
}

export function statesOf({ db }: Core, reach: Reach): TraceAnswer['states'] {
  const select = `SELECT state, count(*) AS count, total(flagged) AS flagged, json_group_array(id) AS ids FROM vessels
    WHERE id IN (SELECT vessel FROM trace_links WHERE ${linksOf(reach)}) GROUP BY state`
  return db
    .sql<{ state: VesselState; count: number; flagged: number; ids: string }>(select)
    .all(bound(reach))
    .map(({ ids, ...counts }) => ({ ...counts, first: (JSON.parse(ids) as string[]).sort().slice(0, FIRST_FEW) }))
    .sort((a, b) => VESSEL_STATES.indexOf(a.state) - VESSEL_STATES.indexOf(b.state))
}

interface Wanted {
  state?: VesselState
  cursor?: string
  limit?: number
}

/** In order of number. With no limit, all of them. */
export function vesselsOf({ db }: Core, reach: Reach, { state, cursor = '', limit = 2 ** 31 }: Wanted): Page<TracedVessel> {
  const select = `SELECT vessel AS id, json_group_array(run) AS runs, state, verdict, flagged FROM trace_links CROSS JOIN vessels ON vessels.id = vessel
    WHERE ${linksOf(reach)} AND vessel > :cursor AND (:state IS NULL OR state = :state) GROUP BY vessel ORDER BY vessel LIMIT :limit`
  const items = db
    .sql<Omit<TracedVessel, 'runs'> & { runs: string }>(select)
    .all({ ...bound(reach), state, cursor, limit: limit + 1 })
    .map((row) => ({ ...row, runs: [...new Set<string>(JSON.parse(row.runs))], flagged: Boolean(row.flagged) }))
  return pageOf(items, limit, ({ id }) => id)
}
