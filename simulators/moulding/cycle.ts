import { round } from '../../rules/numbers.ts'
import { MOULDING_PHASES, type MouldingPhaseName } from '../../rules/schemas/moulding-recipe.ts'
import type { Random } from '../random.ts'
import { type MouldingFault, ONSET_S, type Upset } from './faults.ts'
import { atEachPoint, type Machine } from './machines.ts'
import { afterOneSecond, atRest, type Heat } from './thermal.ts'

/** One cycle as it really goes, which is never quite as the machine is set. */
export interface Cycle extends Machine {
  shop_c: number
  upset?: MouldingFault['upset']
}

/** The true state at one second of a cycle, before any instrument has measured it. */
export interface Moment {
  phase: MouldingPhaseName
  cycle_s: number
  phase_s: number
  oven_c: number
  heat: Heat
  upset: Upset
}

const SHOP_C = 28

/** The door lets heat out as the mould goes in, and the burner wins it back. */
const DOOR_DIP_C = 35
const DOOR_RECOVERY_S = 60

export const nominalCycle = (machine: Machine): Cycle => ({ ...machine, shop_c: SHOP_C })

/** The scatter of a well-run shop, and a fault on top of it. */
export function actualCycle(machine: Machine, fault: MouldingFault, random: Random): Cycle {
  const durations_s = { ...machine.durations_s }
  for (const phase of MOULDING_PHASES) durations_s[phase] += Math.round(random.jitter(6)) + (fault.extra_s?.[phase] ?? 0)
  return {
    ...machine,
    durations_s,
    powder_kg: round(machine.powder_kg * ((fault.charge ?? 1) + random.jitter(0.004)), 2),
    oven_c: machine.oven_c + random.jitter(1),
    exposure: atEachPoint((point) => machine.exposure[point] * (1 + random.jitter(0.005))),
    shop_c: SHOP_C + random.jitter(1),
    upset: fault.upset,
  }
}

export const lengthOf = ({ durations_s }: Machine): number => durations_s.sintering + durations_s.after_sintering + durations_s.cooling

/** Every second of the cycle, up to but not including its end. */
export function* moments(cycle: Cycle): Generator<Moment> {
  const polymer_kg_m2 = cycle.powder_kg / cycle.mould_area_m2
  let heat = atRest(cycle.shop_c)
  let cycle_s = 0
  for (const phase of MOULDING_PHASES) {
    const inOven = phase === 'sintering'
    for (let phase_s = 0; phase_s < cycle.durations_s[phase]; phase_s++, cycle_s++) {
      const upset = cycle.upset && cycle_s >= ONSET_S ? cycle.upset(cycle_s - ONSET_S) : {}
      const oven_c = cycle.oven_c - DOOR_DIP_C * Math.exp(-cycle_s / DOOR_RECOVERY_S) + (upset.oven_offset_c ?? 0)
      yield { phase, cycle_s, phase_s, oven_c, heat, upset }
      const exposure = atEachPoint((point) => cycle.exposure[point] * (inOven ? (upset.exposure?.[point] ?? 1) : 1))
      heat = afterOneSecond(heat, { phase, gas_c: inOven ? oven_c : cycle.shop_c, exposure, polymer_kg_m2 })
    }
  }
}
