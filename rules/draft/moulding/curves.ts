// The measuring points of each stage, the range of starting temperature, and the curves.
import { phaseName } from '../../catalogue/moulding/cycle.ts'
import { startPoints } from '../../catalogue/moulding/start.ts'
import { temperature } from '../../catalogue/moulding/temperature.ts'
import { pointName } from '../../coverage.ts'
import { mean, median, round } from '../../numbers.ts'
import { figuresOf } from '../../plan.ts'
import { DEFAULT_GAP_S } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import {
  isHeating,
  isOpenEnded,
  isOptional,
  type MeasuringPoint,
  type MouldingPhase,
  PROBE_QUANTITIES,
  probeKey,
} from '../../schemas/moulding-stage.ts'
import { firstFrom } from '../../trace.ts'
import { timeToleranceOf } from '../../warnings/phase-end.ts'
import { type Cycle, type Drafting, usualStepS } from './cycle.ts'
import { fitted, type Series, sampled, simplified } from './fit.ts'

/** Starts that lie closer together than this cannot show what a warmer one does. */
const LEAST_SPREAD_C = 4
/** A start this far above the others', and too hot to have been demoulded and charged, is no ordinary one. */
const LOADED_HOT = { above_usual_c: 25, least_c: 70 }
/** An advisory point that fewer of the runs keep to would only cry wolf. */
const KEPT_BY_SHARE = 0.9
const MAX_GRID_POINTS = 400
const LONGEST_GRID_STEP_S = 5

const traceOf = ({ traces }: Cycle, point: MeasuringPoint) => traces.find((trace) => probeKey(trace) === probeKey(point))

function isHeard(cycle: Cycle, point: MeasuringPoint, stage: string): boolean {
  const [ts = [], window] = [traceOf(cycle, point)?.ts, cycle.stages.get(stage)]
  return window !== undefined && (ts[firstFrom(ts, window.from)] ?? Number.POSITIVE_INFINITY) <= window.to
}

/** Every probe that most of the cycles had, the most telling first. */
function probesOf(cycles: Cycle[]): MeasuringPoint[] {
  const all = PROBE_QUANTITIES.flatMap((quantity) =>
    [...new Set(cycles.flatMap(({ traces }) => traces.flatMap((trace) => (trace.quantity === quantity ? trace.sensor : []))))]
      .sort()
      .map((sensor): MeasuringPoint => ({ sensor, quantity, curve: [] })),
  )
  return all.filter((point) => 2 * cycles.filter((cycle) => traceOf(cycle, point)).length >= cycles.length)
}

const sourcePoints = ({ source }: Drafting, stage: string): MeasuringPoint[] =>
  source?.phases.find(({ name }) => name === stage)?.temperatures ?? []

/** The points that the source recipe names or, where it names none, the most telling probes, with the rest as advisory. */
export function pointsOf(phase: MouldingPhase, drafting: Drafting): MeasuringPoint[] {
  const { cycles, source, notes } = drafting
  if (isOptional(phase)) return []
  const probes = probesOf(cycles)
  const named = sourcePoints(drafting, phase.name).flatMap(({ sensor, quantity, advisory, backup }): MeasuringPoint[] =>
    sensor === undefined
      ? probes.filter((probe) => probe.quantity === quantity).map((probe) => ({ ...probe, advisory }))
      : [{ sensor, quantity, curve: [], advisory, backup }],
  )
  if (named.length > 0) return named
  const backups = source?.phases.flatMap(({ temperatures }) => temperatures.flatMap(({ backup }) => backup ?? [])) ?? []
  return probes.flatMap((probe) => {
    const advisory = probe.quantity !== probes[0]?.quantity
    const heard = cycles.some((cycle) => isHeard(cycle, probe, phase.name))
    if (backups.includes(probe.sensor ?? '') || (advisory && !heard)) return []
    if (heard || cycles.length === 1 || isHeating(phase)) return { ...probe, ...(advisory && { advisory }) }
    notes.add(`No run has the ${pointName(probe)} in ${phaseName(phase.name)}, so it is not judged there`)
    return []
  })
}

/** Why a cycle cannot give the curves of these stages, if it cannot. */
export function lackIn(cycle: Cycle, phases: MouldingPhase[]): string | undefined {
  for (const { name, temperatures } of phases) {
    const unheard = temperatures.find((point) => !point.advisory && !isHeard(cycle, point, name))
    if (unheard) return `There are no readings of ${unheard.sensor} in ${phaseName(name)}`
  }
}

const gapOf = ({ source }: Drafting): number => source?.max_gap_s ?? DEFAULT_GAP_S.rotomoulding

