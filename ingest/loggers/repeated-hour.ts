import type { LogValue } from './log.ts'

/** A row whose time the clock showed twice. */
export interface TwiceShown {
  line: number
  instants: number[]
  values: LogValue[]
}

/**
 * For a stretch of such rows, oldest first: how many come before the clocks went back, or nothing if their order does not tell.
 * `opensLog` is whether the log starts within the stretch and goes on after it.
 */
export function rowsBeforeChange(rows: TwiceShown[], opensLog: boolean): number | undefined {
  const times = rows.map(({ instants }) => instants[0] ?? 0)
  const stepsBack = times.flatMap((time, index) => (time < (times[index - 1] ?? time) ? [index] : []))
  if (stepsBack.length > 0) return stepsBack.length === 1 ? stepsBack[0] : undefined
  // An hourly log shows the same time twice. In a faster one, that is only a row written twice.
  if (times.length === 2 && times[0] === times[1]) return 1
  return opensLog ? 0 : rows.length
}
