import type { RuleText } from '../../rules/rule.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Quarantine } from '../../rules/vessel/facts.ts'
import { quarantineMessage } from '../../rules/vessel/quarantine.ts'
import type { Alarms } from '../monitor/alarms.ts'
import type { Database } from '../store/database.ts'
import { Ledger } from '../store/ledger.ts'
import { signatureOf } from '../vessels/entries.ts'
import type { QuarantineEntry } from './schemas.ts'

const KIND = 'quarantine'

export type QuarantineChange = Pick<QuarantineEntry, 'action' | 'reason'>

const RECALL: RuleText = {
  id: 'lot.recall',
  title: 'Released vessels to recall',
  clause: 'Yard',
  window: 'While a lot is in quarantine',
  priority: 'high',
  advice: "Tell QA, and stop deliveries. The lot's trace lists the vessels to recall.",
}

/** Which lots are in quarantine, by the ledger, and the one alarm that each raises for its released vessels. */
export class Quarantines {
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #alarms: Alarms

  constructor(db: Database, alarms: Alarms) {
    this.#db = db
    this.#ledger = new Ledger(db)
    this.#alarms = alarms
  }

  /** Oldest first. */
  history(lot: string): QuarantineEntry[] {
    return this.#ledger.history<QuarantineChange>(KIND, lot).map((entry) => ({ ...entry.body, ...signatureOf(entry) }))
  }

  of(lot: string): Quarantine | undefined {
    const entry = this.#ledger.latest<QuarantineChange>(KIND, lot)
    return entry?.body.action === 'quarantined' ? { lot, reason: entry.body.reason, ...signatureOf(entry) } : undefined
  }

  record(lot: string, change: QuarantineChange, actor: string): void {
    const held = this.of(lot)
    if (held && change.action === 'quarantined') throw new Refusal('conflict', `Lot ${lot} was quarantined by ${held.by} at ${held.at}`)
    if (!held && change.action === 'lifted') throw new Refusal('conflict', `Lot ${lot} is not in quarantine`)
    this.#ledger.append(actor, KIND, lot, change)
    this.followRecall(lot)
  }

  followRecall(lot: string): void {
    const released = `SELECT 1 FROM trace_links CROSS JOIN vessels ON id = vessel WHERE kind = 'lot' AND subject = ? AND state = 'released'`
    const held = this.of(lot)
    const about = { asset: `lot/${lot}`, run: null }
    if (held && this.#db.sql(released).get(lot)) {
      const message = `${quarantineMessage(held)}. It went into vessels that have been released`
      this.#alarms.raise({ ...about, rule: RECALL, causes: [KIND], at: Date.now(), message })
    } else this.#alarms.clear({ ...about, rule: RECALL.id }, Date.now())
  }
}
