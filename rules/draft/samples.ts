import type { Curve } from '../curve.ts'
import type { Trace, Window } from '../reading.ts'
import { SECOND_MS } from '../time.ts'
import { eachReading } from '../trace.ts'

/** A trace as [seconds into the window, value]. Of two values at one instant the higher is kept. */
export function pointsIn(trace: Trace, window: Window): Curve {
  const points = new Map<number, number>()
  eachReading(trace, window, (ts, value) => points.set((ts - window.from) / SECOND_MS, value))
  return [...points]
}

/** The values of one quantity from any sensor, lowest first. */
export function valuesIn(traces: Trace[], quantity: string, window: Window): number[] {
  const values: number[] = []
  for (const trace of traces) if (trace.quantity === quantity) eachReading(trace, window, (_ts, value) => values.push(value))
  return values.sort((a, b) => a - b)
}

/** A window around the values seen, to `decimals` places, and never wider than one that is already approved. */
export function windowAround(values: number[], margin: number, decimals: number, approved?: [number, number]): [number, number] {
  const [low, high] = approved ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY]
  const scale = 10 ** decimals
  const lowest = values.reduce((a, b) => Math.min(a, b))
  const highest = values.reduce((a, b) => Math.max(a, b))
  const floor = lowest < 0 ? lowest - margin : Math.max(0, lowest - margin)
  return [Math.max(low, Math.floor(floor * scale) / scale), Math.min(high, Math.ceil((highest + margin) * scale) / scale)]
}
