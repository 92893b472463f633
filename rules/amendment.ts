import { canonicalJson } from './canonical.ts'
import type { AssetEvent } from './schemas/event.ts'
import { inTimeOrder } from './timeline.ts'

export const AMENDMENT_ACTIONS = ['void', 'correct', 'add', 'move'] as const

/** One change to a run's events. It holds them whole, so that it can be read and applied with nothing else at hand. */
export interface Amendment {
  action: (typeof AMENDMENT_ACTIONS)[number]
  reason: string
  by: string
  /** When it was made, in epoch milliseconds. */
  at: number
  removed: AssetEvent[]
  added: AssetEvent[]
  /** A move is entered on both runs, and each entry names the other run. */
  from_run?: string
  to_run?: string
}

/** The events that stand once the amendments, oldest first, are applied. When an event arrived has no say, so a repeat cannot undo one. */
export function standingEvents(received: AssetEvent[], amendments: Amendment[] = []): AssetEvent[] {
  const events = new Map(received.map((event) => [canonicalJson(event), event]))
  for (const { removed, added } of amendments) {
    for (const event of removed) events.delete(canonicalJson(event))
    for (const event of added) events.set(canonicalJson(event), event)
  }
  return inTimeOrder([...events.values()])
}

/** The vessels named by the starts that an amendment takes away. */
export const vesselsLeft = ({ removed }: Amendment): string[] =>
  removed.flatMap((event) => (event.type === 'run.started' ? (event.vessel ?? []) : []))

/** What a run is judged on. One whose every event was voided or moved stays on record, as aborted and with no vessel. */
export function eventsToJudge(received: AssetEvent[], amendments: Amendment[] = []): { events: AssetEvent[]; withdrawn: boolean } {
  const events = standingEvents(received, amendments)
  const last = amendments.at(-1)?.removed[0]
  if (events.length > 0 || !last) return { events, withdrawn: false }
  return { events: [{ type: 'run.aborted', run: last.run, asset: last.asset, ts: last.ts }], withdrawn: true }
}
