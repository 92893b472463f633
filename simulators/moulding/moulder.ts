import { round } from '../../rules/numbers.ts'
import { SECOND_MS } from '../../rules/time.ts'
import { type Job, serialIds, type Ticket } from '../job.ts'
import { type Random, seeded } from '../random.ts'
import { event, type Message, reading, type Values } from '../stream.ts'
import { actualCycle, type Cycle, lengthOf, type Moment, moments } from './cycle.ts'
import { FAULTS, type FaultName } from './faults.ts'
import { lotsOf, type Machine, POINTS, type Stage } from './machines.ts'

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
const CYCLES_A_SHIFT = 8
/** A later shot is weighed out this long before it goes in. */
const WEIGHED_AHEAD_S = 120
/** Full scale of a MAX31855 converter, which is what it shows for a broken thermocouple. */
const OPEN_CIRCUIT_C = 2047.75

/** What one moulder's controller publishes, cycle after cycle. */
export function* moulding(moulder: Moulder): Generator<Message> {
  let start = moulder.start
  for (let index = 0; index < moulder.cycles; index++) {
    const { cycle, random } = nthCycle(moulder, index)
    const ticket = {
      ...serialIds(moulder.asset, start),
      lots: lotsOf(moulder.machine).map(({ id }) => id),
      mould: `SIM-MOULD-${moulder.asset}`,
    }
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
  return { cycle: actualCycle(machine, FAULTS[faults[index % faults.length] ?? 'none'], random, index % CYCLES_A_SHIFT === 0), random }
}

function* run(job: Omit<Job<FaultName>, 'fault'> & { interval_s: number }, cycle: Cycle, random: Random): Generator<Message> {
  const { asset, start, ticket, interval_s } = job
  const { run } = ticket
  yield event(asset, start, { type: 'run.started', ...ticket, recipe: cycle.recipe.id })
  const shots = cycle.stages.filter(({ shot }) => shot)
  const weighing = (ts: number, stage: Stage): Message[] =>
    stage.shot
      ? [event(asset, ts, { type: 'powder.weighed', run, powder_kg: stage.shot.powder_kg, lot: ticket.lots[shots.indexOf(stage)] })]
      : []
  for (const moment of moments(cycle)) {
    const { stage, stage_s, cycle_s } = moment
    const ts = start + cycle_s * SECOND_MS
    const next = cycle.stages[cycle.stages.indexOf(stage) + 1]
    if (cycle_s === 0) yield* weighing(ts, stage)
    if (next && stage_s === stage.seconds - WEIGHED_AHEAD_S) yield* weighing(ts, next)
    if (stage_s === 0) yield event(asset, ts, { type: 'phase.started', run, phase: stage.name })
    if (cycle_s % interval_s !== 0) continue
    for (const [sensor, values] of measure(moment, cycle, interval_s, random)) yield reading(asset, ts, sensor, values)
  }
  yield event(asset, start + lengthOf(cycle) * SECOND_MS, { type: 'run.ended', run })
}

function* measure(moment: Moment, cycle: Cycle, interval_s: number, random: Random): Generator<[string, Values]> {
  const { stage, cycle_s, heat, oven_c, upset, pace } = moment
  const { motion, dropout, glitch_s = Number.NaN } = cycle
  const thermocouple = (true_c: number): number => round(true_c + random.jitter(0.6), 1)
  // The probes on the mould share one radio. The oven's and the drive's are wired.
  if (!dropout || cycle_s < dropout.from || cycle_s >= dropout.to) {
    for (const point of POINTS) {
      const probe = upset.probes?.[point]
      if (probe === 'silent') continue
      const garbled = point === 'bow' && cycle_s >= glitch_s && cycle_s < glitch_s + interval_s
      const read_c = garbled ? 0 : thermocouple(heat.walls[point].mould_c + (upset.probe_offset_c?.[point] ?? 0))
      yield [point, { mould_temp_c: probe === 'open_circuit' ? OPEN_CIRCUIT_C : read_c }]
    }
    yield ['air', { internal_air_temp_c: thermocouple(heat.air_c) }]
  }
  if (stage.place === 'oven') yield ['oven', { oven_temp_c: thermocouple(oven_c) }]
  yield ['drive', Object.fromEntries(Object.entries(motion).map(([name, set]) => [name, round(set * pace * (1 + random.jitter(0.015)))]))]
}
