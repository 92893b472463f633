import { type Alarm, isActive, isUnacked, nextState, PRIORITIES, type Priority, wantsAttention } from '../../rules/alarm.ts'
import type { RuleText } from '../../rules/rule.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { HOUR_MS, iso, MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import type { Bus } from '../bus.ts'
import type { Database } from '../store/database.ts'
import { Ledger, SYSTEM } from '../store/ledger.ts'
import type { Page } from '../store/page.ts'
import { type AlarmQuery, AlarmTable, type Held, type Target } from './alarm-table.ts'
import { Outages } from './out-of-service.ts'

export type { Target }

/** The most that `open` gives, and so the most that a screen is sent on connecting. */
export const MAX_OPEN = 500

/** Late data that pauses for longer than this is a new backlog. */
const BACKLOG_PAUSE_MS = HOUR_MS

/** Something wrong. An alarm stays active for as long as any of its causes does. */
export interface Trouble {
  rule: RuleText
  asset: string
  run: string | null
  /** Names that tell this trouble from others of the same target, such as the sensors at fault. */
  causes: string[]
  at: number
  message: string
  sensors?: string[]
  value?: number | null
  limit?: number | null
  unit?: string
  runs?: string[]
  priority?: Priority
  late?: boolean
  /** The message speaks for all the causes, so it replaces the one that the alarm has. */
  restate?: boolean
  /** Its new causes are more of what the alarm already says, so an acknowledgement stands. */
  quiet?: boolean
  /** It takes up an alarm of its target that is over and still unanswered, so that one cause does not fill the list. */
  resumes?: boolean
  assets?: string[]
  /** The asset that `sensors` are on, where that is not `asset`. */
  source?: string
}

const UNACKED = { acked_at: null, acked_by: null, note: null }
const union = (a: string[], b: string[] = []): string[] => [...new Set([...a, ...b])]
const targetOf = ({ rule, asset, run }: Trouble): Target => ({ rule: rule.id, asset, run })

function statementOf({
  rule,
  message,
  value = null,
  limit = null,
  unit,
  priority = rule.priority,
}: Trouble): Pick<Alarm, 'message' | 'value' | 'limit' | 'unit' | 'priority'> {
  return { message, value, limit, unit: unit ?? null, priority }
}

/** The same alarm, unless the trouble lies further past its limit than any before. */
function withWorst(alarm: Alarm, { value, limit, at, unit }: Trouble): Alarm {
  if (value == null || limit == null || (unit ?? null) !== alarm.unit) return alarm
  const { worst } = alarm
  return worst && Math.abs(value - limit) <= Math.abs(worst.value - worst.limit)
    ? alarm
    : { ...alarm, worst: { value, limit, at: iso(at) } }
}

const rankOf = (alarm: Alarm): number => PRIORITIES.indexOf(alarm.priority) + (wantsAttention(alarm) ? 0 : PRIORITIES.length)

/** Moves alarms through their states. Each change is a ledger entry, and is announced once it is on disk. */
export class Alarms {
  readonly table: AlarmTable
  readonly outages: Outages
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #bus: Bus

  constructor(db: Database, bus: Bus) {
    this.table = new AlarmTable(db)
    this.outages = new Outages(db)
    this.#db = db
    this.#ledger = new Ledger(db)
    this.#bus = bus
  }

  /** The causes that keep a target's alarm active; undefined if it has none. */
  causesOf(target: Target): readonly string[] | undefined {
    return this.table.active(target)?.causes
  }

  activeOn(asset: string): Alarm[] {
    return this.table.activeOn(asset).map(({ alarm }) => alarm)
  }

  /** Every active alarm, however many. */
  active(): Alarm[] {
    return this.table.allActive().map(({ alarm }) => alarm)
  }

