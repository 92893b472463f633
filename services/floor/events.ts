import type { JsonObject } from '../../ingest/json.ts'
import { readEvent } from '../../ingest/native/events.ts'
import { isOpen, type Run } from '../../rules/run.ts'
import type { AssetEvent, EventOf } from '../../rules/schemas/event.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Process } from '../../rules/schemas/recipe.ts'
import { iso, SECOND_MS } from '../../rules/time.ts'
import { eventsOf } from '../../rules/timeline.ts'
import type { Core } from '../core.ts'
import { assetOf, decodeEntry } from './entry.ts'
import { nextPhase, phasesLeft, shotsIn } from './progress.ts'

/** How far a device's clock may run ahead of ours, and an entry still be timed just after the device's event. */
const CLOCK_SKEW_MS = 5 * SECOND_MS

const ONLY_IN: Partial<Record<AssetEvent['type'], Process>> = {
  'powder.weighed': 'rotomoulding',
  'resin.mixed': 'lamination',
  'ply.laid': 'lamination',
}

/** Now, and strictly after the event before: two like weighings at one instant would count as one. */
export function nowAfter(previous: number): number {
  const now = Date.now()
  return previous >= now && previous - now < CLOCK_SKEW_MS ? previous + 1 : now
}

const lastEventAt = (run: Run): number => run.events.at(-1)?.ts ?? run.started_at

/** Records one event of an open run, or says why it makes no sense now. */
export function recordEvent(core: Core, asset: string, fields: JsonObject, actor: string): AssetEvent {
  const read = (ts: unknown) => decodeEntry(core, readEvent, assetOf(core, asset), { ...fields, ts })
  const { run: id, type } = read(fields.ts ?? Date.now()).events[0] as AssetEvent
  if (type === 'run.started') throw new Refusal('invalid', [{ path: 'type', message: 'a run starts from a job: queue one, and start it' }])
  const run = core.runs.read(id)
  if (!run) throw new Refusal('invalid', [{ path: 'run', message: `there is no run "${id}"` }])
  const decoded = read(fields.ts ?? nowAfter(lastEventAt(run)))
  const event = decoded.events[0] as AssetEvent
  if (core.ledger.contains('event', id, event)) return event
  const cause = againstRun(run, event) ?? againstStep(run, event) ?? againstTime(run, event)
  if (cause) throw new Refusal('conflict', cause)
  core.intake.commit([{ decoded, actor, received_at: Date.now() }])
  return event
}

function againstRun(run: Run, { asset, type }: AssetEvent): string | undefined {
  if (run.asset.id !== asset) return `Run ${run.id} is on ${run.asset.id}, not on ${asset}`
  if (!isOpen(run)) return `Run ${run.id} is closed. QA can amend it`
  if ((ONLY_IN[type] ?? run.process) !== run.process) return `Run ${run.id} is ${run.process}, which has no ${type}`
  return run.start || type === 'run.aborted' ? undefined : `Run ${run.id} has no start. Amend it, or abort it`
}

function againstWeighing(run: Run, { shot: named }: EventOf<'powder.weighed'>): string | undefined {
  const shots = shotsIn(run)
  if (named !== undefined && named > shots.length) return `Run ${run.id} has no shot ${named}`
  const ahead = shots.filter(({ shot, begun }) => !begun && shot === (named ?? shot))
  const past = shots.length > 1 && named !== undefined ? `Shot ${named} of run ${run.id} has begun` : `Run ${run.id} is past charging`
  return ahead.length > 0 ? undefined : `${past}. A weighing that was missed is added as an amendment`
}

function againstStep(run: Run, event: AssetEvent): string | undefined {
  const [next, left] = [nextPhase(run), phasesLeft(run)]
  if (event.type === 'run.ended' && next) return `Run ${run.id} has not reached ${next}. Start that phase, or abort the run`
  if (event.type === 'powder.weighed') return againstWeighing(run, event)
  if (event.type === 'ply.laid' && eventsOf(run.events, 'ply.laid').some(({ ply }) => String(ply) === String(event.ply)))
    return `Ply ${event.ply} of run ${run.id} is already recorded`
  if (event.type !== 'phase.started' || event.phase === next) return undefined
  if (left.slice(0, next === undefined ? undefined : left.indexOf(next)).includes(event.phase)) return undefined
  if (run.phases.some(({ phase }) => phase === event.phase)) return `Phase ${event.phase} of run ${run.id} has already started`
  // With no recipe, nothing says that this cycle has an after-sintering.
  if (!run.recipe && next === 'after_sintering' && left.includes(event.phase)) return undefined
  return next ? `The next phase of run ${run.id} is ${next}, not ${event.phase}` : `Run ${run.id} has no further phase`
}

function againstTime(run: Run, { type, ts }: AssetEvent): string | undefined {
  const [earliest, what] = ONLY_IN[type] ? [run.started_at, 'the start'] : [lastEventAt(run), 'the latest event']
  return ts < earliest ? `${iso(ts)} is before ${what} of run ${run.id}, at ${iso(earliest)}. Check the time and the clocks` : undefined
}
