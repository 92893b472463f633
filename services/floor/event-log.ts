import { type Amendment, standingEvents } from '../../rules/amendment.ts'
import { canonicalJson } from '../../rules/canonical.ts'
import type { AmendmentNote } from '../../rules/finding.ts'
import { noteOf } from '../../rules/run.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import { iso } from '../../rules/time.ts'
import { inTimeOrder } from '../../rules/timeline.ts'
import { type Ledger, sha256 } from '../store/ledger.ts'

export interface LoggedEvent {
  id: string
  event: Omit<AssetEvent, 'ts'> & { ts: string }
  /** The device or person that sent it, or whoever made the amendment that brought it. */
  sent_by: string
  received_at: string
  /** False once it is voided, corrected or moved away. */
  stands: boolean
  /** Oldest first. */
  amendments: (AmendmentNote & { effect: 'added' | 'removed'; replaces?: string; replaced_by?: string })[]
}

/** An event is its content, as it is for repeats, so its id is a digest of that. */
export const eventId = (event: AssetEvent): string => sha256(canonicalJson(event)).slice(0, 16)

/** Every event that a run has ever had, in time order, with what became of it. */
export function eventLog(ledger: Ledger, run: string): LoggedEvent[] {
  const received = ledger.history<AssetEvent>('event', run)
  const amended = ledger.history<Amendment>('amendment', run)
  const amendments = amended.map(({ body }) => body)
  const arrivals = [...received, ...amended.flatMap((entry) => entry.body.added.map((body) => ({ ...entry, body })))]
  const firstArrival = new Map(arrivals.sort((a, b) => b.seq - a.seq).map((entry) => [eventId(entry.body), entry]))
  const sent = received.map(({ body }) => body)
  const standing = new Set(standingEvents(sent, amendments).map(eventId))
  const notes = notesByEvent(amendments)
  return inTimeOrder(arrivals.map(({ body }) => body)).map((event) => {
    const id = eventId(event)
    const { actor, at } = firstArrival.get(id) as (typeof arrivals)[number]
    const shown = { ...event, ts: iso(event.ts) }
    return { id, event: shown, sent_by: actor, received_at: iso(at), stands: standing.has(id), amendments: notes.get(id) ?? [] }
  })
}

function notesByEvent(amendments: Amendment[]): Map<string, LoggedEvent['amendments']> {
  const notes = new Map<string, LoggedEvent['amendments']>()
  for (const amendment of amendments) {
    const [removed, added] = [amendment.removed.map(eventId), amendment.added.map(eventId)]
    const note = noteOf(amendment)
    for (const id of removed) notes.set(id, [...(notes.get(id) ?? []), { ...note, effect: 'removed', replaced_by: added[0] }])
    for (const id of added) notes.set(id, [...(notes.get(id) ?? []), { ...note, effect: 'added', replaces: removed[0] }])
  }
  return notes
}
