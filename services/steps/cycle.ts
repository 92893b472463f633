import { temperature } from '../../rules/catalogue/moulding/temperature.ts'
import { plcNoGo, plcUnmapped } from '../../rules/catalogue/standing/plc.ts'
import { sensorSilent } from '../../rules/catalogue/standing/sensor.ts'
import { LATE_AFTER_MS } from '../../rules/reading.ts'
import { isOpen, type Run, recipeOf } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Binding } from '../../rules/schemas/binding.ts'
import { type AssetEvent, RunEvent } from '../../rules/schemas/event.ts'
import { PROCESS_OF } from '../../rules/schemas/recipe.ts'
import { stepKey } from '../../rules/schemas/steps.ts'
import { follow, type Move, meaningOf, type TagState } from '../../rules/steps.ts'
import { HOUR_MS, MINUTE_MS } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { checkJob, closeJob, type JobRecord, nextJob, requestOf } from '../floor/jobs.ts'
import { newRunId } from '../floor/start-job.ts'
import { joinLoads } from './loads.ts'
import { readState, writeState } from './states.ts'

/** How far the PLC's clock may be behind ours. A job queued later than that after a start was not meant for that cycle. */
const CLOCK_SKEW_MS = MINUTE_MS
/** A run that was started from the form longer ago than this has been forgotten. */
const JOIN_WITHIN_MS = 12 * HOUR_MS

export type Followed = TagState & { run?: string | undefined }

/** One change of a tag, as it is carried out. */
interface Turn {
  core: Core
  asset: Asset
  binding: string
  ts: number
  actor: string
  run: string | undefined
  events: AssetEvent[]
}

function record(turn: Turn, fields: object): void {
  const given = Object.entries({ ...fields, run: turn.run, ts: turn.ts }).filter(([, value]) => value !== undefined)
  const event = { ...RunEvent.parse(Object.fromEntries(given)), asset: turn.asset.id }
  turn.core.runs.record([{ event, actor: turn.actor }])
  turn.events.push(event)
}

/** The run that a supervisor started from the form, and that waits for the machine. */
function waitingRun({ core: { runs }, asset, ts }: Turn): Run | undefined {
  if (asset.kind === 'lamination_zone') return undefined
  const open = runs.index.list({ asset: asset.id, open: true, limit: 1 }).items[0]
  const run = open && runs.read(open.id)
  const recent = run && run.started_at <= ts + CLOCK_SKEW_MS && ts - run.started_at <= JOIN_WITHIN_MS
  return recent && run.start && run.phases.length === 0 ? run : undefined
}

function startJob(turn: Turn, run: string, job: JobRecord, doubt: string | undefined): void {
  const { core, asset, ts, actor } = turn
  // Many controllers wake with the cycle. If a sensor stays silent, the run's own watch says so.
  // It also judges the mould's temperature, when heating begins: a mould that is hot at charging may have cooled by then.
  const against = checkJob(core, job).reasons.filter(
    ({ rule, status }) => rule !== sensorSilent.id && !(rule === temperature.id && status === 'fail'),
  )
  const { powder_kg, ...fields } = requestOf(job)
  record(turn, { ...fields, type: 'run.started', doubt })
  if (powder_kg !== undefined) record(turn, { type: 'powder.weighed', powder_kg })
  const override = against.length > 0 ? { reason: 'The PLC started the cycle, and cannot be stopped from here', against } : undefined
  closeJob(core, job.id, { action: 'started', run, override }, actor)
  if (!override) return
  const message = `The PLC started ${job.vessel} against a no-go: ${against.map((reason) => reason.message).join('. ')}`
  core.alarms.raise({ rule: plcNoGo, asset: asset.id, run, causes: ['no_go'], at: ts, message, late: Date.now() - ts > LATE_AFTER_MS })
}

function start(turn: Turn, { with_job, doubt }: Extract<Move, { do: 'start' }>): void {
  const waiting = waitingRun(turn)
  turn.run = waiting?.id ?? newRunId(turn.core, turn.asset.id, turn.ts)
  if (waiting) {
    if (doubt) record(turn, { type: 'phase.started', phase: 'unknown step', doubt })
    return
  }
  const job = with_job ? nextJob(turn.core, turn.asset.id) : undefined
  if (job && Date.parse(job.queued.at) <= turn.ts + CLOCK_SKEW_MS) startJob(turn, turn.run, job, doubt)
  else record(turn, { type: 'run.started', doubt })
}

function carryOut(turn: Turn, move: Move): void {
  const { core, asset, binding, ts } = turn
  if (move.do === 'start') {
    start(turn, move)
    return
  }
  // Once a person has closed the run, the rest of its cycle adds nothing.
  const run = turn.run === undefined ? undefined : core.runs.read(turn.run)
  const open = run && isOpen(run) ? run : undefined
  if (move.do === 'phase') {
    if (open) record(turn, { type: 'phase.started', phase: move.phase })
  } else if (move.do === 'unmapped') {
    const message = `The PLC sent the step "${move.value}", which is not in the map of ${binding}`
    core.alarms.raise({ rule: plcUnmapped, asset: asset.id, run: null, causes: [binding], at: ts, message })
    if (open && !open.phases.some(({ doubt }) => doubt)) record(turn, { type: 'phase.started', phase: 'unknown step', doubt: message })
  } else {
    if (open) record(turn, { type: move.do === 'end' ? 'run.ended' : 'run.aborted', reason: move.reason, doubt: move.doubt })
    if (run) core.alarms.clear({ rule: plcNoGo.id, asset: asset.id, run: run.id }, ts)
    turn.run = undefined
  }
}

export function takeStep(core: Core, binding: Binding, { ts, value }: { ts: number; value: number | string }, actor: string): AssetEvent[] {
  const asset = core.yard.assets.get(binding.asset)
  if (!binding.steps || !asset || !PROCESS_OF[asset.kind]) return []
  const key = stepKey(value)
  const meant = meaningOf(binding.steps, key)
  // Only a moulder is charged. Elsewhere it is the wait before the work.
  const step = meant === 'charging' && asset.kind !== 'moulder' ? 'idle' : meant
  const before = readState<Followed>(core.db, binding, 'step')
  // Only a change of step needs the recipe, and a PLC may repeat its step many times a second.
  const run = before?.run === undefined || step === before.step ? undefined : core.runs.read(before.run)
  const next = follow(before, { ts, key, step }, run && recipeOf(run, 'rotomoulding'))
  if (!next) return []
  const turn: Turn = { core, asset, binding: binding.id, ts, actor, run: before?.run, events: [] }
  for (const move of next.moves) carryOut(turn, move)
  if (before?.step === null && step !== null)
    core.alarms.clear({ rule: plcUnmapped.id, asset: asset.id, run: null }, ts, (cause) => cause === binding.id)
  writeState(core.db, binding, 'step', { ...next.state, run: turn.run })
  return next.moves.length > 0 ? [...turn.events, ...joinLoads(core, asset.id)] : []
}
