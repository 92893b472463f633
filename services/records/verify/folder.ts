import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { canonicalJson } from '../../../rules/canonical.ts'
import { RULES_VERSION } from '../../../rules/judge.ts'
import { iso } from '../../../rules/time.ts'
import { type SealedRecord, sealTrace } from '../../monitor/seal.ts'
import { type Attachment, Attachments } from '../../store/attachments.ts'
import { DATABASE_FILE } from '../../store/database.ts'
import { type Entry, entryHash, type StoredEntry } from '../../store/ledger.ts'
import { openSnapshot, type Snapshot } from '../../workers/snapshot.ts'
import { HEAD_FILE, holdsHead, KEY_KIND, readHead } from '../head.ts'
import type { SignedHead } from '../signing.ts'
import { causeOf, type Report } from './report.ts'

const PAGE = 500

/** The first entry that is not as it was written, if there is one. */
function chainFault({ db }: Snapshot): string | undefined {
  let previous = { seq: 0, hash: '' }
  for (const entry of db.sql<StoredEntry>('SELECT * FROM ledger ORDER BY seq').iterate()) {
    if (entry.seq !== previous.seq + 1) return `Ledger entry ${previous.seq + 1} is missing`
    if (entryHash(previous.hash, entry) !== entry.hash)
      return `Ledger entry ${entry.seq} (${entry.kind} ${entry.subject}) has been altered or moved`
    previous = entry
  }
}

function* entriesOf<Body>({ ledger }: Snapshot, kind: string): Generator<Entry<Body>> {
  for (let page = ledger.after<Body>(0, [kind], PAGE); page.length > 0; page = ledger.after<Body>(page.at(-1)?.seq ?? 0, [kind], PAGE))
    yield* page
}

function headFault(store: Snapshot, head: SignedHead, whose: string): string | undefined {
  if (holdsHead(store.db, head)) return undefined
  const { seq } = store.ledger.head()
  return seq < head.seq
    ? `Ledger entry ${seq + 1} is missing: the ledger ends at ${seq}, and ${whose} was signed at entry ${head.seq}`
    : `The ledger has been rewritten: entry ${head.seq} is not the one that ${whose} was signed at`
}

/** Every revision is checked, against the readings that were there when it was sealed. */
function sealFaults({ readings }: Snapshot, { seq, body }: Entry<SealedRecord>): string[] {
  return body.evidence.traces.flatMap((sealed) => {
    const found = sealTrace(readings.asOf(sealed, sealed, seq))
    if (found.digest === sealed.digest) return []
    const change = found.count === sealed.count ? 'have been altered' : `number ${found.count}, and ${sealed.count} were sealed`
    const series = `${sealed.asset} ${sealed.sensor} ${sealed.quantity} from ${iso(sealed.from)} to ${iso(sealed.to)}`
    return [`Run ${body.id}, revision ${body.revision} (ledger entry ${seq}): the readings of ${series} ${change}`]
  })
}

/** Pages find runs through the index tables, so those must say what the ledger says. A stale row is about to be written again. */
function standingFault(
  { db, evidence }: Snapshot,
  { rules_version, evidence: seal, findings: _, ...summary }: SealedRecord,
): string | undefined {
  const { id } = summary
  const row = db
    .sql<{ stale: number; ended_at: number | null; verdict: string; summary: string; linked: string | null }>(
      'SELECT stale, ended_at, verdict, summary, (SELECT vessel FROM vessel_runs WHERE run = id) AS linked FROM runs WHERE id = ?',
    )
    .get(id)
  if (!row) return `Run ${id} has been removed from the index of runs`
  if (row.stale || (row.ended_at === null && row.verdict !== 'conforming')) return undefined
  if (
    row.verdict !== summary.verdict ||
    canonicalJson(JSON.parse(row.summary)) !== canonicalJson(summary) ||
    row.linked !== summary.vessel
  ) {
    return `Run ${id}: the index of runs does not agree with its sealed verdict`
  }
  const facts = rules_version <= RULES_VERSION && evidence.facts(id)
  const count = (traces: { count: number }[]): number => traces.reduce((total, trace) => total + trace.count, 0)
  const stored = facts && count(evidence.traces(facts).map(({ ts }) => ({ count: ts.length })))
  return stored && stored > count(seal.traces) ? `Run ${id}: readings have been slipped in that its verdict has not seen` : undefined
}

async function checkContents(store: Snapshot, report: Report): Promise<void> {
  const newest = store.db.sql<{ seq: number }>("SELECT max(seq) AS seq FROM ledger WHERE kind = 'verdict' GROUP BY subject").all()
  const standing = new Set(newest.map(({ seq }) => seq))
  let [seals, attachments] = [0, 0]
  for (const entry of entriesOf<SealedRecord>(store, 'verdict')) {
    seals++
    const faults = sealFaults(store, entry)
    const fault = faults.length === 0 && standing.has(entry.seq) && standingFault(store, entry.body)
    report.faults.push(...(fault ? [fault] : faults))
  }
  const files = new Attachments(store.db)
  for (const { seq, body } of entriesOf<Attachment>(store, 'attachment')) {
    attachments++
    await files.read(body).catch((error) => report.faults.push(`Ledger entry ${seq}: ${causeOf(error)}`))
  }
  report.notes.push(
    `Checked ${store.ledger.head().seq} ledger entries, the readings of ${seals} verdict revisions and ${attachments} attachments`,
  )
}

async function check(store: Snapshot, ownHead: string | undefined, against: SignedHead | undefined, report: Report): Promise<void> {
  const broken = chainFault(store)
  if (broken) {
    report.faults.push(broken)
    return
  }
  report.head = ownHead === undefined ? undefined : readHead(ownHead)
  const keys = store.ledger.latestOfEach(KEY_KIND).map(({ subject }) => subject)
  if (!report.head && (ownHead !== undefined || keys.length > 0))
    report.faults.push(`${HEAD_FILE} is missing or altered, so entries may have been cut off the end`)
  if (report.head && keys.length > 0 && !keys.includes(report.head.fingerprint))
    report.faults.push(`${HEAD_FILE} is signed by a key that the ledger does not name`)
  if (keys.length > 1) report.notes.push(`This installation has had ${keys.length} keys: ${keys.join(', ')}`)
  const faults = [report.head && headFault(store, report.head, HEAD_FILE), against && headFault(store, against, 'the kept head')]
  report.faults.push(...faults.flatMap((fault) => fault ?? []))
  if (against && !faults[1])
    report.notes.push(`The ledger still holds everything up to entry ${against.seq}, as kept on ${against.signed_at}`)
  await checkContents(store, report)
}

/** Checks a data folder without changing it, even while a service runs on it. `against` is a head that an auditor has kept. */
export async function verifyFolder(folder: string, against?: SignedHead): Promise<Report> {
  if (!existsSync(join(folder, DATABASE_FILE))) throw new Error(`${folder} is not a Hullwatch data folder: it has no ${DATABASE_FILE}`)
  const report: Report = { notes: [], faults: [] }
  // Read before the snapshot is taken, so that a running service cannot put it ahead.
  const ownHead = existsSync(join(folder, HEAD_FILE)) ? readFileSync(join(folder, HEAD_FILE), 'utf8') : undefined
  let store: Snapshot | undefined
  try {
    store = openSnapshot(folder)
    await check(store, ownHead, against, report)
  } catch (error) {
    report.faults.push(`The record cannot be read: ${causeOf(error)}`)
  } finally {
    store?.close()
  }
  return report
}
