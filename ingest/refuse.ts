import { Refusal } from '../rules/schemas/problems.ts'

const MAX_QUOTED = 140

/** With no stack trace: gathering one costs more than reading a message, and a flood of bad ones would slow the good. */
export function refuse(reason: string): never {
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 0
  const refusal = new Refusal('invalid', reason)
  Error.stackTraceLimit = stackTraceLimit
  throw refusal
}

/** A sender's value as a reason shows it. */
export function quoted(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing')
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
