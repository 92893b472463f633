import { round, sum } from '../../rules/numbers.ts'
import type { Window } from '../../rules/reading.ts'
import type { Random } from '../random.ts'
import { type MouldingFault, ONSET_S, type Upset } from './faults.ts'
import { atEachPoint, type Machine, type Stage } from './machines.ts'
import { afterOneSecond, charged, type Heat, withShot } from './thermal.ts'

/** One cycle as it really goes, which is never quite as the machine is set. */
export interface Cycle extends Machine, Pick<MouldingFault, 'upset' | 'cooling'> {
  shop_c: number
  start_c: number
  /** The door lets heat out as the mould goes in, and the burner wins it back. */
  door_dip_c: number
  /** How long the cooled mould stands until the operator gets to it. */
  wait_s: number
  /** The seconds of the cycle in which the probes' radio is not heard. */
  dropout?: Window
  /** The first reading from this second on is garbled. */
  glitch_s?: number
}

/** The true state at one second of a cycle, before any instrument has measured it. */
export interface Moment {
  stage: Stage
  cycle_s: number
  stage_s: number
  oven_c: number
  heat: Heat
  upset: Upset
  /** The drive's speed as a share of its setting: negative in reverse, and 0 at rest. */
  pace: number
}

const SHOP_C = 28
/** A mould that has just given up a hull. */
const WARM_C = 48
const DOOR_DIP_C = 35
const DOOR_RECOVERY_S = 60
const SPIN_UP_S = 2
const REVERSAL_S = 4
export const INDEXING_S = 15
/** The share of cycles in which each happens. */
const CHANCE = { wait: 0.35, dropout: 0.3, glitch: 0.15 }

export const nominalCycle = (machine: Machine, start_c = SHOP_C): Cycle => ({
  ...machine,
  shop_c: SHOP_C,
  start_c,
  door_dip_c: DOOR_DIP_C,
  wait_s: 0,
})

/** The scatter of a well-run shop, and a fault on top of it. The first cycle of a shift starts from a cold mould. */
export function actualCycle(machine: Machine, fault: MouldingFault, random: Random, isFirst: boolean): Cycle {
  const between = (low: number, high: number): number => Math.round(low + (high - low) * random.uniform())
  const happens = (chance: number): boolean => random.uniform() < chance
  const lastInOven = machine.stages.findLast(({ place }) => place === 'oven')
  const stages = machine.stages.map((stage) => {
    const extra_s = stage === lastInOven ? fault.extra_s?.oven : stage === machine.stages.at(-1) ? fault.extra_s?.last : 0
    const shot = stage.shot && { ...stage.shot, powder_kg: round(stage.shot.powder_kg * ((fault.charge ?? 1) + random.jitter(0.004)), 2) }
    return { ...stage, shot, seconds: stage.seconds + Math.round(random.jitter(4)) + (extra_s ?? 0) }
  })
  const shop_c = SHOP_C + random.jitter(3)
  const [warm_c, wait_s, glitch_s] = [WARM_C + random.jitter(10), between(60, 480), between(120, 1200)]
  // A fault is easier to read without a dropout on top of it, so that comes earlier in the cycle.
  const from = between(60, fault.upset ? ONSET_S - 150 : 1200)
  const dropout = { from, to: from + between(20, 75) }
  return {
    ...machine,
    stages,
    oven_c: machine.oven_c + random.jitter(1),
    exposure: atEachPoint((point) => machine.exposure[point] * (1 + random.jitter(0.005))),
    shop_c,
    start_c: fault.start_c ?? (isFirst ? shop_c : warm_c),
    door_dip_c: DOOR_DIP_C + random.jitter(12),
    wait_s: happens(CHANCE.wait) && !fault.extra_s?.last ? wait_s : 0,
    dropout: happens(CHANCE.dropout) ? dropout : undefined,
    glitch_s: happens(CHANCE.glitch) ? glitch_s : undefined,
    upset: fault.upset,
    cooling: fault.cooling,
  }
}

export const lengthOf = ({ stages, wait_s }: Cycle): number => sum(stages.map(({ seconds }) => seconds)) + wait_s

function paceOf({ reverses_s }: Cycle, cycle_s: number, isIndexing: boolean): number {
  const running = 1 - Math.exp(-cycle_s / SPIN_UP_S)
  if (reverses_s === undefined) return running
  const turn = Math.floor(cycle_s / reverses_s)
  if (isIndexing || (turn > 0 && cycle_s % reverses_s < REVERSAL_S)) return 0
  return turn % 2 === 0 ? running : -running
}

/** Every second of the cycle, up to but not including its end. The wait for the operator is part of the last stage. */
export function* moments(cycle: Cycle): Generator<Moment> {
  let heat = charged(cycle.start_c, cycle.shop_c)
  let polymer_kg = 0
  let cycle_s = 0
  for (const [index, stage] of cycle.stages.entries()) {
    const added_kg = stage.shot?.powder_kg ?? 0
    polymer_kg += added_kg
    heat = withShot(heat, added_kg / polymer_kg, cycle.shop_c)
    const isLast = index === cycle.stages.length - 1
    const inOven = stage.place === 'oven'
    const hasMoved = index > 0 && stage.place !== 'mist' && stage.place !== cycle.stages[index - 1]?.place
    for (let stage_s = 0; stage_s < stage.seconds + (isLast ? cycle.wait_s : 0); stage_s++, cycle_s++) {
      const upset = cycle.upset && cycle_s >= ONSET_S ? cycle.upset(cycle_s - ONSET_S) : {}
      const oven_c = cycle.oven_c - cycle.door_dip_c * Math.exp(-cycle_s / DOOR_RECOVERY_S) + (upset.oven_offset_c ?? 0)
      const waits = stage_s >= stage.seconds
      const pace = waits ? 0 : paceOf(cycle, cycle_s, hasMoved && stage_s < INDEXING_S) * (upset.pace ?? 1)
      yield { stage, cycle_s, stage_s, oven_c, heat, upset, pace }
      const exposure = atEachPoint(
        (point) => cycle.exposure[point] * ((inOven ? upset.exposure?.[point] : isLast ? cycle.cooling : 1) ?? 1),
      )
      const around = { place: waits ? ('still' as const) : stage.place, gas_c: inOven ? oven_c : cycle.shop_c }
      heat = afterOneSecond(heat, { ...around, exposure, polymer_kg_m2: polymer_kg / cycle.mould_area_m2 })
    }
  }
}
