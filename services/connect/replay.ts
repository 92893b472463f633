import { setImmediate as nextTurn } from 'node:timers/promises'
import { z } from 'zod'
import type { Device } from '../../ingest/access.ts'
import { type Message, nothingDecoded, type YardView } from '../../ingest/message.ts'
import type { Core } from '../core.ts'
import { clockDoubts } from '../health/clock.ts'
import { isStorageFailure } from '../store/database.ts'
import type { KeptMessage } from '../store/rejects.ts'
import { decodeAgain } from './again.ts'

/** One commit takes no more than this, and live messages go between commits. */
const SLICE_MESSAGES = 100
const SLICE_BYTES = 64 * 1024
export const MAX_REPLAYS_PER_CALL = 5000
const MAX_REASONS = 5

export const Replayed = z.object({
  replayed: z.int(),
  failed: z.int().describe('Still rejected, each with its new reason'),
  readings: z.int().describe('Those that were new'),
  events: z.int(),
  next: z.string().nullable().describe('If there are more, the `cursor` with which to go on'),
})
export type Replayed = z.infer<typeof Replayed>
type Counts = Omit<Replayed, 'next'>

interface Job {
  core: Core
  tokens: Device[]
  by: string
}

function reasonsOf(reasons: string[]): string {
  const distinct = [...new Set(reasons)]
  const more = distinct.length - MAX_REASONS
  return [...distinct.slice(0, MAX_REASONS), ...(more > 0 ? [`and ${more} more`] : [])].join('; ')
}

/**
 * Takes the evidence and leaves what speaks of the present: an old step or weight would go to today's queued job,
 * and an old last will would report a working device as gone.
 */
function evidenceIn(message: Message, view: YardView, tokens: Device[]) {
  const { readings, events, faults, rejects } = decodeAgain(message, view, tokens)
  return { decoded: { ...nothingDecoded(), readings, events, faults }, reasons: rejects.map(({ reason }) => reason) }
}

function commitSlice(job: Job, slice: KeptMessage[]): Counts {
  const { db, intake, rejects } = job.core
  const view = intake.view()
  const inDoubt = clockDoubts(job.core)
  const again = (message: Message): Message => (inDoubt(message.received_at) ? { ...message, replayed_at: Date.now() } : message)
  return db.transaction(() => {
    const tried = slice.map(({ id, message }) => ({ id, message, ...evidenceIn(again(message), view, job.tokens) }))
    const { stored, events } = intake.commit(tried.map(({ decoded, message: { actor, received_at } }) => ({ decoded, actor, received_at })))
    for (const { id, reasons } of tried) {
      if (reasons.length > 0) rejects.reword(id, reasonsOf(reasons))
      else rejects.markReplayed(id, job.by, Date.now())
    }
    const failed = tried.filter(({ reasons }) => reasons.length > 0).length
    return { replayed: slice.length - failed, failed, readings: stored.length, events }
  })
}

/** A message that trips a fault of ours keeps that as its reason, and costs no other. */
function replaySlice(job: Job, slice: KeptMessage[]): Counts[] {
  try {
    return [commitSlice(job, slice)]
  } catch (error) {
    const [only] = slice
    if (isStorageFailure(error) || !only) throw error
    if (slice.length > 1) return slice.flatMap((kept) => replaySlice(job, [kept]))
    job.core.log.error({ err: error, topic: only.message.topic }, 'A reject could not be replayed')
    job.core.rejects.reword(only.id, `Hullwatch failed on this message: ${String(error)}`)
    return [{ replayed: 0, failed: 1, readings: 0, events: 0 }]
  }
}

/** Reads rejects again, oldest first, as of the time at which each was received. */
export async function replay(job: Job, { cursor, ...which }: { id?: number; topic?: string; cursor?: string }): Promise<Replayed> {
  const sum: Counts = { replayed: 0, failed: 0, readings: 0, events: 0 }
  let after = Number(cursor ?? 0)
  for (let slices = 0; slices < MAX_REPLAYS_PER_CALL / SLICE_MESSAGES; slices++) {
    const slice = job.core.rejects.replayable(which, after, SLICE_MESSAGES, SLICE_BYTES)
    const last = slice.at(-1)
    if (!last) return { ...sum, next: null }
    for (const counts of replaySlice(job, slice))
      for (const name of ['replayed', 'failed', 'readings', 'events'] as const) sum[name] += counts[name]
    after = last.id
    await nextTurn()
  }
  return { ...sum, next: String(after) }
}
