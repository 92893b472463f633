import { type Alarm, isActive, PRIORITIES, wantsAttention } from '../../rules/alarm.ts'
import { MINUTE_MS } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import type { Entry } from '../store/ledger.ts'
import { type Channel, covers, type Lane, lanesOf } from './channels.ts'

const CURSOR = 'notify.ledger'
const ENTRIES_PER_STEP = 200
/** For each channel. Past it, the least urgent and oldest go. */
export const MAX_NOTICES = 10_000

const rankOf = ({ priority }: Alarm): number => PRIORITIES.indexOf(priority)

/** Whether a change is news, as opposed to new wording or the end of the trouble. */
function callsAnew(alarm: Alarm, before: Alarm | undefined): boolean {
  if (!before || !wantsAttention(before)) return true
  return rankOf(alarm) < rankOf(before) || (isActive(alarm.state) && !isActive(before.state))
}

/** Who is to hear of which alarm, and when. It follows the ledger, and moves its cursor in the commit that queues the notices. */
export class Notices {
  readonly #core: Core
  /** Runs ahead of the stored cursor over entries that are not alarms, which spares a write for each. */
  #seen: number

  constructor(core: Core) {
    this.#core = core
    this.#seen = core.db.mark<number>(CURSOR) ?? 0
  }

  /** Takes in the next alarm entries. Returns whether more are waiting. */
  follow(channels: Channel[], onDropped: (channel: Channel, count: number) => void): boolean {
    const { db, ledger } = this.#core
    const entries = channels.length > 0 ? ledger.after<Alarm>(this.#seen, ['alarm'], ENTRIES_PER_STEP) : []
    const more = entries.length === ENTRIES_PER_STEP
    const reached = (more ? entries.at(-1) : undefined)?.seq ?? ledger.head().seq
    if (entries.length > 0) {
      db.transaction(() => {
        for (const entry of entries) this.#take(entry, channels)
        for (const channel of channels) {
          const dropped = this.#trim(channel)
          if (dropped > 0) onDropped(channel, dropped)
        }
        db.setMark(CURSOR, reached)
      })
    }
    this.#seen = reached
    return more
  }

  /** Call it in the commit that changes a channel, once the ledger has been followed to its end: history is then never sent. */
  keepOnly(channel: number, recipients: string[]): void {
    const { db } = this.#core
    db.setMark(CURSOR, this.#seen)
    db.sql('DELETE FROM notices WHERE channel = ? AND recipient NOT IN (SELECT value FROM json_each(?))').run(
      channel,
      JSON.stringify(recipients),
    )
  }

  dueLanes(now: number): Lane[] {
    return this.#core.db.sql<Lane>('SELECT DISTINCT channel, recipient, after_min FROM notices WHERE due_at <= ?').all(now)
  }

  /** Removes a lane's due notices, and gives their alarms' ids, most urgent first. */
  collect(lane: Lane, now: number, limit: number): string[] {
    const { db } = this.#core
    const due = db
      .sql<{ id: number; alarm: string }>(
        `SELECT id, alarm FROM notices WHERE channel = :channel AND recipient = :recipient AND after_min = :after_min AND due_at <= :now
         ORDER BY rank, id LIMIT :limit`,
      )
      .all({ ...lane, now, limit })
    for (const { id } of due) db.sql('DELETE FROM notices WHERE id = ?').run(id)
    return due.map(({ alarm }) => alarm)
  }

  #take({ seq, at, subject, body: alarm }: Entry<Alarm>, channels: Channel[]): void {
    const { db } = this.#core
    if (!wantsAttention(alarm)) {
      db.sql('DELETE FROM notices WHERE alarm = ? AND after_min > 0').run(subject)
      return
    }
    const before = db
      .sql<{ body: string }>("SELECT body FROM ledger WHERE kind = 'alarm' AND subject = ? AND seq < ? ORDER BY seq DESC LIMIT 1")
      .get(subject, seq)
    if (!callsAnew(alarm, before && JSON.parse(before.body))) return
    for (const lane of channels.filter(({ settings }) => covers(settings, alarm)).flatMap(lanesOf)) {
      // A notice that is already waiting keeps its time, so that an alarm that gets worse does not put off its escalation.
      db.sql(
        `INSERT INTO notices (channel, recipient, after_min, alarm, rank, due_at) VALUES (:channel, :recipient, :after_min, :alarm, :rank, :due_at)
         ON CONFLICT DO UPDATE SET rank = excluded.rank`,
      ).run({ ...lane, alarm: subject, rank: rankOf(alarm), due_at: at + Math.round(lane.after_min * MINUTE_MS) })
    }
  }

  #trim({ id }: Channel): number {
    return this.#core.db
      .sql('DELETE FROM notices WHERE id IN (SELECT id FROM notices WHERE channel = ? ORDER BY rank, id DESC LIMIT -1 OFFSET ?)')
      .run(id, MAX_NOTICES).changes
  }
}
