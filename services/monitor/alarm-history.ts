import { type Alarm, type AlarmChange, isActive, isUnacked } from '../../rules/alarm.ts'
import { iso } from '../../rules/time.ts'
import type { Ledger } from '../store/ledger.ts'

function changeOf(before: Alarm | undefined, after: Alarm): Pick<AlarmChange, 'change' | 'detail'> {
  const { shelved, state, message, note } = after
  if (!before) return { change: 'raised', detail: message }
  if (shelved && (shelved.until !== before.shelved?.until || shelved.reason !== before.shelved.reason))
    return { change: 'shelved', detail: shelved.reason }
  if (before.shelved && !shelved) return { change: 'unshelved', detail: null }
  if (isActive(before.state) && !isActive(state)) return { change: 'cleared', detail: null }
  if (isUnacked(before.state) && !isUnacked(state)) return { change: 'acknowledged', detail: note }
  return { change: state === before.state ? 'updated' : 'raised_again', detail: message }
}

/** What happened to one alarm, read from its ledger entries, oldest first. */
export function historyOf(ledger: Ledger, id: string): AlarmChange[] {
  const entries = ledger.history<Alarm>('alarm', id)
  return entries.map(({ seq, at, actor, body }, index) => ({
    seq,
    at: iso(at),
    by: actor,
    state: body.state,
    ...changeOf(entries[index - 1]?.body, body),
  }))
}
