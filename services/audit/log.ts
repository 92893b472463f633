import { changesBetween, fieldsOf } from '../../rules/audit/changes.ts'
import type { LogEntry } from '../../rules/audit/schemas.ts'
import { KINDS, kindOf } from '../../rules/audit/words.ts'
import { iso } from '../../rules/time.ts'
import { firstInstantOf, lastInstantOf } from '../registers/stays.ts'
import type { Database } from '../store/database.ts'
import type { StoredEntry } from '../store/ledger.ts'
import type { PageQuery } from '../store/page.ts'
import type { Snapshot } from '../workers/snapshot.ts'

export interface LogQuery extends PageQuery {
  search?: string
  actor?: string
  kind?: string
  subject?: string
  from?: string
  to?: string
  /** Whether the reader may see entries about users, tokens and channels. */
  privileged: boolean
}

const BATCH = 2000
const MAX_CHANGES = 100
const RESTRICTED = JSON.stringify(Object.keys(KINDS).filter((kind) => kindOf(kind).restricted))

const SELECT = `SELECT * FROM ledger NOT INDEXED WHERE seq < :before AND seq >= :before - ${BATCH} AND at BETWEEN :from AND :to
  AND kind = coalesce(:kind, kind) AND subject = coalesce(:subject, subject)
  AND kind NOT IN (SELECT value FROM json_each(:hidden)) ORDER BY seq DESC`

const folded = (text: string): string => text.normalize('NFC').toLowerCase()

function versionBefore(db: Database, { kind, subject, seq }: StoredEntry): StoredEntry | undefined {
  const select = 'SELECT * FROM ledger WHERE kind = ? AND subject = ? AND seq < ? ORDER BY seq DESC LIMIT 1'
  return kindOf(kind).versioned && db.sql<StoredEntry>(select).get(kind, subject, seq)
}

function wordsOf(db: Database, row: StoredEntry): { summary: string; values: string[]; before: StoredEntry | undefined } {
  const [fields, before] = [fieldsOf(JSON.parse(row.body)), versionBefore(db, row)]
  return { summary: kindOf(row.kind).says(row.subject, (path) => fields.get(path) ?? '', !before), values: [...fields.values()], before }
}

/** Matching is done here and not in SQL, which folds the case of ASCII only and would see JSON's escapes. */
function matches(db: Database, row: StoredEntry, { search, actor }: LogQuery): boolean {
  if (actor && !folded(row.actor).includes(folded(actor))) return false
  if (!search) return true
  const { summary, values } = wordsOf(db, row)
  return row.hash === search || folded([summary, row.actor, row.subject, ...values].join('\n')).includes(folded(search))
}

function describe(db: Database, row: StoredEntry): LogEntry {
  const { body, at, ...entry } = row
  const { summary, before } = wordsOf(db, row)
  const changes = changesBetween(before && JSON.parse(before.body), JSON.parse(body))
  const { about } = kindOf(row.kind)
  return {
    ...entry,
    at: iso(at),
    summary,
    link: about ? { kind: about, id: row.subject } : null,
    replaces: before?.seq ?? null,
    changes: changes.slice(0, MAX_CHANGES),
    change_count: changes.length,
    previous_hash: db.sql<StoredEntry>('SELECT hash FROM ledger WHERE seq < ? ORDER BY seq DESC LIMIT 1').get(row.seq)?.hash ?? '',
  }
}

/** A worker's task: the matches, newest first, up to one more than the limit. It yields after each batch, so that other tasks get their turn. */
export default function* searchLog(query: LogQuery, store: () => Snapshot): Generator<LogEntry[]> {
  const { db, ledger, yard } = store()
  const filters = {
    kind: query.kind ?? null,
    subject: query.subject ?? null,
    from: query.from ? firstInstantOf(query.from, yard.timezone) : 0,
    to: query.to ? lastInstantOf(query.to, yard.timezone) : Number.MAX_SAFE_INTEGER,
    hidden: query.privileged ? '[]' : RESTRICTED,
  }
  let wanted = query.limit + 1
  for (let before = Math.min(Number(query.cursor ?? Infinity), ledger.head().seq + 1); before > 1 && wanted > 0; before -= BATCH) {
    const found: LogEntry[] = []
    for (const row of db.sql<StoredEntry>(SELECT).all({ ...filters, before }))
      if (found.length < wanted && matches(db, row, query)) found.push(describe(db, row))
    wanted -= found.length
    yield found
  }
}
