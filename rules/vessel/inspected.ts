import type { Check } from '../rule.ts'
import type { Inspection, Outcome, Unruled, VesselRun } from './facts.ts'

/** An inspector's yes or no. */
export const stated = (what: string, { passed, note }: { passed: boolean; note?: string }): Outcome =>
  passed ? { status: 'pass', message: `${what} passed` } : { status: 'fail', message: `${what} failed${note ? `: ${note}` : ''}` }

/** Several parts of one inspection: the gravest speak for it. */
export function gravest(parts: Pick<Check, 'status' | 'message'>[]): Outcome {
  const status = (['fail', 'unknown'] as const).find((grave) => parts.some((part) => part.status === grave)) ?? 'pass'
  const messages = parts.filter((part) => part.status === status).map(({ message }) => message)
  return { status, message: messages.join('. ') }
}

/** From when a run's work can be inspected. A laminate can be looked at once lay-up is over, while it waits in the workshop. */
export function madeAt({ process, phases, ended_at }: VesselRun): number {
  const cured_from = process === 'lamination' ? phases.find(({ name }) => name === 'curing')?.started_at : undefined
  const at = cured_from ?? ended_at
  return at === null ? Number.MAX_SAFE_INTEGER : Date.parse(at)
}

export const outstanding = (key: string, message: string): Unruled => ({ key, status: 'pending', message })

/** One check for each inspection. A later pass of the same subject replaces one that proved nothing, but never one that failed. */
export function inspected<One extends Inspection>(inspections: One[], judge: (one: One) => Outcome & { subject?: string }): Unruled[] {
  const checks = inspections.map((one): Unruled => ({ key: `inspection/${one.id}`, inspection: one.id, ...judge(one) }))
  const repeated = ({ subject }: Unruled, index: number): boolean =>
    checks.slice(index + 1).some((later) => later.status === 'pass' && later.subject === subject)
  return checks.filter((check, index) => check.status !== 'unknown' || !repeated(check, index))
}
