import { phaseName, phaseWindows, timeRuleOf } from '../catalogue/moulding/cycle.ts'
import { peakAir, peakWindow } from '../catalogue/moulding/peak-air.ts'
import { powder } from '../catalogue/moulding/powder.ts'
import { chargesOf, leastOf, shotsOf } from '../catalogue/moulding/shots.ts'
import { temperature } from '../catalogue/moulding/temperature.ts'
import { approvedSeconds, secondsOf } from '../catalogue/moulding/timing.ts'
import { checkCoverage } from '../coverage.ts'
import { type Curve, valueAt } from '../curve.ts'
import { round } from '../numbers.ts'
import { figuresOf } from '../plan.ts'
import { QUANTITIES, type Quantity } from '../quantities.ts'
import type { Trace, Window } from '../reading.ts'
import { maxGapOf, type Run } from '../run.ts'
import type { MouldingRecipe } from '../schemas/moulding-recipe.ts'
import { isHeating, isOptional, judgedPoints, type MouldingPhase, standardKind } from '../schemas/moulding-stage.ts'
import { eachReading } from '../trace.ts'
import { timeToleranceOf } from '../warnings/phase-end.ts'
import type { Tolerance } from './individuals.ts'

/** One figure that every moulding has, and what its rule allows under one recipe revision. */
export interface Characteristic {
  id: string
  title: string
  unit: string
  rule: string
  tolerance: Tolerance
  /** Null where the run's evidence does not settle it. */
  measure(run: Run, traces: Trace[]): number | null
}

type MeasuringPoint = { sensor?: string; quantity: Quantity }

const around = (target: number, by: number): Tolerance => ({ low: round(target - by, 6), high: round(target + by, 6) })

function charges(recipe: MouldingRecipe): Characteristic[] {
  const tolerance_pct = figuresOf(powder, recipe).tolerance_pct as number
  return shotsOf(recipe).map((shot, index, all) => ({
    id: all.length > 1 ? `charge/${index + 1}` : 'charge',
    title: all.length > 1 ? `${powder.title} of shot ${index + 1}` : powder.title,
    unit: 'kg',
    rule: powder.id,
    tolerance: { low: leastOf(shot, tolerance_pct), high: null },
    measure(run) {
      const charge = chargesOf(run, recipe).charges[index]
      return charge?.weighings.length ? charge.weighed_kg : null
    },
  }))
}

function duration(recipe: MouldingRecipe, id: string, [first, ...others]: [MouldingPhase, ...MouldingPhase[]]): Characteristic {
  const phases = [first, ...others]
  return {
    id,
    title: `Time of ${phases.map(({ name }) => phaseName(name)).join(' with ')}`,
    unit: 's',
    rule: timeRuleOf(first),
    tolerance: first.at_least ? { low: first.duration_s, high: null } : around(approvedSeconds(phases), timeToleranceOf(recipe, first)),
    measure: (run) => secondsOf(run, recipe, phases),
  }
}

/** A trace with a gap gives no peak: the true one may lie in the gap. */
function peakOf(run: Run, traces: Trace[], { sensor, quantity }: MeasuringPoint, windows: Window[]): number | null {
  const own = traces.filter((trace) => trace.quantity === quantity && trace.sensor === (sensor ?? trace.sensor))
  let peak = Number.NEGATIVE_INFINITY
  for (const { from, to } of windows) {
    const coverage = { asset: run.asset.id, sensor, quantity, from, to, max_gap_s: maxGapOf(run, sensor) }
    if (checkCoverage(coverage, own, true).some(({ status }) => status !== 'pass')) return null
    for (const trace of own)
      eachReading(trace, coverage, (_at, value) => {
        peak = Math.max(peak, value)
      })
  }
  return Number.isFinite(peak) ? peak : null
}

function airPeak(recipe: MouldingRecipe, [low, high]: [number, number]): Characteristic {
  return {
    id: 'peak_air',
    title: peakAir.title,
    unit: '°C',
    rule: peakAir.id,
    tolerance: { low, high },
    measure(run, traces) {
      const window = peakWindow(run, recipe)
      return window ? peakOf(run, traces, { quantity: 'internal_air_temp_c' }, [window]) : null
    },
  }
}

const highestOf = (curve: Curve, until_s: number): number =>
  Math.max(valueAt(curve, until_s), ...curve.flatMap(([time, value]) => (time <= until_s ? value : [])))

/** Each measuring point on its own, over the phases that have a curve for it. */
function curvePeaks(recipe: MouldingRecipe): Characteristic[] {
  const idOf = ({ sensor, quantity }: MeasuringPoint): string => ['peak', quantity, ...(sensor ? [sensor] : [])].join('/')
  const curves = recipe.phases.flatMap(judgedPoints)
  return [...new Map(curves.map((point) => [idOf(point), point]))].map(([id, point]) => {
    const isOwn = (other: MeasuringPoint): boolean => idOf(other) === id
    const phases = recipe.phases.filter((phase) => judgedPoints(phase).some(isOwn))
    // A curve may run on past its stage, for a cycle that does.
    const topOf = (which: 'curve' | 'warm_curve'): number =>
      Math.max(
        ...phases.flatMap((phase) =>
          judgedPoints(phase)
            .filter(isOwn)
            .map((own) => highestOf(own[which] ?? own.curve, phase.duration_s)),
        ),
      )
    const tops = [topOf('curve'), topOf('warm_curve')]
    const tolerance_c = figuresOf(temperature, recipe).tolerance_c as number
    return {
      id,
      title: `Peak ${QUANTITIES[point.quantity].label}${point.sensor ? ` at ${point.sensor}` : ''}`,
      unit: '°C',
      rule: temperature.id,
      tolerance: { low: round(Math.min(...tops) - tolerance_c, 6), high: round(Math.max(...tops) + tolerance_c, 6) },
      measure(run, traces) {
        const { windows, checks } = phaseWindows(run, recipe, phases)
        return checks.length > 0 ? null : peakOf(run, traces, point, windows)
      },
    }
  })
}

export function characteristicsOf(recipe: MouldingRecipe): Characteristic[] {
  const [first, ...heated] = recipe.phases.filter(isHeating)
  return [
    ...charges(recipe),
    ...recipe.phases
      .filter((phase) => !phase.until && !isOptional(phase))
      .map((phase) => duration(recipe, standardKind(phase.name) ?? `stage/${phase.name}`, [phase])),
    ...(first && heated.length > 0 ? [duration(recipe, 'heating', [first, ...heated])] : []),
    ...(recipe.peak_air_c ? [airPeak(recipe, recipe.peak_air_c)] : []),
    ...curvePeaks(recipe),
  ]
}