  /** A new cause calls for attention again, even if the alarm had been acknowledged. More of the same backlog does not. */
  raise(trouble: Trouble): void {
    if (this.#isExcused(trouble)) return
    const target = targetOf(trouble)
    const entry = this.table.active(target) ?? this.table.shelved(target) ?? this.#lateOne(trouble) ?? this.#unanswered(trouble)
    if (!entry) this.#insert(trouble, 'active_unacked', null)
    else if (trouble.causes.every((cause) => entry.causes.includes(cause)) && !(entry.revived && !trouble.late)) this.#note(entry, trouble)
    else this.#raiseAgain(entry, trouble)
  }

  /** Trouble that was over by the time we heard of it. It still wants acknowledging. */
  report(trouble: Trouble, endedAt: number): void {
    if (this.#isExcused(trouble)) return
    const entry = this.#lateOne(trouble)
    if (entry) this.#note(entry, trouble)
    else this.#insert({ ...trouble, causes: [] }, 'cleared_unacked', iso(endedAt))
  }

  /** Ends the causes that `isOver` picks, and with the last of them the alarm. */
  clear(target: Target, at: number, isOver: (cause: string) => boolean = () => true): void {
    const entry = this.table.active(target)
    const causes = entry?.causes.filter((cause) => !isOver(cause)) ?? []
    if (!entry || causes.length === entry.causes.length) return
    const { state, raised_at } = entry.alarm
    if (causes.length > 0) this.table.note({ ...entry, causes })
    else this.#update({ ...entry, causes }, { state: nextState(state, 'clear'), cleared_at: iso(Math.max(at, Date.parse(raised_at))) })
  }

  /** Keeps an active alarm's words true, without calling for attention again. */
  reword(target: Target, words: Pick<Alarm, 'message' | 'sensors' | 'assets'>): void {
    const entry = this.table.active(target)
    if (entry && entry.alarm.message !== words.message) this.#update(entry, words)
  }

  explain(id: string, likely_cause: string): void {
    const entry = this.table.get(id)
    if (entry.alarm.likely_cause !== likely_cause) this.#update(entry, { likely_cause })
  }

  /** Names a run on a standing alarm that bears on it. */
  addRun(id: string, run: string): void {
    const entry = this.table.get(id)
    if (!entry.alarm.runs.includes(run)) this.#update(entry, { runs: [...entry.alarm.runs, run] })
  }

  ack(id: string, actor: string, note?: string): Alarm {
    const entry = this.table.get(id)
    const { state } = entry.alarm
    if (!isUnacked(state)) return entry.alarm
    return this.#update(entry, { state: nextState(state, 'ack'), acked_at: iso(Date.now()), acked_by: actor, note: note ?? null }, actor)
  }

  /** While it is shelved, the same trouble comes back to this alarm instead of making a new one. */
  shelve(id: string, by: string, reason: string, duration_s: number): Alarm {
    const entry = this.table.get(id)
    const { alarm } = entry
    const holder = (this.table.active(alarm) ?? this.table.shelved(alarm))?.alarm.id ?? id
    if (holder !== id) throw new Refusal('conflict', `Alarm ${holder} now stands for this trouble. Shelve that one`)
    if (alarm.state === 'cleared' && !alarm.shelved) throw new Refusal('conflict', `Alarm ${id} is closed, so there is nothing to shelve`)
    return this.#update(entry, { shelved: { until: iso(Date.now() + duration_s * SECOND_MS), reason, by } }, by)
  }

  /** If it is still active, it comes back unacknowledged. */
  unshelve(id: string, actor: string): Alarm {
    const entry = this.table.get(id)
    const { shelved, state } = entry.alarm
    if (!shelved) return entry.alarm
    return this.#update(entry, { shelved: null, ...(isActive(state) && { state: nextState(state, 'raise'), ...UNACKED }) }, actor)
  }

  unshelveDue(now: number): void {
    for (const { alarm } of this.table.shelvedUntil(now)) this.unshelve(alarm.id, SYSTEM)
  }

  /** Newest first. */
  list(query: AlarmQuery): Page<Alarm> {
    return this.table.list(query)
  }

  /** Those that are active, or over but not yet acknowledged; newest first. Past `MAX_OPEN`, the least urgent are left out. */
  open(): Alarm[] {
    const active = this.active()
      .sort((a, b) => rankOf(a) - rankOf(b))
      .slice(0, MAX_OPEN)
    const waiting = this.table.waiting(MAX_OPEN - active.length).map(({ alarm }) => alarm)
    return [...active, ...waiting].sort((a, b) => Number(b.id) - Number(a.id))
  }

  /** A target's most recent alarms, newest first. */
  recent(target: Target): Alarm[] {
    return this.table.recent(target).map(({ alarm }) => alarm)
  }

  #isExcused({ asset, source = asset, assets, sensors = [], at }: Trouble): boolean {
    return !assets && sensors.length > 0 && sensors.every((sensor) => this.outages.excuses(source, sensor, at))
  }

  /** A backlog of old data gives one alarm, however often it crossed the limit and whenever that was acknowledged. */
  #lateOne(trouble: Trouble): Held | undefined {
    const entry = trouble.late ? this.table.lastLate(targetOf(trouble)) : undefined
    if (!entry || trouble.run !== null || entry.alarm.state !== 'cleared') return entry
    return Date.now() - (entry.late_at ?? 0) < BACKLOG_PAUSE_MS ? entry : undefined
  }