function valuesOf(cycle: Cycle, point: MeasuringPoint, stage: string, times: number[], drafting: Drafting): number[] | undefined {
  const [trace, window] = [traceOf(cycle, point), cycle.stages.get(stage)]
  return trace && window && sampled(trace, window, times, gapOf(drafting))
}

/** By probe, where a cycle started. */
function startsOf(cycle: Cycle, phases: MouldingPhase[], drafting: Drafting): Map<string, number> {
  const { phase, points } = startPoints({ phases })
  return new Map(
    points.flatMap((point): [string, number][] => {
      const [start] = valuesOf(cycle, point, phase?.name ?? '', [0], drafting) ?? []
      return start === undefined ? [] : [[probeKey(point), start]]
    }),
  )
}

/** A fit would bend to one very hot start, and approve it, so those are found first. */
export function loadedHot(phases: MouldingPhase[], drafting: Drafting): Map<Cycle, string> {
  const starts = drafting.cycles.map((cycle) => mean([...startsOf(cycle, phases, drafting).values()]))
  const usual = median(starts)
  return new Map(
    drafting.cycles.flatMap((cycle, index): [Cycle, string][] => {
      const start = starts[index] as number
      const isHot = start > Math.max(LOADED_HOT.least_c, usual + LOADED_HOT.above_usual_c)
      return isHot ? [[cycle, `Its mould was loaded at ${round(start, 0)} °C, where ${round(usual, 0)} °C is usual`]] : []
    }),
  )
}

/** To the latest that the stage may end, since a mould that stays in the oven for its last allowed minute goes on heating. */
function gridOf(phase: MouldingPhase, { cycles, source }: Drafting): number[] {
  const end_s = phase.duration_s + (isOpenEnded(phase) ? 0 : timeToleranceOf(source, phase))
  const usual_s = usualStepS(cycles.flatMap(({ traces }) => traces))
  const step_s = Math.ceil(Math.max(1, Math.min(usual_s, LONGEST_GRID_STEP_S), end_s / MAX_GRID_POINTS))
  return [...Array.from({ length: Math.ceil(end_s / step_s) }, (_, index) => index * step_s), end_s]
}

/** The starts that were seen, with the temperature tolerance on either side. Undefined if they are too alike to fit a line to. */
function rangeOf(starts: Map<string, number>[], tolerance_c: number, { notes }: Drafting): MouldingRecipe['start_c'] {
  const all = starts.flatMap((own) => [...own.values()])
  const means = starts.map((own) => mean([...own.values()]))
  if (all.length === 0) return undefined
  if (Math.max(...means) - Math.min(...means) >= LEAST_SPREAD_C)
    return [Math.floor(Math.min(...all) - tolerance_c), Math.ceil(Math.max(...all) + tolerance_c)]
  notes.add(
    `Every run started near ${round(mean(all), 0)} °C, so the curves are for that start alone. Add a run from a cold mould and one from a warm mould`,
  )
  return undefined
}

/** Gives each point of the stages its curves. */
export function draftCurves(phases: MouldingPhase[], drafting: Drafting): Pick<MouldingRecipe, 'phases' | 'start_c'> {
  const { cycles, source, notes } = drafting
  const { tolerance_c = 0 } = figuresOf(temperature, source)
  const starts = cycles.map((cycle) => startsOf(cycle, phases, drafting))
  const start_c = rangeOf(starts, tolerance_c, drafting)

  function withCurves(point: MeasuringPoint, phase: MouldingPhase, times: number[]): MeasuringPoint[] {
    const series = cycles.flatMap((cycle, index): Series[] => {
      const [values, own = new Map<string, number>()] = [valuesOf(cycle, point, phase.name, times, drafting), starts[index]]
      return values ? [{ values, start_c: own.get(probeKey(point)) ?? mean([...own.values()]) }] : []
    })
    if (series.length === 0) return []
    const expected = fitted(series, start_c !== undefined)
    const keeps = ({ start_c, values }: Series): boolean =>
      expected(start_c).every((value, index) => Math.abs(value - (values[index] as number)) <= 0.8 * tolerance_c)
    const isOurs = point.advisory && sourcePoints(drafting, phase.name).length === 0
    if (isOurs && series.filter(keeps).length < KEPT_BY_SHARE * cycles.length) {
      notes.add(`The ${pointName(point)} differs too much from run to run in ${phaseName(phase.name)} to be warned on there`)
      return []
    }
    const [curve = [], warm_curve] = simplified(times, (start_c ?? [0]).map(expected), tolerance_c)
    return [{ ...point, curve, warm_curve }]
  }

  return {
    start_c,
    phases: phases.map((phase) => {
      const times = gridOf(phase, drafting)
      return { ...phase, temperatures: phase.temperatures.flatMap((point) => withCurves(point, phase, times)) }
    }),
  }
}
