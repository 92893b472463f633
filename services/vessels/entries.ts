import { iso } from '../../rules/time.ts'
import type { Disposition, Inspection, Release, Signed } from '../../rules/vessel/facts.ts'
import type { InspectionInput, Particulars } from '../../rules/vessel/schemas.ts'
import type { Entry, Ledger } from '../store/ledger.ts'
import type { Flag } from './record.ts'

/** The ledger kinds whose subject is a vessel, and what each holds. */
interface Bodies {
  particulars: Particulars
  inspection: InspectionInput
  withdrawal: { inspection: number; reason: string }
  disposition: Omit<Disposition, keyof Signed>
  release: Omit<Release, keyof Signed>
  vessel_flag: Flag
}

export const signatureOf = ({ seq, actor, at }: Entry): Signed => ({ id: seq, by: actor, at: iso(at) })

/** What has been entered about vessels, read from and written to the ledger. */
export class Entries {
  readonly #ledger: Ledger

  constructor(ledger: Ledger) {
    this.#ledger = ledger
  }

  /** Returns the entry's id. */
  add<Kind extends keyof Bodies>(kind: Kind, vessel: string, body: Bodies[Kind], actor: string): number {
    return this.#ledger.append(actor, kind, vessel, body).seq
  }

  /** Oldest first. */
  all<Kind extends keyof Bodies>(kind: Kind, vessel: string): (Bodies[Kind] & Signed)[] {
    return this.#ledger.history<Bodies[Kind]>(kind, vessel).map((entry) => ({ ...entry.body, ...signatureOf(entry) }))
  }

  particulars(vessel: string): Particulars {
    return this.#ledger.latest<Particulars>('particulars', vessel)?.body ?? {}
  }

  inspections(vessel: string): Inspection[] {
    const withdrawals = new Map(this.all('withdrawal', vessel).map(({ inspection, ...withdrawn }) => [inspection, { withdrawn }]))
    return this.all('inspection', vessel).map((inspection) => ({ ...inspection, ...withdrawals.get(inspection.id) }))
  }
}
