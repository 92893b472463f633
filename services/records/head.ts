import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Core } from '../core.ts'
import type { Database } from '../store/database.ts'
import { SYSTEM } from '../store/ledger.ts'
import { isGenuine, replaceFile, SignedHead, SigningKey } from './signing.ts'

export const HEAD_FILE = 'chain-head.json'
export const KEY_KIND = 'key'
const EVERY_MS = 5000

/** Undefined if the text is not a chain head, or its signature does not hold. */
export function readHead(text: string): SignedHead | undefined {
  try {
    const head = SignedHead.parse(JSON.parse(text.trim()))
    return isGenuine(head) ? head : undefined
  } catch {
    return undefined
  }
}

export const holdsHead = (db: Database, { seq, hash }: Pick<SignedHead, 'seq' | 'hash'>): boolean =>
  seq === 0 || db.sql('SELECT 1 FROM ledger WHERE seq = ? AND hash = ?').get(seq, hash) !== undefined

/**
 * Keeps a signed copy of the ledger's head beside the database, since a chain alone cannot show that its end was cut off.
 * Returns the function that writes it a last time and stops.
 */
export function keepHead({ db, ledger, log }: Pick<Core, 'db' | 'ledger' | 'log'>): () => void {
  const path = join(db.folder, HEAD_FILE)
  const key = new SigningKey(db.folder)
  const hadKey = ledger.latestOfEach(KEY_KIND).length > 0
  const kept = existsSync(path) ? readHead(readFileSync(path, 'utf8')) : undefined
  if (kept ? !holdsHead(db, kept) : hadKey) {
    // Signing again would wipe out the proof.
    log.error(`${path} is missing or does not match the ledger, and is left as it is. Run hullwatch verify on the folder`)
    return () => {}
  }
  let written = kept?.seq
  function write(): void {
    const head = ledger.head()
    if (head.seq === written) return
    replaceFile(path, `${JSON.stringify(key.signHead(head), null, 2)}\n`)
    written = head.seq
  }
  // The file comes first: a ledger that names a key always has a head beside it.
  write()
  if (!ledger.latest(KEY_KIND, key.fingerprint)) ledger.append(SYSTEM, KEY_KIND, key.fingerprint, { public_key: key.public_key })
  write()
  const timer = setInterval(() => {
    try {
      write()
    } catch (error) {
      log.warn({ err: error }, 'The signed chain head could not be written')
    }
  }, EVERY_MS).unref()
  return () => {
    clearInterval(timer)
    write()
  }
}
