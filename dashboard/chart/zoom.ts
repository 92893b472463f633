import type { Window } from '../../rules/reading.ts'
import { SECOND_MS } from '../../rules/time.ts'

export const LEAST_WINDOW_MS = 10 * SECOND_MS

/** A window `factor` times as long about the same middle, moved by `shift` of its own length. */
export function scaled({ from, to }: Window, factor: number, shift = 0): Window {
  const middle = (from + to) / 2 + shift * (to - from)
  const half = Math.max((to - from) * factor, LEAST_WINDOW_MS) / 2
  return { from: Math.round(middle - half), to: Math.round(middle + half) }
}

/** Slides a window inside the bounds. Undefined once it would show all of them. */
export function inside(wanted: Window, bounds: Window): Window | undefined {
  const { from, to } = scaled(wanted, 1)
  if (to - from >= bounds.to - bounds.from) return undefined
  const start = Math.max(bounds.from, Math.min(from, bounds.to - (to - from)))
  return { from: start, to: start + to - from }
}
