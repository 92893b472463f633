import type { z } from 'zod'

/** One thing wrong with some input, and where: `recipes[0].phases[1].duration_s`. */
export interface Problem {
  path: string
  message: string
}

export function pathOf(keys: PropertyKey[]): string {
  return keys.map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`)).join('')
}

export function problemsOf(error: z.ZodError): Problem[] {
  return error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ path: pathOf([...issue.path, key]), message: 'is not a known field' }))
      : [{ path: pathOf(issue.path), message: issue.message.endsWith('received undefined') ? 'is required' : issue.message }],
  )
}

export const describeProblems = (problems: Problem[]): string =>
  problems.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('; ')

/** Input that is turned down, for a cause that its sender can put right. */
export class Refusal extends Error {
  readonly kind: 'invalid' | 'not_found' | 'conflict'
  readonly problems: Problem[]

  constructor(kind: Refusal['kind'], cause: string | Problem[]) {
    super(typeof cause === 'string' ? cause : describeProblems(cause))
    this.kind = kind
    this.problems = typeof cause === 'string' ? [] : cause
  }
}

export function parseOrRefuse<T extends z.ZodType>(schema: T, input: unknown): z.output<T> {
  const result = schema.safeParse(input)
  if (!result.success) throw new Refusal('invalid', problemsOf(result.error))
  return result.data
}

/** A field left empty, which JSON and YAML writers give as null, means the same as a field left out. */
export function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls)
  if (typeof value !== 'object' || value === null) return value
  return Object.fromEntries(Object.entries(value).flatMap(([key, field]) => (field === null ? [] : [[key, withoutNulls(field)]])))
}

/** Refuses one field. */
export const invalid = (path: string, message: string): Refusal => new Refusal('invalid', [{ path, message }])
