import type { Curve } from '../../rules/curve.ts'
import { round } from '../../rules/numbers.ts'
import { MOULDING_PHASES, type MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import { simplify } from '../../rules/simplify.ts'
import { APPROVAL } from '../job.ts'
import { type Moment, moments, nominalCycle } from './cycle.ts'
import { type Machine, POINTS, type Point } from './machines.ts'

const CURVE_TOLERANCE_C = 0.75
const PEAK_AIR_WINDOW_C = 10

/** The recipe that a yard would have approved after a faultless trial cycle on this machine. */
export function approvedRecipe(machine: Machine): MouldingRecipe {
  const trial = [...moments(nominalCycle(machine))]
  const peak_c = Math.round(Math.max(...trial.map(({ heat }) => heat.air_c)))
  return {
    ...machine.recipe,
    process: 'rotomoulding',
    approval: APPROVAL,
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
