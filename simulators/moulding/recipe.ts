import type { Curve } from '../../rules/curve.ts'
import { round } from '../../rules/numbers.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import { MOULDING_PHASES, type MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import { simplify } from '../../rules/simplify.ts'
import { type Moment, moments, nominalCycle } from './cycle.ts'
import { type Machine, POINTS, type Point } from './machines.ts'

/** Fixed, so that applying the simulated yard again changes nothing. No cycle before this day can conform. */
export const APPROVED_ON = '2024-01-01'

const CURVE_TOLERANCE_C = 0.75
const PEAK_AIR_WINDOW_C = 10

export const POWDER_LOT: Lot = {
  id: 'SIM-PE-1',
  material: 'pe_powder',
  grade: 'MDPE',
  supplier: 'Simulated supplier',
  certificate: 'SIM-CERT-1',
  received: APPROVED_ON,
  recycled: false,
  sample: { id: 'SIM-SAMPLE-1', location: 'Simulated sample cabinet' },
  density_g_cm3: 0.939,
  melt_index_g_10min: 3.2,
  stated_melt_index_g_10min: 3,
}

/** The recipe that a yard would have approved after a faultless trial cycle on this machine. */
export function approvedRecipe(machine: Machine): MouldingRecipe {
  const trial = [...moments(nominalCycle(machine))]
  const peak_c = Math.round(Math.max(...trial.map(({ heat }) => heat.air_c)))
  return {
    ...machine.recipe,
    process: 'rotomoulding',
    approval: { reference: 'Simulated approval', date: APPROVED_ON },
    powder_kg: machine.powder_kg,
    peak_air_c: [peak_c - PEAK_AIR_WINDOW_C, peak_c + PEAK_AIR_WINDOW_C],
    phases: MOULDING_PHASES.map((name) => {
      const during = trial.filter(({ phase }) => phase === name)
      return {
        name,
        duration_s: machine.durations_s[name],
        ...machine.motion,
        temperatures: POINTS.map((sensor) => ({ sensor, quantity: 'mould_temp_c', curve: mouldCurve(during, sensor) })),
      }
    }),
  }
}

function mouldCurve(phase: Moment[], point: Point): Curve {
  const trace: Curve = phase.map(({ phase_s, heat }) => [phase_s, heat.walls[point].mould_c])
  return simplify(trace, CURVE_TOLERANCE_C).map(([seconds, mould_c]) => [seconds, round(mould_c, 1)])
}