  #unanswered(trouble: Trouble): Held | undefined {
    const [newest] = trouble.resumes ? this.table.recent(targetOf(trouble)) : []
    return newest?.alarm.state === 'cleared_unacked' && !newest.alarm.late && newest.alarm.priority === trouble.rule.priority
      ? newest
      : undefined
  }

  #note(entry: Held, trouble: Trouble): void {
    const alarm = withWorst(entry.alarm, trouble)
    const late_at = trouble.late && Date.now() - (entry.late_at ?? 0) > MINUTE_MS ? Date.now() : entry.late_at
    if (alarm !== entry.alarm || late_at !== entry.late_at) this.table.note({ ...entry, alarm, late_at })
  }

  #raiseAgain({ alarm, causes, late_at, revived }: Held, trouble: Trouble): void {
    const statement = statementOf(trouble)
    const graver = PRIORITIES.indexOf(statement.priority) < PRIORITIES.indexOf(alarm.priority)
    const sameBacklog = alarm.late && trouble.late
    const staysAcked = !isUnacked(alarm.state) && !graver && (sameBacklog || trouble.quiet)
    const entry = {
      alarm: withWorst({ ...alarm, ...((graver || trouble.restate) && statement) }, trouble),
      causes: union(causes, trouble.causes),
      late_at: trouble.late ? Date.now() : late_at,
      revived: staysAcked && sameBacklog && (revived || !isActive(alarm.state)),
    }
    this.#update(entry, {
      ...(staysAcked ? { state: 'active_acked' } : { state: nextState(alarm.state, 'raise'), ...UNACKED }),
      ...(trouble.assets && { assets: trouble.assets }),
      cleared_at: null,
      sensors: union(alarm.sensors, trouble.sensors),
      runs: union(alarm.runs, trouble.runs),
      // Whoever shelved it had seen only the lesser trouble.
      shelved: graver ? null : alarm.shelved,
    })
  }

  #insert(trouble: Trouble, state: Alarm['state'], cleared_at: string | null): void {
    const { rule, asset, assets, run, at, causes, sensors = [], runs = run === null ? [] : [run], late = false } = trouble
    this.#db.transaction(() => {
      const id = this.table.reserve(targetOf(trouble), at)
      const about = {
        id,
        rule: rule.id,
        title: rule.title,
        advice: rule.advice,
        asset,
        ...(assets && { assets }),
        run,
        runs,
        sensors,
        late,
      }
      const life = { state, raised_at: iso(at), cleared_at, shelved: null, ...UNACKED }
      const alarm = withWorst({ ...about, ...statementOf(trouble), ...life }, trouble)
      this.#update({ alarm, causes, late_at: late ? Date.now() : undefined }, {})
    })
  }

  #update(entry: Held, change: Partial<Alarm>, actor = SYSTEM): Alarm {
    const alarm = { ...entry.alarm, ...change }
    this.#db.transaction(() => {
      this.table.write({ ...entry, alarm })
      this.#ledger.append(actor, 'alarm', alarm.id, alarm)
      this.#db.afterCommit(() => this.#bus.emit('alarm', alarm))
    })
    return alarm
  }
}
