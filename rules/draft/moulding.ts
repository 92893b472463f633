import { MOTIONS, rotation } from '../catalogue/moulding/rotation.ts'
import { temperature } from '../catalogue/moulding/temperature.ts'
import type { Curve } from '../curve.ts'
import { round, sum } from '../numbers.ts'
import { figuresOf } from '../plan.ts'
import type { Trace, Window } from '../reading.ts'
import { lastInstant, type Run, recipeOf } from '../run.ts'
import { MOULDING_PHASES, type MouldingPhase, type MouldingRecipe } from '../schemas/moulding-recipe.ts'
import { Refusal } from '../schemas/problems.ts'
import { simplify } from '../simplify.ts'
import { SECOND_MS } from '../time.ts'
import { eventsOf } from '../timeline.ts'
import { isAbout } from '../trace.ts'
import { pointsIn, valuesIn, windowAround } from './samples.ts'

const FEW_POINTS = 10
/** Shares of the temperature tolerance that simplifying may use up. The first that leaves few points is taken. */
const SHARES = [0.2, 0.3, 0.4, 0.5]
const PEAK_AIR_MARGIN_C = 10
const BEST_FIRST = ['mould_temp_c', 'internal_air_temp_c', 'oven_temp_c'] as const

function curveOf(points: Curve, tolerance_c: number): Curve {
  let curve = points
  for (const share of SHARES) {
    curve = simplify(points, share * tolerance_c)
    if (curve.length <= FEW_POINTS) break
  }
  return curve.map(([seconds, value]) => [seconds, round(value, 1)])
}

/** The points that the run's recipe names or, for a first trial, every probe of the most telling quantity that was recorded. */
function temperaturesOf(run: Run, traces: Trace[], name: string, window: Window): MouldingPhase['temperatures'] {
  const source = recipeOf(run, 'rotomoulding')
  const { tolerance_c = 0 } = figuresOf(temperature, source)
  const best = BEST_FIRST.find((quantity) => traces.some((trace) => trace.quantity === quantity))
  const named = source?.phases.some(({ temperatures }) => temperatures.length > 0) && source.phases.find((phase) => phase.name === name)
  return traces.flatMap((trace) => {
    const quantity = named ? named.temperatures.find((point) => isAbout({ ...point, asset: run.asset.id }, trace))?.quantity : best
    if (quantity === undefined || quantity !== trace.quantity) return []
    const points = pointsIn(trace, window)
    if (points.length === 0) throw new Refusal('conflict', `Run ${run.id} has a gap: there are no readings of ${trace.sensor} in ${name}`)
    return [{ sensor: trace.sensor, quantity, curve: curveOf(points, tolerance_c) }]
  })
}

function motionsOf(run: Run, traces: Trace[], { from, to }: Window): Partial<Record<(typeof MOTIONS)[number], number>> {
  const { settling_s = 0 } = figuresOf(rotation, run.recipe)
  const settled = { from: Math.max(from, run.started_at + settling_s * SECOND_MS), to }
  return Object.fromEntries(
    MOTIONS.flatMap((motion) => {
      const values = valuesIn(traces, motion, settled)
      const median = round(values[values.length >> 1] ?? 0, 2)
      return median === 0 ? [] : [[motion, median]]
    }),
  )
}

export function draftMoulding(run: Run, traces: Trace[]): Pick<MouldingRecipe, 'powder_kg' | 'phases' | 'peak_air_c'> {
  const weighings = eventsOf(run.events, 'powder.weighed')
  if (weighings.length === 0) throw new Refusal('conflict', `Run ${run.id} has no weighing to take the charge from`)
  const starts = run.phases.flatMap(({ phase, ts }) => MOULDING_PHASES.filter((name) => name === phase).map((name) => ({ name, ts })))
  const phases = starts.map(({ name, ts }, index) => {
    const next = starts[index + 1]?.ts
    const window = { from: ts, to: next === undefined ? lastInstant(run) : next - 1 }
    const duration_s = Math.round((window.to - ts) / SECOND_MS)
    return { name, duration_s, ...motionsOf(run, traces, window), temperatures: temperaturesOf(run, traces, name, window) }
  })
  const peak = valuesIn(traces, 'internal_air_temp_c', { from: starts[0]?.ts ?? run.started_at, to: lastInstant(run) }).slice(-1)
  const source = recipeOf(run, 'rotomoulding')
  const hasPeak = peak.length > 0 && (!source || source.peak_air_c)
  return {
    powder_kg: round(sum(weighings.map(({ powder_kg }) => powder_kg)), 2),
    phases,
    ...(hasPeak && { peak_air_c: windowAround(peak, PEAK_AIR_MARGIN_C, 0, source?.peak_air_c) }),
  }
}
