import type { Amendment } from '../../rules/amendment.ts'
import type { RunRef } from '../../rules/audit/schemas.ts'
import { iso } from '../../rules/time.ts'
import type { Disposition } from '../../rules/vessel/facts.ts'
import type { Override } from '../floor/jobs.ts'
import type { Entry, StoredEntry } from '../store/ledger.ts'
import type { VesselSummary } from '../vessels/record.ts'
import { type Checked, counted, gap, type Scope } from './scope.ts'

/** Entries made in the period, and those made at any time about `subjects`: a decision often comes after the work. */
function entriesOf<Body>({ db, window }: Scope, kind: string, subjects: (string | null)[] = []): Entry<Body>[] {
  const select = `SELECT * FROM ledger WHERE kind = :kind
    AND (at BETWEEN :from AND :to OR subject IN (SELECT value FROM json_each(:subjects))) ORDER BY seq`
  const rows = db.sql<StoredEntry>(select).all({ kind, ...window, subjects: JSON.stringify(subjects) })
  return rows.map((row) => ({ ...row, body: JSON.parse(row.body) }))
}

const runsNamed = ({ db }: Scope, ids: (string | undefined)[]): RunRef[] =>
  db.sql<RunRef>('SELECT id, vessel FROM runs WHERE id IN (SELECT value FROM json_each(?)) ORDER BY started_at').all(JSON.stringify(ids))

export function concessionsAndRepairs(scope: Scope): Checked {
  const vessels = scope.runs.map(({ vessel }) => vessel)
  const gaps = entriesOf<Disposition>(scope, 'disposition', vessels)
    .filter(({ body }) => body.kind !== 'scrap')
    .map(({ subject, actor, at, body: { kind, reason, approval_reference, covers } }) => {
      const what = kind === 'concession' ? `Concession ${approval_reference}` : 'Repair'
      const message = `${what} by ${actor}: ${reason}\nCovers: ${covers.map((check) => check.message).join('; ')}`
      const runs = covers.map(({ run }) => run)
      return gap({ kind: 'vessel', id: subject }, message, runsNamed(scope, runs), { from: iso(at) })
    })
  return { checked: 'Dispositions entered in the period, or on its vessels', gaps }
}

export function amendments(scope: Scope): Checked {
  const runs = scope.runs.map(({ id }) => id)
  const gaps = entriesOf<Amendment>(scope, 'amendment', runs).map(({ subject, actor, at, body }) => {
    const message = `Amended (${body.action}) by ${actor}: ${body.reason}`
    return gap({ kind: 'run', id: subject }, message, runsNamed(scope, [subject, body.from_run, body.to_run]), { from: iso(at) })
  })
  return { checked: 'Amendments entered in the period, or on its runs', gaps }
}

export function overrides(scope: Scope): Checked {
  const starts = entriesOf<{ action: string; run: string; override?: Override }>(scope, 'job').filter(
    ({ body }) => body.action === 'started',
  )
  const gaps = starts.flatMap(({ actor, at, body: { run, override } }) => {
    if (!override) return []
    const message = `Started by ${actor}: ${override.reason}\nAgainst: ${override.against.map((reason) => reason.message).join('; ')}`
    return gap({ kind: 'run', id: run }, message, runsNamed(scope, [run]), { from: iso(at) })
  })
  return { checked: `${counted(starts.length, 'job')} started from the queue`, gaps }
}

/** A boat in doubt matters now, whenever it was made. One that waits to be judged again is not yet known to be clear. */
export function flaggedVessels({ db }: Scope): Checked {
  const select = `SELECT summary, flagged, stale <> 0 OR id IN (SELECT vessel FROM runs WHERE stale <> 0) AS waiting
    FROM vessels WHERE id IN (SELECT subject FROM ledger WHERE kind = 'release') ORDER BY started_at, id`
  const released = db.sql<{ summary: string; flagged: number; waiting: number }>(select).all()
  const gaps = released
    .filter(({ flagged, waiting }) => flagged || waiting)
    .map(({ summary }) => {
      const { id, flagged, reasons, released_at }: VesselSummary = JSON.parse(summary)
      const message = flagged ? `Flagged since its release: ${reasons.join('; ')}` : 'Its evidence changed, and it waits to be judged again'
      return gap({ kind: 'vessel', id }, message, [], { from: released_at ?? undefined })
    })
  return { checked: `${counted(released.length, 'released vessel')}, of any period`, gaps }
}
