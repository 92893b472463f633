import { round } from '../../rules/numbers.ts'
import { SECOND_MS } from '../../rules/time.ts'
import { type Job, serialIds, type Ticket } from '../job.ts'
import { POWDER_LOT } from '../lots.ts'
import { type Random, seeded } from '../random.ts'
import { event, type Message, reading, type Values } from '../stream.ts'
import { actualCycle, type Cycle, lengthOf, type Moment, moments } from './cycle.ts'
import { FAULTS, type FaultName } from './faults.ts'
import { type Machine, type Motion, POINTS } from './machines.ts'

export interface Moulder {
  asset: string
  machine: Machine
  seed: string
  /** When the first cycle starts, in epoch milliseconds. */
  start: number
  interval_s: number
  /** Taken in turn, one for each cycle, and then from the top again. */
  faults: FaultName[]
  /** Infinity for a moulder that never stops. */
  cycles: number
  /** Replaces the ids that a cycle would make up. */
  ticket?(index: number): Ticket
}

/** Demoulding one hull and charging the mould for the next. */
const CHANGEOVER_S = 120
const SPIN_UP_S = 2
/** Full scale of a MAX31855 converter, which is what it shows for a broken thermocouple. */
const OPEN_CIRCUIT_C = 2047.75

/** What one moulder's controller publishes, cycle after cycle. */
export function* moulding(moulder: Moulder): Generator<Message> {
  let start = moulder.start
  for (let index = 0; index < moulder.cycles; index++) {
    const { cycle, random } = nthCycle(moulder, index)
    const ticket = { ...serialIds(moulder.asset, start), lots: [POWDER_LOT.id], mould: `SIM-MOULD-${moulder.asset}` }
    yield* run({ ...moulder, start, ticket: { ...ticket, ...moulder.ticket?.(index) } }, cycle, random)
    start += (lengthOf(cycle) + CHANGEOVER_S) * SECOND_MS
  }
}

/** Milliseconds from the first cycle's start to the last one's end. */
export function spanOf(moulder: Omit<Moulder, 'start'>): number {
  let span_s = -CHANGEOVER_S
  for (let index = 0; index < moulder.cycles; index++) span_s += lengthOf(nthCycle(moulder, index).cycle) + CHANGEOVER_S
  return span_s * SECOND_MS
}

function nthCycle({ asset, machine, seed, faults }: Omit<Moulder, 'start'>, index: number): { cycle: Cycle; random: Random } {
  const random = seeded(seed, asset, index)
  return { cycle: actualCycle(machine, FAULTS[faults[index % faults.length] ?? 'none'], random), random }
}

function* run(job: Omit<Job<FaultName>, 'fault'> & { interval_s: number }, cycle: Cycle, random: Random): Generator<Message> {
  const { asset, start, ticket, interval_s } = job
  const { run } = ticket
  yield event(asset, start, { type: 'run.started', ...ticket, recipe: cycle.recipe.id })
  yield event(asset, start, { type: 'powder.weighed', run, powder_kg: cycle.powder_kg, lot: ticket.lots[0] })
  for (const moment of moments(cycle)) {
    const ts = start + moment.cycle_s * SECOND_MS
    if (moment.phase_s === 0) yield event(asset, ts, { type: 'phase.started', run, phase: moment.phase })
    if (moment.cycle_s % interval_s !== 0) continue
    for (const [sensor, values] of measure(moment, cycle.motion, random)) yield reading(asset, ts, sensor, values)
  }
  yield event(asset, start + lengthOf(cycle) * SECOND_MS, { type: 'run.ended', run })
}

function* measure({ phase, cycle_s, heat, oven_c, upset }: Moment, motion: Motion, random: Random): Generator<[string, Values]> {
  const thermocouple = (true_c: number): number => round(true_c + random.jitter(0.6), 1)
  for (const point of POINTS) {
    const probe = upset.probes?.[point]
    if (probe === 'silent') continue
    yield [point, { mould_temp_c: probe === 'open_circuit' ? OPEN_CIRCUIT_C : thermocouple(heat.walls[point].mould_c) }]
  }
  yield ['air', { internal_air_temp_c: thermocouple(heat.air_c) }]
  if (phase === 'sintering') yield ['oven', { oven_temp_c: thermocouple(oven_c) }]
  const pace = upset.stalled ? 0 : 1 - Math.exp(-cycle_s / SPIN_UP_S)
  yield ['drive', Object.fromEntries(Object.entries(motion).map(([name, set]) => [name, round(set * pace * (1 + random.jitter(0.015)))]))]
}
