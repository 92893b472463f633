import { type Alarm, isActive, isUnacked, nextState, PRIORITIES, type Priority } from '../../rules/alarm.ts'
import type { RuleText } from '../../rules/rule.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import type { Bus } from '../bus.ts'
import type { Database } from '../store/database.ts'
import { Ledger, SYSTEM } from '../store/ledger.ts'
import { type Page, type PageQuery, pageOf } from '../store/page.ts'

/** What an alarm is about. At most one alarm is active for each. */
export interface Target {
  rule: string
  asset: string
  run: string | null
}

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
}

export interface AlarmQuery extends PageQuery {
  asset?: string
  run?: string
}

interface Held {
  alarm: Alarm
  causes: string[]
}

interface Row {
  id: number
  causes: string
  body: string
}

const held = ({ id, causes, body }: Row): Held => ({ alarm: { ...JSON.parse(body), id: String(id) }, causes: JSON.parse(causes) })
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

/** Stores alarms and moves them through their states. Each change is a ledger entry, and is announced once it is on disk. */
export class Alarms {
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #bus: Bus
  readonly #activeByAsset = new Map<string, Held[]>()

  constructor(db: Database, bus: Bus) {
    this.#db = db
    this.#ledger = new Ledger(db)
    this.#bus = bus
    this.#load()
  }

  /** The causes that keep a target's alarm active; undefined if it has none. */
  causesOf(target: Target): readonly string[] | undefined {
    return this.#active(target)?.causes
  }

  activeOn(asset: string): Alarm[] {
    return (this.#activeByAsset.get(asset) ?? []).map(({ alarm }) => alarm)
  }

  /** A new cause calls for attention again, even if the alarm had been acknowledged. */
  raise(trouble: Trouble): void {
    const { alarm, causes } = this.#active(targetOf(trouble)) ?? this.#lateOne(trouble) ?? { alarm: undefined, causes: [] }
    if (!alarm) {
      this.#insert(trouble, 'active_unacked', null)
      return
    }
    if (trouble.causes.every((cause) => causes.includes(cause))) return
    const graver = PRIORITIES.indexOf(statementOf(trouble).priority) < PRIORITIES.indexOf(alarm.priority)
    const again = { state: nextState(alarm.state, 'raise'), cleared_at: null, acked_at: null, acked_by: null, note: null }
    const named = { sensors: union(alarm.sensors, trouble.sensors), runs: union(alarm.runs, trouble.runs) }
    this.#update({ ...alarm, ...again, ...named, ...((graver || trouble.restate) && statementOf(trouble)) }, union(causes, trouble.causes))
  }

  /** Trouble that was over by the time we heard of it. It still wants acknowledging. */
  report(trouble: Trouble, endedAt: number): void {
    if (!this.#lateOne(trouble)) this.#insert({ ...trouble, causes: [] }, 'cleared_unacked', iso(endedAt))
  }

  /** Ends the causes that `isOver` picks, and with the last of them the alarm. */
  clear(target: Target, at: number, isOver: (cause: string) => boolean = () => true): void {
    const { alarm, causes } = this.#active(target) ?? {}
    const left = causes?.filter((cause) => !isOver(cause)) ?? []
    if (!alarm || left.length === causes?.length) return
    if (left.length > 0) this.#write(alarm, left)
    else this.#update({ ...alarm, state: nextState(alarm.state, 'clear'), cleared_at: iso(Math.max(at, Date.parse(alarm.raised_at))) }, [])
  }

  /** Keeps an active alarm's words true, without calling for attention again. */
  reword(target: Target, words: Pick<Alarm, 'message' | 'sensors'>): void {
    const active = this.#active(target)
    if (active && active.alarm.message !== words.message) this.#update({ ...active.alarm, ...words }, active.causes)
  }

  /** Names a run on a standing alarm that bears on it. */
  addRun(id: string, run: string): void {
    const { alarm, causes } = this.#get(id)
    if (!alarm.runs.includes(run)) this.#update({ ...alarm, runs: [...alarm.runs, run] }, causes)
  }

  ack(id: string, actor: string, note?: string): Alarm {
    const { alarm, causes } = this.#get(id)
    if (!isUnacked(alarm.state)) return alarm
    return this.#update(
      { ...alarm, state: nextState(alarm.state, 'ack'), acked_at: iso(Date.now()), acked_by: actor, note: note ?? null },
      causes,
      actor,
    )
  }

  /** Newest first. */
  list({ asset, run, cursor, limit }: AlarmQuery): Page<Alarm> {
    const filters = ['id < :before', asset !== undefined && 'asset = :asset', run !== undefined && 'run = :run'].filter(Boolean)
    const rows = this.#db
      .sql<Row>(`SELECT * FROM alarms WHERE ${filters.join(' AND ')} ORDER BY id DESC LIMIT :limit`)
      .all({ asset, run, before: Number(cursor ?? Number.MAX_SAFE_INTEGER), limit: limit + 1 })
    return pageOf(
      rows.map((row) => held(row).alarm),
      limit,
      ({ id }) => id,
    )
  }

  /** Those that are active, or over but not yet acknowledged; newest first. */
  open(): Alarm[] {
    return this.#open().map(({ alarm }) => alarm)
  }

  /** A target's most recent alarms, newest first. */
  recent({ rule, asset, run }: Target): Alarm[] {
    const index = run === null ? 'alarms_by_rule' : 'alarms_by_run'
    const query = `SELECT * FROM alarms INDEXED BY ${index} WHERE rule = ? AND asset = ? AND run IS ? ORDER BY id DESC LIMIT 200`
    return this.#db
      .sql<Row>(query)
      .all(rule, asset, run)
      .map((row) => held(row).alarm)
  }

  #open(): Held[] {
    return this.#db.sql<Row>("SELECT * FROM alarms WHERE state <> 'cleared' ORDER BY id DESC").all().map(held)
  }

