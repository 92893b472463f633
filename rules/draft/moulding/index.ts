import { phaseName } from '../../catalogue/moulding/cycle.ts'
import { rotation } from '../../catalogue/moulding/rotation.ts'
import { median } from '../../numbers.ts'
import { lastInstant } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import type { MouldingPhase } from '../../schemas/moulding-stage.ts'
import { valuesIn, windowAround } from '../samples.ts'
import { dropoutOf, gapFor, motionsOf, restsOf } from './allowances.ts'
import { draftCharge } from './charge.ts'
import { draftCurves, lackIn, loadedHot, pointsOf } from './curves.ts'
import type { Cycle, Drafting } from './cycle.ts'
import { draftStages, type Kinds, usualStages } from './stages.ts'

const PEAK_AIR_MARGIN_C = 10

function stagesOf(drafting: Drafting, kinds: Kinds): MouldingPhase[] {
  const stages = draftStages(usualStages(drafting, kinds).names, drafting, kinds)
  return stages.map((phase) => ({ ...phase, ...motionsOf(phase, drafting), temperatures: pointsOf(phase, drafting) }))
}

/** The cycles that no recipe should be drafted from beside the others, each with the reason. */
export function unlikeCycles(given: Drafting, kinds: Kinds): Map<Cycle, string> {
  const drafting = { ...given, notes: new Set<string>() }
  const { names, odd } = usualStages(drafting, kinds)
  const listed = (stages: Iterable<string>): string => [...stages].map(phaseName).join(', ') || 'none'
  if (odd.length > 0)
    return new Map(odd.map((cycle) => [cycle, `Its stages are ${listed(cycle.stages.keys())}, and the others have ${listed(names)}`]))
  const phases = stagesOf(drafting, kinds)
  const lacking = drafting.cycles.flatMap((cycle): [Cycle, string][] => {
    const lack = lackIn(cycle, phases)
    return lack ? [[cycle, lack]] : []
  })
  return lacking.length > 0 ? new Map(lacking) : loadedHot(phases, drafting)
}

/** Around the usual peak. One that lies outside that window does not widen it. */
function peakAirOf({ cycles, source }: Drafting): MouldingRecipe['peak_air_c'] {
  const peaks = cycles.flatMap(({ run, traces, stages }) => {
    const [first] = stages.values()
    return valuesIn(traces, 'internal_air_temp_c', { from: first?.from ?? run.started_at, to: lastInstant(run) }).slice(-1)
  })
  if (2 * peaks.length < cycles.length || (source && !source.peak_air_c)) return undefined
  const usual = peaks.filter((peak) => Math.abs(peak - median(peaks)) <= PEAK_AIR_MARGIN_C)
  return windowAround(usual.length > 0 ? usual : [median(peaks)], PEAK_AIR_MARGIN_C, 0, source?.peak_air_c)
}

/** `base` holds what the runs cannot show. Everything that they can is replaced. */
export function draftMoulding(base: Pick<MouldingRecipe, 'id' | 'limits'>, drafting: Drafting, kinds: Kinds): MouldingRecipe {
  const stages = stagesOf(drafting, kinds)
  const recipe: MouldingRecipe = {
    ...base,
    process: 'rotomoulding',
    max_gap_s: gapFor(drafting),
    ...draftCharge(stages, drafting),
    ...draftCurves(stages, drafting),
    peak_air_c: peakAirOf(drafting),
  }
  const rests = restsOf(recipe, drafting)
  return {
    ...recipe,
    max_dropout_s: dropoutOf(recipe, drafting),
    ...(rests && { limits: { ...base.limits, [rotation.id]: Object.assign({}, base.limits?.[rotation.id], rests) } }),
  }
}
