import { TIME_TOLERANCE_S } from '../../rules/catalogue/moulding/cycle.ts'
import { simplified } from '../../rules/draft/moulding/fit.ts'
import { mean, sum } from '../../rules/numbers.ts'
import type { MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import type { MeasuringPoint, MouldingPhase } from '../../rules/schemas/moulding-stage.ts'
import { APPROVAL } from '../job.ts'
import { INDEXING_S, type Moment, moments, nominalCycle } from './cycle.ts'
import { type Machine, POINTS } from './machines.ts'

const START_C: [number, number] = [22, 60]
const CLASS_BAND_C = 5
const PEAK_AIR_WINDOW_C = 10
const MAX_DROPOUT_S = 120
const GRID_S = 5

type Probe = Omit<MeasuringPoint, 'curve'> & { read(moment: Moment): number }

const PROBES: Probe[] = [
  ...POINTS.map((sensor): Probe => ({ sensor, quantity: 'mould_temp_c', read: ({ heat }) => heat.walls[sensor].mould_c })),
  { sensor: 'air', quantity: 'internal_air_temp_c', advisory: true, read: ({ heat }) => heat.air_c },
]

/** The last stage may run on, and is approved a minute short. Any other has its curves to the latest that it may end. */
function phaseOf(machine: Machine, index: number): MouldingPhase {
  const { name, counts_as, seconds = 0 } = machine.stages[index] ?? { name: '' }
  const isLast = index === machine.stages.length - 1
  const end_s = seconds + (isLast ? -TIME_TOLERANCE_S : TIME_TOLERANCE_S)
  const stages = machine.stages.slice(0, index + 1).map((stage, at) => (at === index ? { ...stage, seconds: end_s + 1 } : stage))
  const trials = START_C.map((start_c) =>
    [...moments(nominalCycle({ ...machine, stages }, start_c))].filter(
      ({ stage, stage_s }) => stage.name === name && stage_s % GRID_S === 0,
    ),
  )
  const times = trials[0]?.map(({ stage_s }) => stage_s) ?? []
  // The air inside lingers where the polymer melts and freezes, so it is only steady enough to warn on once the powder has all melted.
  const probes = PROBES.filter(({ advisory }) => !advisory || machine.stages[index]?.place === 'still')
  return {
    name,
    counts_as,
    ...(isLast ? { duration_s: end_s, at_least: true } : { duration_s: seconds }),
    ...machine.motion,
    temperatures: probes.map(({ read, ...point }) => {
      const [curve = [], warm_curve] = simplified(
        times,
        trials.map((trial) => trial.map(read)),
        CLASS_BAND_C,
      )
      return { ...point, curve, warm_curve }
    }),
  }
}

/** The recipe that a yard would have approved after faultless trials on this machine, from a cold mould and a warm one. */
export function approvedRecipe(machine: Machine): MouldingRecipe {
  const peaks_c = START_C.map((start_c) => Math.max(...[...moments(nominalCycle(machine, start_c))].map(({ heat }) => heat.air_c)))
  const peak_c = Math.round(mean(peaks_c))
  const shots = machine.stages.flatMap(({ name, shot }) =>
    shot ? { phase: name, powder_kg: shot.powder_kg, material: shot.lot.type ?? shot.lot.grade } : [],
  )
  return {
    ...machine.recipe,
    process: 'rotomoulding',
    approval: APPROVAL,
    powder_kg: sum(shots.map(({ powder_kg }) => powder_kg)),
    ...(shots.length > 1 && { shots }),
    start_c: START_C,
    max_dropout_s: MAX_DROPOUT_S,
    ...(machine.reverses_s !== undefined && { limits: { 'roto.rotation': { longest_rest_s: 2 * INDEXING_S } } }),
    peak_air_c: [peak_c - PEAK_AIR_WINDOW_C, peak_c + PEAK_AIR_WINDOW_C],
    phases: machine.stages.map((_, index) => phaseOf(machine, index)),
  }
}
