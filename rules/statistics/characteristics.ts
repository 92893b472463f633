import { cooling } from '../catalogue/moulding/cooling.ts'
import { phaseName, phaseWindows, secondsOf, stretchOf } from '../catalogue/moulding/cycle.ts'
import { peakAir } from '../catalogue/moulding/peak-air.ts'
import { powder } from '../catalogue/moulding/powder.ts'
import { temperature } from '../catalogue/moulding/temperature.ts'
import { time } from '../catalogue/moulding/time.ts'
import { checkCoverage } from '../coverage.ts'
import { round, sum } from '../numbers.ts'
import { figuresOf } from '../plan.ts'
import { QUANTITIES, type Quantity } from '../quantities.ts'
import type { Trace, Window } from '../reading.ts'
import { lastInstant, maxGapOf, type Run } from '../run.ts'
import type { MouldingPhase, MouldingRecipe } from '../schemas/moulding-recipe.ts'
import { eventsOf } from '../timeline.ts'
import { eachReading } from '../trace.ts'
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

function charge(recipe: MouldingRecipe): Characteristic {
  const tolerance_pct = figuresOf(powder, recipe).tolerance_pct as number
  return {
    id: 'charge',
    title: powder.title,
    unit: 'kg',
    rule: powder.id,
    tolerance: { low: round(recipe.powder_kg * (1 - tolerance_pct / 100), 6), high: null },
    measure(run) {
      const weights = eventsOf(run.events, 'powder.weighed').map(({ powder_kg }) => powder_kg)
      return weights.length === 0 ? null : round(sum(weights), 6)
    },
  }
}

function duration(recipe: MouldingRecipe, id: string, phases: MouldingPhase[]): Characteristic {
  const rule = id === 'cooling' ? cooling : time
  return {
    id,
    title: `Time of ${phases.map(({ name }) => phaseName(name)).join(' with ')}`,
    unit: 's',
    rule: rule.id,
    tolerance: around(sum(phases.map(({ duration_s }) => duration_s)), figuresOf(rule, recipe).tolerance_s as number),
    measure: (run) => secondsOf(stretchOf(run, recipe, phases)),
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

function airPeak([low, high]: [number, number]): Characteristic {
  return {
    id: 'peak_air',
    title: peakAir.title,
    unit: '°C',
    rule: peakAir.id,
    tolerance: { low, high },
    measure(run, traces) {
      const from = run.phases.find(({ phase }) => phase === 'sintering')?.ts
      return from === undefined ? null : peakOf(run, traces, { quantity: 'internal_air_temp_c' }, [{ from, to: lastInstant(run) }])
    },
  }
}

/** Each measuring point on its own, over the phases that have a curve for it. */
function curvePeaks(recipe: MouldingRecipe): Characteristic[] {
  const idOf = ({ sensor, quantity }: MeasuringPoint): string => ['peak', quantity, ...(sensor ? [sensor] : [])].join('/')
  const curves = recipe.phases.flatMap(({ temperatures }) => temperatures)
  return [...new Map(curves.map((point) => [idOf(point), point]))].map(([id, point]) => {
    const isOwn = (other: MeasuringPoint): boolean => idOf(other) === id
    const phases = recipe.phases.filter(({ temperatures }) => temperatures.some(isOwn))
    const top = Math.max(...curves.filter(isOwn).flatMap(({ curve }) => curve.map(([, value]) => value)))
    return {
      id,
      title: `Peak ${QUANTITIES[point.quantity].label}${point.sensor ? ` at ${point.sensor}` : ''}`,
      unit: '°C',
      rule: temperature.id,
      tolerance: around(top, figuresOf(temperature, recipe).tolerance_c as number),
      measure(run, traces) {
        const { windows, checks } = phaseWindows(run, recipe, phases)
        return checks.length > 0 ? null : peakOf(run, traces, point, windows)
      },
    }
  })
}

export function characteristicsOf(recipe: MouldingRecipe): Characteristic[] {
  const heated = recipe.phases.filter(({ name }) => name !== 'cooling')
  return [
    charge(recipe),
    ...recipe.phases.map((phase) => duration(recipe, phase.name, [phase])),
    ...(heated.length > 1 ? [duration(recipe, 'heating', heated)] : []),
    ...(recipe.peak_air_c ? [airPeak(recipe.peak_air_c)] : []),
    ...curvePeaks(recipe),
  ]
}
