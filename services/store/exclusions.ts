import type { Acceptance, Decided, Exclusion } from '../../rules/exclusion.ts'
import type { Window } from '../../rules/reading.ts'
import type { Database } from './database.ts'
import { Ledger } from './ledger.ts'

/** About an asset. */
const EXCLUSION = 'exclusion'
/** About a run. */
const ACCEPTANCE = 'exclusion_acceptance'

export type Stretch = Omit<Exclusion, 'id' | 'by' | 'at' | 'withdrawn'>
type Body = ({ action: 'excluded' } & Stretch) | { action: 'withdrawn'; exclusion: number; reason: string }
type Accepted = Omit<Acceptance, 'by' | 'at'>

/** The stretches of readings that QA has excluded, and what QA has accepted of their effect. An exclusion's id is its place in the ledger. */
export class Exclusions {
  readonly #ledger: Ledger

  constructor(db: Database) {
    this.#ledger = new Ledger(db)
  }

  /** Oldest first, withdrawn ones too. With a window, those that touch it. */
  on(asset: string, window?: Window): Exclusion[] {
    const all = new Map<number, Exclusion>()
    for (const { seq, actor: by, at, body } of this.#ledger.history<Body>(EXCLUSION, asset)) {
      if (body.action === 'excluded') {
        const { action: _action, ...stretch } = body
        all.set(seq, { ...stretch, id: seq, by, at })
      } else Object.assign(all.get(body.exclusion) ?? {}, { withdrawn: { by, at, reason: body.reason } satisfies Decided })
    }
    return [...all.values()].filter(({ from, to }) => !window || (from <= window.to && window.from <= to))
  }

  /** Returns its id. */
  add(stretch: Stretch, actor: string): number {
    return this.#ledger.append<Body>(actor, EXCLUSION, stretch.asset, { action: 'excluded', ...stretch }).seq
  }

  withdraw({ id, asset }: Exclusion, reason: string, actor: string): void {
    this.#ledger.append<Body>(actor, EXCLUSION, asset, { action: 'withdrawn', exclusion: id, reason })
  }

  acceptancesOf(run: string): Acceptance[] {
    return this.#ledger.history<Accepted>(ACCEPTANCE, run).map(({ actor: by, at, body }) => ({ ...body, by, at }))
  }

  accept(run: string, accepted: Accepted, actor: string): void {
    this.#ledger.append(actor, ACCEPTANCE, run, accepted)
  }
}
