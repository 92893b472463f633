import type { OutOfService } from '../../rules/alarm.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import type { Database } from '../store/database.ts'
import { Ledger } from '../store/ledger.ts'

const KIND = 'out_of_service'

/** An asset's id holds no slash, so this is unambiguous. */
const keyOf = (asset: string, sensor: string): string => `${asset}/${sensor}`

/** The spells for which sensors raise no alarms. Findings know nothing of them. */
export class Outages {
  readonly #db: Database
  readonly #ledger: Ledger
  /** Each sensor's spells, oldest first. */
  readonly #spells = new Map<string, OutOfService[]>()

  constructor(db: Database) {
    this.#db = db
    this.#ledger = new Ledger(db)
    this.#load()
  }

  /** The sensors that are out now, longest first. */
  current(): OutOfService[] {
    return [...this.#spells.values()]
      .flat()
      .filter(({ returned_at }) => returned_at === null)
      .sort((a, b) => a.since.localeCompare(b.since))
  }

  /** Whether a sensor is out now, or was at the time of a reading. */
  excuses(asset: string, sensor: string, at: number): boolean {
    const spells = this.#spells.size > 0 ? this.#spells.get(keyOf(asset, sensor)) : undefined
    return (
      spells?.some(({ since, returned_at }) => returned_at === null || (Date.parse(since) <= at && at < Date.parse(returned_at))) ?? false
    )
  }

  /** When it last came back; 0 if it has never been out. */
  returnedAt(asset: string, sensor: string): number {
    const returned_at = this.#spells.get(keyOf(asset, sensor))?.at(-1)?.returned_at
    return returned_at ? Date.parse(returned_at) : 0
  }

  begin(asset: string, sensor: string, reason: string, by: string): OutOfService {
    if (this.#running(asset, sensor)) throw new Refusal('conflict', `Sensor ${sensor} of ${asset} is already out of service`)
    return this.#record({ asset, sensor, reason, by, since: iso(Date.now()), returned_at: null }, by)
  }

  end(asset: string, sensor: string, actor: string): OutOfService {
    const spell = this.#running(asset, sensor)
    if (!spell) throw new Refusal('conflict', `Sensor ${sensor} of ${asset} is not out of service`)
    return this.#record({ ...spell, returned_at: iso(Date.now()) }, actor)
  }

  #running(asset: string, sensor: string): OutOfService | undefined {
    return this.#spells.get(keyOf(asset, sensor))?.find(({ returned_at }) => returned_at === null)
  }

  #record(spell: OutOfService, actor: string): OutOfService {
    return this.#db.transaction(() => {
      this.#ledger.append(actor, KIND, keyOf(spell.asset, spell.sensor), spell)
      this.#db.afterRollback(this.#load)
      this.#load()
      return spell
    })
  }

  readonly #load = (): void => {
    this.#spells.clear()
    for (const { subject } of this.#ledger.latestOfEach(KIND)) {
      const entries = this.#ledger.history<OutOfService>(KIND, subject).map(({ body }) => body)
      this.#spells.set(
        subject,
        entries.filter(({ returned_at }, index) => returned_at !== null || index === entries.length - 1),
      )
    }
  }
}
