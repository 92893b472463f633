import type { Check } from '../../rule.ts'
import type { Run } from '../../run.ts'
import type { EventOf } from '../../schemas/event.ts'
import { eventsOf } from '../../timeline.ts'
import { dueInLayUp, whileLayingUp } from './stages.ts'

export type Mix = EventOf<'resin.mixed'> & { name: string }

export const mixesOf = (run: Run): Mix[] => eventsOf(run.events, 'resin.mixed').map((mix, index) => ({ ...mix, name: `mix ${index + 1}` }))

/** No laminate is made without resin, so a run with no mix lacks evidence. */
export const mixesComplete = (run: Run): Check[] =>
  mixesOf(run).length > 0 ? whileLayingUp(run) : [dueInLayUp(run, 'No resin mix is recorded')]

/** Puts the worst figure first, and lets one passing check speak for all, so that fifty good mixes do not give fifty sentences. */
export function worstFirst(checks: Check[]): Check[] {
  const distance = ({ value = 0, limit = 0 }: Check): number => Math.abs(value - limit)
  const passed = checks.filter(({ status }) => status === 'pass').sort((a, b) => distance(a) - distance(b))
  const others = checks.filter(({ status }) => status !== 'pass').sort((a, b) => distance(b) - distance(a))
  return [
    ...others,
    ...passed.slice(0, 1).map((check) => (passed.length > 1 ? { ...check, message: `${check.message}, the nearest to its limit` } : check)),
  ]
}
