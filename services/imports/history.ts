// An import is two ledger entries: one before its first reading is stored, and one with its counts.
import type { Window } from '../../rules/reading.ts'
import { iso } from '../../rules/time.ts'
import type { Core } from '../core.ts'
import { type Attachment, Attachments, type Owner } from '../store/attachments.ts'
import type { Entry } from '../store/ledger.ts'
import { type Page, type PageQuery, pageOf } from '../store/page.ts'
import type { Contents, Counts, ImportItem, ImportOptions } from './schemas.ts'

const [BEGUN, FINISHED] = ['import', 'import_result']

type Store = Pick<Core, 'db' | 'ledger'>

export interface Begun extends Pick<Contents, 'columns' | 'zone' | 'from' | 'to' | 'rows'> {
  attachment: string
  filename: string
  sha256: string
  sensors: string[]
  options: ImportOptions
}

interface Finished extends Counts, Pick<Contents, 'reasons' | 'notes'> {
  import: string
  filename: string
}

export const ownerOf = (asset: string): Owner => ({ kind: 'asset', id: asset })

/** Returns the import's id. */
export const recordBegun = ({ ledger }: Store, asset: string, begun: Begun, actor: string): string =>
  String(ledger.append(actor, BEGUN, asset, begun).seq)

export function recordFinished({ ledger }: Store, asset: string, finished: Finished, actor: string): void {
  ledger.append(actor, FINISHED, asset, finished)
}

function itemOf({ db }: Store, { seq, at, actor, subject, body }: Entry<string>): ImportItem {
  const { sensors, filename, sha256, from, to }: Begun = JSON.parse(body)
  const finished = db
    .sql<Counts>(
      `SELECT body ->> 'imported' AS imported, body ->> 'duplicates' AS duplicates, body ->> 'skipped' AS skipped
       FROM ledger WHERE kind = ? AND subject = ? AND seq > ? AND body ->> 'import' = ? LIMIT 1`,
    )
    .get(FINISHED, subject, seq, String(seq))
  return { id: String(seq), asset: subject, sensors, filename, sha256, from, to, at: iso(at), by: actor, counts: finished ?? null }
}

/** Newest first. */
export function listImports(store: Store, { asset, cursor, limit }: PageQuery & { asset?: string }): Page<ImportItem> {
  const entries = store.db
    .sql<Entry<string>>('SELECT * FROM ledger WHERE kind = ? AND subject = coalesce(?, subject) AND seq < ? ORDER BY seq DESC LIMIT ?')
    .all(BEGUN, asset ?? null, Number(cursor ?? Number.MAX_SAFE_INTEGER), limit + 1)
  return pageOf(
    entries.map((entry) => itemOf(store, entry)),
    limit,
    ({ id }) => id,
  )
}

export function findImport(store: Store, id: string): ImportItem | undefined {
  const entry = store.db.sql<Entry<string>>('SELECT * FROM ledger WHERE seq = ? AND kind = ?').get(id, BEGUN)
  return entry && itemOf(store, entry)
}

/** The imported files that overlap some stretches of evidence, each once. One that was cut short counts: some of its readings are there. */
export function filesBehind({ db, ledger }: Store, evidence: (Window & { asset: string; sensor: string })[]) {
  return [...new Set(evidence.map(({ asset }) => asset))].flatMap((asset): (Attachment & { owner: Owner })[] => {
    const overlaps = ({ sensors, from, to }: Begun): boolean =>
      from !== null &&
      to !== null &&
      evidence.some(
        (one) => one.asset === asset && sensors.includes(one.sensor) && one.from <= Date.parse(to) && one.to >= Date.parse(from),
      )
    const ids = new Set(ledger.history<Begun>(BEGUN, asset).flatMap(({ body }) => (overlaps(body) ? [body.attachment] : [])))
    const owner = ownerOf(asset)
    return new Attachments(db).list(owner).flatMap((file) => (ids.has(file.id) ? [{ ...file, owner }] : []))
  })
}
