import { z } from 'zod'
import { reasonOf } from '../../ingest/refuse.ts'
import { parseTimestamp } from '../../ingest/timestamps.ts'
import { type Amendment, standingEvents } from '../../rules/amendment.ts'
import { QUANTITY_NAMES } from '../../rules/quantities.ts'
import { isOpen } from '../../rules/run.ts'
import { Id, Text } from '../../rules/schemas/common.ts'
import { type AssetEvent, RunEvent } from '../../rules/schemas/event.ts'
import { invalid, problemsOf, Refusal, withoutNulls } from '../../rules/schemas/problems.ts'
import { PROCESS_OF } from '../../rules/schemas/recipe.ts'
import type { Core } from '../core.ts'
import { eventId } from './event-log.ts'

const EventIds = z.array(z.string()).min(1).max(1000).describe("Ids from the run's list of events")
const Fields = z.record(z.string(), z.unknown())
const reason = Text.describe('Why the record is wrong. It stays on the run')

export const AmendmentRequest = z.discriminatedUnion('action', [
  z.strictObject({ action: z.literal('void'), reason, events: EventIds }),
  z.strictObject({
    action: z.literal('correct'),
    reason,
    event: z.string(),
    fields: Fields.describe('The right values, `ts` and `asset` among them'),
    remove: z.array(z.string()).optional().describe('Fields that the event should not have had'),
  }),
  z.strictObject({ action: z.literal('add'), reason, event: Fields.describe('As a device would have sent it, in metric units') }),
  z.strictObject({ action: z.literal('move'), reason, events: EventIds, to_run: Id }),
])
export type AmendmentRequest = z.infer<typeof AmendmentRequest>

type Change = Pick<Amendment, 'removed' | 'added' | 'from_run' | 'to_run'>

/** The closed runs among those that a request would change. */
export function closedRunsIn({ runs }: Core, id: string, request: AmendmentRequest): string[] {
  return [id, ...(request.action === 'move' ? [request.to_run] : [])].filter((touched) => {
    const run = runs.read(touched)
    return run && !isOpen(run)
  })
}

/** Puts a slip right, all or nothing. Returns the ids of the runs that changed. */
export function amendRun(core: Core, id: string, request: AmendmentRequest, by: string): string[] {
  return core.db.transaction(() => {
    const changes = changesOf(core, id, request)
    const note = { action: request.action, reason: request.reason, by, at: Date.now() }
    const assets = new Map(changes.map(([run]) => [run, core.runs.index.summary(run)?.asset]))
    core.runs.amend(changes.map(([run, change]) => ({ run, amendment: { ...note, ...change } })))
    for (const [run, asset] of assets) if (asset !== undefined) clearAlarmsLeftBehind(core, run, asset)
    return changes.map(([run]) => run)
  })
}

/** A review looks only at the asset that the run is on now. */
function clearAlarmsLeftBehind({ runs, alarms }: Core, run: string, asset: string): void {
  if (runs.index.summary(run)?.asset === asset) return
  for (const alarm of alarms.activeOn(asset)) if (alarm.run === run && !alarm.rule.startsWith('vessel.')) alarms.clear(alarm, Date.now())
}

function changesOf(core: Core, id: string, request: AmendmentRequest): [string, Change][] {
  const facts = core.runs.evidence.facts(id)
  if (!facts) throw new Refusal('not_found', `There is no run "${id}"`)
  const standing = new Map(standingEvents(facts.events, facts.amendments).map((event) => [eventId(event), event]))
  function pick(path: string, wanted: string): AssetEvent {
    const event = standing.get(wanted)
    if (!event) throw invalid(path, `is not an event that stands in run ${id}: it is unknown, or has been amended already`)
    return event
  }
  function fresh(path: string, fields: Record<string, unknown>): AssetEvent {
    const event = readEvent(core, path, id, fields)
    if (standing.has(eventId(event))) throw invalid(path, 'changes nothing: the run already has this event')
    return event
  }

  if (request.action === 'add') return [[id, { removed: [], added: [fresh('event', { asset: facts.asset.id, ...request.event })] }]]
  if (request.action === 'correct') {
    const wrong = pick('event', request.event)
    const absent = request.remove?.find((name) => !Object.hasOwn(wrong, name))
    if (absent !== undefined) throw invalid('remove', `the event has no ${absent}`)
    const kept = Object.entries(wrong).filter(([name]) => !request.remove?.includes(name))
    return [[id, { removed: [wrong], added: [fresh('fields', { ...Object.fromEntries(kept), ...request.fields })] }]]
  }
  const removed = [...new Set(request.events.map((wanted, index) => pick(`events[${index}]`, wanted)))]
  if (request.action === 'void') return [[id, { removed, added: [] }]]
  const { to_run } = request
  if (to_run === id) throw invalid('to_run', 'must be another run')
  return [
    [id, { removed, added: [], to_run }],
    [to_run, { removed: [], added: removed.map((event) => ({ ...event, run: to_run })), from_run: id }],
  ]
}

/** Stricter than ingest: a person is there to be told of a misspelt field. */
function readEvent({ yard }: Core, path: string, run: string, given: Record<string, unknown>): AssetEvent {
  const { asset, ...fields } = withoutNulls(given) as Record<string, unknown>
  if ((fields.run ?? run) !== run) throw invalid(`${path}.run`, 'cannot be set here: move the event instead')
  const registered = typeof asset === 'string' ? yard.assets.get(asset) : undefined
  if (!registered || !PROCESS_OF[registered.kind])
    throw invalid(`${path}.asset`, 'must be a registered moulder, lamination zone or welding station')
  const parsed = RunEvent.safeParse({ ...fields, run, ts: readTime(`${path}.ts`, fields.ts, yard.timezone) })
  const strays = Object.keys(fields).filter((name) => !Object.hasOwn(parsed.data ?? {}, name))
  const reading = (parsed.success || fields.type === undefined) && strays.find((name) => (QUANTITY_NAMES as string[]).includes(name))
  if (reading) throw invalid(`${path}.${reading}`, 'is a reading, and readings can never be amended')
  const problems = parsed.success
    ? strays.map((name) => ({ path: name, message: `is not a field of ${parsed.data.type}` }))
    : problemsOf(parsed.error)
  if (parsed.success && problems.length === 0) return { ...parsed.data, asset: registered.id }
  throw new Refusal(
    'invalid',
    problems.map((problem) => ({ ...problem, path: `${path}.${problem.path}` })),
  )
}

function readTime(path: string, value: unknown, timezone: string): number {
  if (value === undefined) throw invalid(path, 'is required')
  try {
    return parseTimestamp(value, timezone, Date.now())
  } catch (error) {
    throw invalid(path, reasonOf(error))
  }
}
