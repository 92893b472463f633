import { CLIMATE_KINDS } from '../../rules/quantities.ts'
import type { Window } from '../../rules/reading.ts'
import type { Core } from '../core.ts'
import type { SealedRecord } from '../monitor/seal.ts'

const MARK = 'retention.sealed'
const PAGE = 50

/** Knows which readings the record rests on. */
export class Needed {
  readonly #store: Pick<Core, 'db' | 'ledger' | 'yard'>

  constructor(store: Pick<Core, 'db' | 'ledger' | 'yard'>) {
    this.#store = store
  }

  /** Indexes a page of new verdict revisions. `includes` can be trusted only straight after this has returned true. */
  catchUp(): boolean {
    const { db, ledger } = this.#store
    const entries = ledger.after<SealedRecord>(db.mark<number>(MARK) ?? 0, ['verdict'], PAGE)
    const last = entries.at(-1)
    if (!last) return true
    const widen = db.sql(`INSERT INTO sealed_windows VALUES (?, ?, ?, ?)
      ON CONFLICT DO UPDATE SET from_ts = min(from_ts, excluded.from_ts), to_ts = max(to_ts, excluded.to_ts)`)
    db.transaction(() => {
      for (const { body } of entries) for (const { asset, from, to } of body.evidence.traces) widen.run(asset, body.id, from, to)
      db.setMark(MARK, last.seq)
    })
    return entries.length < PAGE
  }

  includes(asset: string, { from, to }: Window): boolean {
    const { db, yard } = this.#store
    const kind = yard.assets.get(asset)?.kind
    // Climate logs, the audit and lot findings read the local copy alone, and would take a hole for a failure to record.
    if (!kind || CLIMATE_KINDS.includes(kind)) return true
    const select = `SELECT 1 FROM sealed_windows WHERE asset = :asset AND to_ts >= :from AND from_ts <= :to
      UNION ALL SELECT 1 FROM run_windows WHERE asset = :asset AND to_ts >= :from AND from_ts <= :to
      UNION ALL SELECT 1 FROM runs CROSS JOIN run_windows ON run = id WHERE ended_at IS NULL AND run_windows.asset = :asset AND from_ts <= :to`
    return db.sql(select).get({ asset, from, to }) !== undefined
  }
}
