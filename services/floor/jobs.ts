import { z } from 'zod'
import { powder } from '../../rules/catalogue/moulding/powder.ts'
import { Job, Reason } from '../../rules/prestart.ts'
import { Id } from '../../rules/schemas/common.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { PROCESS_OF } from '../../rules/schemas/recipe.ts'
import { iso } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { checkPrestart, type Prestart } from './prestart.ts'

/** Each look at a queue checks every job in it. */
export const MAX_QUEUED = 50

export const JobRequest = Job.omit({ at: true }).extend({ vessel: Id, recipe: Id })
export type JobRequest = z.infer<typeof JobRequest>

const Signed = z.object({ by: z.string(), at: z.iso.datetime() })

export const Override = z.object({ reason: z.string(), against: z.array(Reason).describe('What stood in the way') })
export type Override = z.infer<typeof Override>

export const JobRecord = JobRequest.extend({
  id: z.int(),
  state: z.enum(['queued', 'cancelled', 'started']),
  queued: Signed,
  cancelled: Signed.extend({ reason: z.string().optional() }).optional(),
  started: Signed.extend({ run: z.string(), override: Override.optional() }).optional(),
})
export type JobRecord = z.infer<typeof JobRecord>

type Closing = { action: 'cancelled'; reason?: string | undefined } | { action: 'started'; run: string; override?: Override | undefined }
type JobEntry = { action: 'queued'; job: JobRequest } | Closing

export function getJob({ ledger }: Pick<Core, 'ledger'>, id: number): JobRecord {
  const [first, last] = ledger.history<JobEntry>('job', String(id))
  if (first?.body.action !== 'queued') throw new Refusal('not_found', `There is no job ${id}`)
  const job: JobRecord = { ...first.body.job, id, state: 'queued', queued: { by: first.actor, at: iso(first.at) } }
  if (!last) return job
  const { action, ...fields } = last.body
  return { ...job, state: action, [action]: { ...fields, by: last.actor, at: iso(last.at) } }
}

function waitingIds({ db }: Core, asset: string): number[] {
  const rows = db.sql<{ id: number }>("SELECT id FROM jobs WHERE asset = ? AND state = 'queued' ORDER BY id").all(asset)
  return rows.map(({ id }) => id)
}

/** First in, first out. */
export const queuedJobs = (core: Core, asset: string): JobRecord[] => waitingIds(core, asset).map((id) => getJob(core, id))

export function nextJob(core: Core, asset: string): JobRecord | undefined {
  const [id] = waitingIds(core, asset)
  return id === undefined ? undefined : getJob(core, id)
}

/** The job that a run was started from, with any override. */
export function jobOfRun(core: Pick<Core, 'db' | 'ledger'>, run: string): JobRecord | undefined {
  const row = core.db.sql<{ id: number }>('SELECT id FROM jobs WHERE run = ?').get(run)
  return row && getJob(core, row.id)
}

export const requestOf = ({ id: _id, state: _state, queued: _by, cancelled: _no, started: _yes, ...job }: JobRecord): JobRequest => job

/** Go or no-go for a start now. A charge that the job does not give is weighed into the run, so its absence holds nothing up. */
export function checkJob(core: Core, job: JobRecord): Prestart {
  const check = checkPrestart(core, requestOf(job), Date.now())
  const reasons = check.reasons.filter(({ rule }) => rule !== powder.id || job.powder_kg !== undefined)
  return { ...check, reasons, go: reasons.length === 0 }
}

export function queueJob(core: Core, job: JobRequest, actor: string): JobRecord {
  const kind = core.yard.assets.get(job.asset)?.kind
  if (!kind || !PROCESS_OF[kind])
    throw new Refusal('invalid', [{ path: 'asset', message: 'must be a registered moulder, lamination zone or welding station' }])
  if (job.powder_kg !== undefined && kind !== 'moulder')
    throw new Refusal('invalid', [{ path: 'powder_kg', message: 'is only for a moulder' }])
  return core.db.transaction(() => {
    const waiting = queuedJobs(core, job.asset)
    if (waiting.length >= MAX_QUEUED)
      throw new Refusal('conflict', `${job.asset} has ${MAX_QUEUED} jobs waiting. Start or cancel one first`)
    if (kind === 'moulder' && waiting.some(({ vessel }) => vessel === job.vessel))
      throw new Refusal('conflict', [{ path: 'vessel', message: `${job.vessel} is already in this queue` }])
    const id = Number(core.db.sql("INSERT INTO jobs (asset, state) VALUES (?, 'queued')").run(job.asset).lastInsertRowid)
    core.ledger.append<JobEntry>(actor, 'job', String(id), { action: 'queued', job })
    return getJob(core, id)
  })
}

export function closeJob(core: Core, id: number, closing: Closing, actor: string): JobRecord {
  return core.db.transaction(() => {
    core.db.sql('UPDATE jobs SET state = ?, run = ? WHERE id = ?').run(closing.action, 'run' in closing ? closing.run : null, id)
    core.ledger.append<JobEntry>(actor, 'job', String(id), closing)
    return getJob(core, id)
  })
}

export function cancelJob(core: Core, id: number, reason: string | undefined, actor: string): JobRecord {
  const job = getJob(core, id)
  if (job.started) throw new Refusal('conflict', `Job ${id} has started, as run ${job.started.run}. Abort the run instead`)
  return job.cancelled ? job : closeJob(core, id, { action: 'cancelled', reason }, actor)
}
