/** Points of [time, value] in rising time, joined by straight lines and held flat outside them. */
export type Curve = [number, number][]

export function valueAt(curve: Curve, time: number): number {
  let before: [number, number] | undefined
  for (const point of curve) {
    if (point[0] > time) return before ? before[1] + ((point[1] - before[1]) * (time - before[0])) / (point[0] - before[0]) : point[1]
    before = point
  }
  return before?.[1] ?? Number.NaN
}

export const flat = (value: number): Curve => [[0, value]]

/** Lays a recipe's curve, in seconds since `start`, on the clock, and moves it up by `offset`. */
export const placed = (curve: Curve, start: number, offset: number): Curve => curve.map(([s, value]) => [start + s * 1000, value + offset])

/** One curve from two, with a point wherever either has one. */
export function combine(a: Curve, b: Curve, pick: (a: number, b: number) => number): Curve {
  const times = [...new Set([...a, ...b].map(([time]) => time))].sort((x, y) => x - y)
  return times.map((time) => [time, pick(valueAt(a, time), valueAt(b, time))])
}

/** The curve that lies `share` of the way from one to the other. */
export const blend = (a: Curve, b: Curve, share: number): Curve => combine(a, b, (first, second) => first + share * (second - first))
