import { type Curve, valueAt } from './curve.ts'

/**
 * Keeps few of a curve's points, such that no dropped point lies further than `tolerance` from the result.
 * This is Douglas-Peucker, with the distance measured along the value axis alone, as a tolerance band measures it.
 * The curve's times must rise from point to point.
 */
export function simplify(curve: Curve, tolerance: number): Curve {
  const kept = new Set([0, curve.length - 1])
  // A list of spans and not recursion: a long, noisy trace would overflow the call stack.
  const spans: [number, number][] = [[0, curve.length - 1]]
  for (const [from, to] of spans) {
    const corner = furthestFromChord(curve.slice(from, to + 1), tolerance)
    if (corner === undefined) continue
    kept.add(from + corner)
    spans.push([from, from + corner], [from + corner, to])
  }
  return curve.filter((_, index) => kept.has(index))
}

function furthestFromChord(span: Curve, tolerance: number): number | undefined {
  const chord = [...span.slice(0, 1), ...span.slice(-1)]
  let furthest: number | undefined
  let distance = tolerance
  span.forEach(([time, value], index) => {
    const error = Math.abs(value - valueAt(chord, time))
    if (error <= distance) return
    furthest = index
    distance = error
  })
  return furthest
}
