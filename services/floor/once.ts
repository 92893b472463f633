import { canonicalJson } from '../../rules/canonical.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { HOUR_MS, SECOND_MS } from '../../rules/time.ts'
import type { Database } from '../store/database.ts'
import { sha256 } from '../store/ledger.ts'

const RETRY_MS = 7 * 24 * HOUR_MS
const DOUBLE_TAP_MS = 3 * SECOND_MS

export interface FloorRequest {
  actor: string
  /** The sender's own name for this request. Without one, only the same content within a moment counts as a repeat. */
  request_id?: string | undefined
  content: unknown
}

/** The service's clock gives a repeat a new time, so ingest cannot tell it from the first. This can, and gives it the first answer. */
export function once<Answer extends object>(
  db: Database,
  { actor, request_id, content }: FloorRequest,
  work: () => Answer,
): Answer & { repeat: boolean } {
  const digest = sha256(canonicalJson(content))
  const key = JSON.stringify([actor, request_id ?? { digest }])
  return db.transaction(() => {
    const now = Date.now()
    db.sql('DELETE FROM floor_requests WHERE expires_at < ?').run(now)
    const first = db.sql<{ digest: string; answer: string }>('SELECT digest, answer FROM floor_requests WHERE key = ?').get(key)
    if (first && first.digest !== digest)
      throw new Refusal('conflict', [{ path: 'request_id', message: 'was used for another entry, which is recorded' }])
    if (first) return { ...JSON.parse(first.answer), repeat: true }
    const answer = work()
    const expires_at = now + (request_id === undefined ? DOUBLE_TAP_MS : RETRY_MS)
    db.sql('INSERT INTO floor_requests VALUES (?, ?, ?, ?)').run(key, digest, JSON.stringify(answer), expires_at)
    return { ...answer, repeat: false }
  })
}
