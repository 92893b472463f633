import type { Window } from '../../../rules/reading.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../rules/time.ts'

export const PRESETS = { '1h': HOUR_MS, '8h': 8 * HOUR_MS, '24h': DAY_MS, '7d': 7 * DAY_MS, '30d': 30 * DAY_MS, '365d': 365 * DAY_MS }
export type Preset = keyof typeof PRESETS

export const presetOf = (params: URLSearchParams): Preset =>
  (Object.keys(PRESETS) as Preset[]).find((name) => name === params.get('last')) ?? '24h'

/** A preset's window moves in steps, so that it is not fetched anew each second. */
export function lastWindow(preset: Preset, now: number): Window {
  const stepMs = Math.max(MINUTE_MS, PRESETS[preset] / 1440)
  const to = Math.ceil(now / stepMs) * stepMs
  return { from: to - PRESETS[preset], to }
}

/** The window between two instants of the address, if it has both and they are in order. */
export function windowIn(params: URLSearchParams, fromName: string, toName: string): Window | undefined {
  const [from, to] = [Date.parse(params.get(fromName) ?? ''), Date.parse(params.get(toName) ?? '')]
  return from < to ? { from, to } : undefined
}
