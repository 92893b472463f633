import { type Alarm, type AlarmState, type FrequentAlarm, isActive, type Priority, type Worst } from '../../rules/alarm.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Database } from '../store/database.ts'
import { type Page, type PageQuery, pageOf } from '../store/page.ts'

/** What an alarm is about. At most one alarm is active for each. */
export interface Target {
  rule: string
  asset: string
  run: string | null
}

/** An alarm with what only the service needs to know of it. */
export interface Held {
  alarm: Alarm
  causes: string[]
  /** When late data last bore on it, by our clock. */
  late_at?: number
  /** Late data made it active again after it was acknowledged, and nobody was called. */
  revived?: boolean
}

export interface AlarmFilter {
  asset?: string
  run?: string
  rule?: string
  priority?: Priority
  state?: AlarmState | 'active' | 'shelved'
  /** On `raised_at`, in epoch milliseconds. */
  from?: number
  to?: number
  text?: string
}

export interface AlarmQuery extends AlarmFilter, PageQuery {
  /** The two differ for late alarms. */
  order?: 'arrival' | 'raised_at'
}

interface Row {
  id: number
  causes: string
  body: string
  working: string
}

function held({ id, causes, body, working }: Row): Held {
  const { worst, ...rest }: { worst?: Worst } = JSON.parse(working)
  return { alarm: { shelved: null, ...JSON.parse(body), ...(worst && { worst }), id: String(id) }, causes: JSON.parse(causes), ...rest }
}

const ACTIVE = "state <> 'cleared' AND state <> 'cleared_unacked'"
const WORDS = ['title', 'message', 'note', 'acked_by', 'runs', 'shelved.reason'].map((field) => `body ->> '$.${field}'`).join(', ')

function conditionsOf(filter: AlarmFilter): string {
  const { state = '' } = filter
  const conditions: Record<keyof AlarmFilter, string> = {
    asset: '(asset = :asset OR id IN (SELECT alarm FROM alarm_assets WHERE asset = :asset))',
    run: 'run = :run',
    rule: 'rule = :rule',
    priority: "body ->> 'priority' = :priority",
    state: state === 'active' ? ACTIVE : state === 'shelved' ? 'shelved_until IS NOT NULL' : 'state = :state',
    from: 'raised_at >= :from',
    to: 'raised_at <= :to',
    text: `instr(lower(concat_ws(' ', rule, asset, ${WORDS})), lower(:text))`,
  }
  const given = Object.entries(conditions).filter(([name]) => filter[name as keyof AlarmFilter] !== undefined)
  return ['true', ...given.map(([, condition]) => condition)].join(' AND ')
}

/** The `alarms` table, with the active ones also in memory, where each reading looks for them. */
export class AlarmTable {
  readonly #db: Database
  readonly #activeByAsset = new Map<string, Held[]>()
  /** False once the table is known to hold no shelved alarm, which spares the clock a query. */
  #mayHoldShelved = true

  constructor(db: Database) {
    this.#db = db
    this.#load()
  }

  activeOn(asset: string): Held[] {
    return this.#activeByAsset.get(asset) ?? []
  }

