import type { Window } from '../../rules/reading.ts'
import { at, type Points } from './points.ts'

export type Point = [ts: number, value: number]

export const byTimeThenValue = (a: Point, b: Point): number => a[0] - b[0] || a[1] - b[1]

/** The width of the equal buckets, two points each, that cover a window with at most `limit` points. */
export const bucketWidthMs = ({ from, to }: Window, limit: number): number =>
  Math.ceil((to - from + 1) / Math.max(1, Math.floor(limit / 2)))

/** Thins a trace to the lowest and highest reading of each bucket of time, so that no peak is lost. Takes readings in any order. */
export class Thinner {
  readonly #from: number
  readonly #widthMs: number
  readonly #limit: number
  readonly #buckets: ({ low: Point; high: Point } | undefined)[] = []

  /** `span` runs from the first reading to the last. */
  constructor(span: Window, limit: number) {
    this.#from = span.from
    this.#widthMs = bucketWidthMs(span, limit)
    this.#limit = limit
  }

  bucketOf(ts: number): number {
    return Math.floor((ts - this.#from) / this.#widthMs)
  }

  add(ts: number, value: number): void {
    const index = this.bucketOf(ts)
    const bucket = this.#buckets[index]
    if (!bucket) {
      this.#buckets[index] = { low: [ts, value], high: [ts, value] }
      return
    }
    // Of equal values the earliest is kept, so that the order of adding does not matter.
    if ((value - bucket.low[1] || ts - bucket.low[0]) < 0) bucket.low = [ts, value]
    if ((value - bucket.high[1] || bucket.high[0] - ts) > 0) bucket.high = [ts, value]
  }

  addAll({ ts, values }: Points): void {
    for (let i = 0; i < ts.length; i++) this.add(at(ts, i), at(values, i))
  }

  points(): Point[] {
    return this.#buckets.flatMap((bucket) => {
      if (!bucket) return []
      const { low, high } = bucket
      return this.#limit < 2 || low[1] === high[1] ? [high] : [low, high].sort(byTimeThenValue)
    })
  }
}

/** For points that are already in memory. */
export function thin(points: Point[], limit: number): Point[] {
  const sorted = points.toSorted(byTimeThenValue)
  const [first, last] = [sorted[0], sorted.at(-1)]
  if (!first || !last || sorted.length <= limit) return sorted
  const thinner = new Thinner({ from: first[0], to: last[0] }, limit)
  for (const [ts, value] of sorted) thinner.add(ts, value)
  return thinner.points()
}
