import { Refusal } from '../rules/schemas/problems.ts'

const MAX_QUOTED = 140

export function refuse(reason: string): never {
  throw new Refusal('invalid', reason)
}

/** A sender's value as a reason shows it. */
export function quoted(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing')
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
