// Where in its approved range a mould started, and the curves that follow from that.
import { pointName } from '../../coverage.ts'
import { blend, type Curve, combine, valueAt } from '../../curve.ts'
import { isWithin, mean, round } from '../../numbers.ts'
import type { Reading, Trace } from '../../reading.ts'
import type { Check, Cue } from '../../rule.ts'
import { type Landmark, maxGapOf, type Run } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { judgedPoints, type MeasuringPoint, type MouldingPhase, PROBE_QUANTITIES, probeKey } from '../../schemas/moulding-stage.ts'
import { SECOND_MS } from '../../time.ts'
import { readingsOf } from '../../trace.ts'
import { awaited, fail, pass } from '../checks.ts'
import { stretchOf } from './cycle.ts'

type Range = [number, number]

/** It takes this many readings to know that the first was no glitch. */
const READINGS_TO_SETTLE = 3

/** The first stage with a judged point, and those of its points that best show how warm the mould is. */
export function startPoints({ phases }: Pick<MouldingRecipe, 'phases'>): { phase?: MouldingPhase; points: MeasuringPoint[] } {
  const phase = phases.find((one) => judgedPoints(one).length > 0)
  const points = phase ? judgedPoints(phase) : []
  const best = PROBE_QUANTITIES.find((quantity) => points.some((point) => point.quantity === quantity))
  return { phase, points: points.filter(({ quantity }) => quantity === best) }
}

const clamped = (share: number): number => Math.min(1, Math.max(0, share))

/** A first reading seldom falls on the first instant, so the rise that its curve has made by then is taken off. */
function startBehind({ curve, warm_curve = curve }: MeasuringPoint, { ts, value }: Reading, from: number): number {
  const elapsed_s = (ts - from) / SECOND_MS
  const [cold, warm] = [valueAt(curve, elapsed_s), valueAt(warm_curve, elapsed_s)]
  const own = blend(curve, warm_curve, warm > cold ? clamped((value - cold) / (warm - cold)) : 0)
  return round(value - (valueAt(own, elapsed_s) - valueAt(own, 0)), 6)
}

export function startsIn(run: Run, recipe: MouldingRecipe, traces: Trace[]): Map<string, Landmark> {
  const { phase, points } = startPoints(recipe)
  const from = recipe.start_c && phase && stretchOf(run, recipe, [phase])?.from
  if (from === undefined) return new Map()
  return new Map(
    points.map((point) => {
      const gap_ms = maxGapOf(run, point.sensor) * SECOND_MS
      const window = { from, to: from + READINGS_TO_SETTLE * gap_ms }
      const heard = (sensor?: string): Reading[] => readingsOf({ ...point, sensor, asset: run.asset.id }, traces, window)
      const own = heard(point.sensor)
      const [first] = [...own, ...(point.backup === undefined ? [] : heard(point.backup))].filter(({ ts }) => ts <= from + gap_ms)
      const landmark = { value: first && startBehind(point, first, from), settled_at: own[READINGS_TO_SETTLE - 1]?.ts ?? window.to }
      return [probeKey(point), landmark]
    }),
  )
}

/** A probe's own start or, for one that does not show the mould's, the mean of those that do. */
function startFor({ starts }: Run, point: MeasuringPoint): number | undefined {
  const own = starts?.get(probeKey(point))
  if (own) return own.value
  const known = [...(starts?.values() ?? [])].flatMap(({ value }) => value ?? [])
  return known.length > 0 ? mean(known) : undefined
}

/** The lowest and highest curve that can apply to a point. They are one curve once the start is known. */
export function curvesFor(run: Run, { start_c }: MouldingRecipe, point: MeasuringPoint): [Curve, Curve] {
  const { curve, warm_curve } = point
  if (!start_c || !warm_curve) return [curve, curve]
  const start = startFor(run, point)
  if (start === undefined) return [combine(curve, warm_curve, Math.min), combine(curve, warm_curve, Math.max)]
  const own = blend(curve, warm_curve, clamped((start - start_c[0]) / (start_c[1] - start_c[0])))
  return [own, own]
}

export function startChecks(run: Run, recipe: MouldingRecipe, [low, high]: Range): { checks: Check[]; cues: Cue[] } {
  const { phase, points } = startPoints(recipe)
  const from = phase && stretchOf(run, recipe, [phase])?.from
  if (from === undefined) return { checks: [], cues: [] }
  const checks = points.map((point): Check => {
    const start = run.starts?.get(probeKey(point))?.value
    if (start === undefined) return awaited(run, `No reading shows where the ${pointName(point)} started`)
    const said = `The ${pointName(point)} started at ${round(start, 2)} °C`
    if (isWithin(start, low, high)) return pass(`${said}, within ${low} to ${high} °C`)
    const figures = { value: start, limit: start > high ? high : low, unit: '°C', sensor: point.sensor, at: from }
    return { ...fail(`${said}, outside the approved ${low} to ${high} °C`), ...figures }
  })
  const cues = points.flatMap((point) => {
    const { quantity, sensor, backup } = point
    const { value, settled_at: to = Number.POSITIVE_INFINITY } = run.starts?.get(probeKey(point)) ?? {}
    const sensors = value === undefined && backup !== undefined ? [sensor, backup] : [sensor]
    return sensors.map((one) => ({ asset: run.asset.id, sensor: one, quantity, from, to }))
  })
  return { checks, cues }
}

/** What stands against heating the mould as it is now. `current` are the newest readings that are not yet stale. */
export function againstStarting(recipe: MouldingRecipe, current: Reading[]): string[] {
  if (!recipe.start_c) return []
  const [low, high] = recipe.start_c
  return startPoints(recipe).points.flatMap(({ sensor, backup, quantity }) => {
    const of = (wanted?: string): Reading[] => current.filter((one) => one.quantity === quantity && (wanted ?? one.sensor) === one.sensor)
    const readings = of(sensor).length > 0 || backup === undefined ? of(sensor) : of(backup)
    return readings.flatMap((reading) => {
      if (isWithin(reading.value, low, high)) return []
      const remedy = reading.value > high ? 'Leave it to cool' : 'Warm it first'
      return `The ${pointName(reading)} is ${round(reading.value, 2)} °C, and the mould must start at ${low} to ${high} °C. ${remedy}`
    })
  })
}
