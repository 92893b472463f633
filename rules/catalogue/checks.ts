import { isAbove, isBelow, round } from '../numbers.ts'
import type { Check, Plan } from '../rule.ts'
import { isOpen, type Run } from '../run.ts'
import type { Process } from '../schemas/recipe.ts'

export const EVERY_PROCESS: Process[] = ['rotomoulding', 'lamination', 'welding']

export const pass = (message: string): Check => ({ status: 'pass', message })
export const warn = (message: string): Check => ({ status: 'warn', message })
export const fail = (message: string): Check => ({ status: 'fail', message })
export const unknown = (message: string): Check => ({ status: 'unknown', message })
export const pending = (message: string): Check => ({ status: 'pending', message })

/** Evidence that may yet come while the run is open, and is missing once it has closed. */
export const awaited = (run: Run, message: string): Check => (isOpen(run) ? pending(message) : unknown(message))

export const NO_RECIPE: Plan = { checks: [unknown('There is no recipe to judge this by')] }

/** A measured value against one limit or two. `what` starts the sentence: "Pigment in lot PE-1". */
export function measured(what: string, value: number, unit: string, { low, high }: { low?: number; high?: number }): Check {
  const said = (figure: number): string => `${round(figure, 4)} ${unit}`.trim()
  const nearer = high === undefined || (low !== undefined && value - low < high - value) ? low : high
  const figures = { value: round(value, 6), limit: nearer === undefined ? undefined : round(nearer, 6), unit }
  if (low !== undefined && isBelow(value, low)) return { ...fail(`${what} is ${said(value)}, below ${said(low)}`), ...figures }
  if (high !== undefined && isAbove(value, high)) return { ...fail(`${what} is ${said(value)}, above ${said(high)}`), ...figures }
  return { ...pass(`${what} is ${said(value)}`), ...figures }
}
