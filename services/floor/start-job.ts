import { readEvent } from '../../ingest/native/events.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { dayOf } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { joinLoads } from '../steps/loads.ts'
import { assetOf, decodeEntry } from './entry.ts'
import { nowAfter } from './events.ts'
import { checkJob, closeJob, getJob, type JobRecord, requestOf } from './jobs.ts'
import { busyReasons } from './prestart.ts'

export interface Start {
  /** The run's id; left out, the asset, the day and a count. */
  run?: string | undefined
  /** Why the job starts although it is a no-go. */
  override_reason?: string | undefined
}

/** In characters. It leaves room in an id for the day and the count. */
const MAX_PREFIX = 50

export function newRunId({ runs, yard }: Core, asset: string, ts: number): string {
  const stem = `${[...asset].slice(0, MAX_PREFIX).join('')}-${dayOf(ts, yard.timezone).slice(2).replaceAll('-', '')}`
  let count = 1
  while (runs.index.summary(`${stem}-${count}`)) count++
  return `${stem}-${count}`
}

/** No override starts a run on a busy machine: that would spoil the record of the hull that is in it. */
function startTime(core: Core, { id, kind }: Asset): number {
  if (kind === 'lamination_zone') return Date.now()
  const [busy] = busyReasons(core, id)
  if (busy) throw new Refusal('conflict', busy.message)
  const ended_at = core.runs.index.list({ asset: id, open: false, limit: 1 }).items[0]?.ended_at
  const ended = ended_at ? Date.parse(ended_at) : 0
  const ts = nowAfter(ended)
  if (ts < ended) throw new Refusal('conflict', `The last run on ${id} ends at ${ended_at}, which is still to come. Check the clocks`)
  return ts
}

/** Starts a waiting job as a run. An override goes on the job's record; the run is judged as if there had been none. */
export function startJob(core: Core, id: number, { run: named, override_reason }: Start, actor: string): JobRecord {
  return core.db.transaction(() => {
    const job = getJob(core, id)
    if (job.started && (named ?? job.started.run) === job.started.run) return job
    if (job.state !== 'queued') throw new Refusal('conflict', `Job ${id} was ${job.state} by ${(job.started ?? job.cancelled)?.by}`)
    if (named !== undefined && core.runs.index.summary(named))
      throw new Refusal('conflict', [{ path: 'run', message: `${named} is the id of an earlier run` }])
    const asset = assetOf(core, job.asset)
    const ts = startTime(core, asset)
    const { go, reasons } = checkJob(core, job)
    if (!go && override_reason === undefined) {
      const message = `is required, since the job is a no-go: ${reasons.map((reason) => reason.message).join('. ')}`
      throw new Refusal('conflict', [{ path: 'override_reason', message }])
    }
    const run = named ?? newRunId(core, asset.id, ts)
    const { asset: _asset, powder_kg, ...fields } = requestOf(job)
    const events = [{ ...fields, type: 'run.started' }, ...(powder_kg === undefined ? [] : [{ type: 'powder.weighed', powder_kg }])]
    core.intake.commit(
      events.map((event) => ({ decoded: decodeEntry(core, readEvent, asset, { ...event, run, ts }), actor, received_at: Date.now() })),
    )
    joinLoads(core, asset.id)
    const override = go || override_reason === undefined ? undefined : { reason: override_reason, against: reasons }
    return closeJob(core, id, { action: 'started', run, override }, actor)
  })
}