  #get(id: string): Held {
    const row = this.#db.sql<Row>('SELECT * FROM alarms WHERE id = ?').get(id)
    if (!row) throw new Refusal('not_found', `There is no alarm ${id}`)
    return held(row)
  }

  #active({ rule, asset, run }: Target): Held | undefined {
    return this.#activeByAsset.get(asset)?.find(({ alarm }) => alarm.rule === rule && alarm.run === run)
  }

  /** A backlog of old data gives one alarm, however often it crossed the limit. */
  #lateOne(trouble: Trouble): Held | undefined {
    if (!trouble.late) return undefined
    const query = `SELECT * FROM alarms INDEXED BY alarms_open WHERE state <> 'cleared' AND rule = ? AND asset = ? AND run IS ? AND body ->> 'late' ORDER BY id DESC`
    const row = this.#db.sql<Row>(query).get(trouble.rule.id, trouble.asset, trouble.run)
    return row && held(row)
  }

  #insert(trouble: Trouble, state: Alarm['state'], cleared_at: string | null): void {
    const { rule, asset, run, at, sensors = [], runs = run === null ? [] : [run], late = false } = trouble
    this.#db.transaction(() => {
      const { lastInsertRowid } = this.#db
        .sql("INSERT INTO alarms (rule, asset, run, state, raised_at, causes, body) VALUES (?, ?, ?, ?, ?, '[]', '{}')")
        .run(rule.id, asset, run, state, Math.round(at))
      const about = { id: String(lastInsertRowid), rule: rule.id, title: rule.title, advice: rule.advice, asset, run, runs, sensors, late }
      const life = { state, raised_at: iso(at), cleared_at, acked_at: null, acked_by: null, note: null, shelved: null }
      this.#update({ ...about, ...statementOf(trouble), ...life }, trouble.causes)
    })
  }

  #update(alarm: Alarm, causes: string[], actor = SYSTEM): Alarm {
    this.#db.transaction(() => {
      this.#write(alarm, causes)
      this.#ledger.append(actor, 'alarm', alarm.id, alarm)
      this.#db.afterCommit(() => this.#bus.emit('alarm', alarm))
    })
    return alarm
  }

  #write(alarm: Alarm, causes: string[]): void {
    this.#db
      .sql('UPDATE alarms SET state = ?, causes = ?, body = ? WHERE id = ?')
      .run(alarm.state, JSON.stringify(causes), JSON.stringify(alarm), alarm.id)
    this.#db.afterRollback(this.#load)
    this.#remember({ alarm, causes })
  }

  #remember(entry: Held): void {
    const { id, asset, state } = entry.alarm
    const others = (this.#activeByAsset.get(asset) ?? []).filter(({ alarm }) => alarm.id !== id)
    this.#activeByAsset.set(asset, isActive(state) ? [...others, entry] : others)
  }

  readonly #load = (): void => {
    this.#activeByAsset.clear()
    for (const entry of this.#open()) this.#remember(entry)
  }
}
