import { iso } from '../rules/time.ts'
import type { EventBody } from './stream.ts'

/** Fixed, so that applying a simulated yard again changes nothing. No run before this day can conform. */
export const APPROVED_ON = '2024-01-01'
export const APPROVAL = { reference: 'Simulated approval', date: APPROVED_ON }

/** What the operator enters to start a run. The model adds the recipe that it follows. */
export type Ticket = Omit<Extract<EventBody, { type: 'run.started' }>, 'type' | 'recipe'>

/** One run for a model to play. */
export interface Job<Fault extends string> {
  asset: string
  seed: string
  /** Epoch milliseconds. */
  start: number
  ticket: Ticket
  fault: Fault
}

/** The start time is in the ids, so that a second simulation never reopens the runs of the first. */
export function serialIds(asset: string, start: number): { run: string; vessel: string } {
  const serial = `${asset}-${iso(start).slice(2, 19).replace(/[-:]/g, '').replace('T', '-')}`
  return { run: `SIM-${serial}`, vessel: `SIM-HULL-${serial}` }
}