  allActive(): Held[] {
    return [...this.#activeByAsset.values()].flat()
  }

  anyActiveOn(asset: string): boolean {
    return Boolean(this.#activeByAsset.get(asset)?.length)
  }

  active({ rule, asset, run }: Target): Held | undefined {
    return this.#activeByAsset.get(asset)?.find(({ alarm }) => alarm.rule === rule && alarm.run === run)
  }

  get(id: string): Held {
    const [found] = this.#select('WHERE id = ?', id)
    if (!found) throw new Refusal('not_found', `There is no alarm ${id}`)
    return found
  }

  /** A target's most recent alarms, newest first. */
  recent({ rule, asset, run }: Target): Held[] {
    const index = run === null ? 'alarms_by_rule' : 'alarms_by_run'
    return this.#select(`INDEXED BY ${index} WHERE rule = ? AND asset = ? AND run IS ? ORDER BY id DESC LIMIT 200`, rule, asset, run)
  }

  lastLate({ rule, asset, run }: Target): Held | undefined {
    return this.#select("WHERE rule = ? AND asset = ? AND run IS ? AND body ->> 'late' ORDER BY id DESC LIMIT 1", rule, asset, run)[0]
  }

  shelved({ rule, asset, run }: Target): Held | undefined {
    return this.#select(
      'INDEXED BY alarms_shelved WHERE shelved_until IS NOT NULL AND rule = ? AND asset = ? AND run IS ?',
      rule,
      asset,
      run,
    )[0]
  }

  shelvedUntil(at: number): Held[] {
    this.#mayHoldShelved &&= this.#db.sql('SELECT 1 FROM alarms WHERE shelved_until IS NOT NULL').get() !== undefined
    return this.#mayHoldShelved ? this.#select('WHERE shelved_until <= ?', at) : []
  }

  /** The newest of those that are over but not yet acknowledged. */
  waiting(limit: number): Held[] {
    return this.#select("INDEXED BY alarms_open WHERE state <> 'cleared' AND state = 'cleared_unacked' ORDER BY id DESC LIMIT ?", limit)
  }

  /** The same for one asset, less the shelved, with how many there are in all. */
  waitingOn(asset: string, limit: number): { alarms: Alarm[]; count: number } {
    const where = "INDEXED BY alarms_waiting WHERE asset = ? AND state = 'cleared_unacked' AND shelved_until IS NULL"
    const { count = 0 } = this.#db.sql<{ count: number }>(`SELECT count(*) AS count FROM alarms ${where}`).get(asset) ?? {}
    return { alarms: this.#select(`${where} ORDER BY id DESC LIMIT ?`, asset, limit).map(({ alarm }) => alarm), count }
  }

  countOpen(): { state: AlarmState; count: number }[] {
    const query = "SELECT state, count(*) AS count FROM alarms WHERE state <> 'cleared' GROUP BY state"
    return this.#db.sql<{ state: AlarmState; count: number }>(query).all()
  }

  list({ cursor, limit, order, ...filter }: AlarmQuery): Page<Alarm> {
    const byTime = order === 'raised_at'
    const before = byTime && cursor ? '(raised_at, id) < (SELECT raised_at, id FROM alarms WHERE id = :before)' : 'id < :before'
    const values = { ...filter, before: Number(cursor ?? Number.MAX_SAFE_INTEGER), limit: limit + 1 }
    const alarms = this.#select(
      `WHERE ${before} AND ${conditionsOf(filter)} ORDER BY ${byTime ? 'raised_at DESC, ' : ''}id DESC LIMIT :limit`,
      values,
    ).map(({ alarm }) => alarm)
    return pageOf(alarms, limit, ({ id }) => id)
  }

  /** Each rule and asset, by how many alarms it gave. */
  frequent(filter: AlarmFilter, limit: number): FrequentAlarm[] {
    const query = `SELECT rule, asset, body ->> 'title' AS title, count(*) AS count, count(*) * 100.0 / sum(count(*)) OVER () AS share_pct
      FROM alarms WHERE ${conditionsOf(filter)} GROUP BY rule, asset ORDER BY count DESC, rule, asset LIMIT :limit`
    return this.#db.sql<FrequentAlarm>(query).all({ ...filter, limit })
  }

  /** The rules that have ever alarmed, by title. */
  rules(): { id: string; title: string }[] {
    const query =
      "SELECT rule AS id, body ->> 'title' AS title FROM alarms WHERE alarms.id IN (SELECT max(id) FROM alarms GROUP BY rule) ORDER BY title"
    return this.#db.sql<{ id: string; title: string }>(query).all()
  }

  /** Makes a row and returns its id. `write` fills it. */
  reserve({ rule, asset, run }: Target, at: number): string {
    const insert = "INSERT INTO alarms (rule, asset, run, state, raised_at, causes, body) VALUES (?, ?, ?, 'cleared', ?, '[]', '{}')"
    return String(this.#db.sql(insert).run(rule, asset, run, Math.round(at)).lastInsertRowid)
  }

  /** Stores an alarm as the ledger has it. */
  write(entry: Held): void {
    const { alarm } = entry
    if (alarm.shelved) this.#mayHoldShelved = true
    this.#db
      .sql('UPDATE alarms SET state = ?, body = ?, shelved_until = ? WHERE id = ?')
      .run(alarm.state, JSON.stringify(alarm), alarm.shelved && Date.parse(alarm.shelved.until), alarm.id)
    for (const asset of alarm.assets ?? []) this.#db.sql('INSERT OR IGNORE INTO alarm_assets VALUES (?, ?)').run(asset, Number(alarm.id))
    this.note(entry)
  }

  /** Stores only what may change with no ledger entry. */
  note(entry: Held): void {
    const { alarm, causes, ...working } = entry
    this.#db
      .sql('UPDATE alarms SET causes = ?, working = ? WHERE id = ?')
      .run(JSON.stringify(causes), JSON.stringify({ ...working, worst: alarm.worst }), alarm.id)
    this.#db.afterRollback(this.#load)
    this.#remember(entry)
  }

  #select(rest: string, ...values: unknown[]): Held[] {
    return this.#db
      .sql<Row>(`SELECT * FROM alarms ${rest}`)
      .all(...values)
      .map(held)
  }

  #remember(entry: Held): void {
    const { id, asset, state } = entry.alarm
    const others = this.activeOn(asset).filter(({ alarm }) => alarm.id !== id)
    this.#activeByAsset.set(asset, isActive(state) ? [...others, entry].sort((a, b) => Number(a.alarm.id) - Number(b.alarm.id)) : others)
  }

  readonly #load = (): void => {
    this.#mayHoldShelved = true
    this.#activeByAsset.clear()
    for (const entry of this.#select(`WHERE ${ACTIVE}`)) this.#remember(entry)
  }
}
