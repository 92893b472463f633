import { resolve } from 'node:path'
import { DAY_MS } from '../../rules/time.ts'
import type { Database } from '../store/database.ts'
import { sha256 } from '../store/ledger.ts'
import { newSecret, type Principal } from './principal.ts'
import type { Tokens } from './tokens.ts'
import type { Users } from './users.ts'

export const SESSION_COOKIE = 'hullwatch_session'
export const MAX_SESSIONS_EACH = 100

/** A wall screen has no keyboard and changes nothing, so it stays signed in for as long as browsers keep a cookie. */
export const sessionLengthMs = ({ role }: Principal): number => (role === 'viewer' ? 400 : 30) * DAY_MS

/** Browsers that are signed in. They are kept on disk, so that a restart signs nobody out. */
export class Sessions {
  /** Browsers share cookies between the ports of a host, so each installation, and each copy of one, names its own. */
  readonly cookieName: string
  readonly #db: Database
  readonly #tokens: Tokens
  readonly #users: Users

  constructor(db: Database, tokens: Tokens, users: Users) {
    this.cookieName = `${SESSION_COOKIE}_${sha256(`${db.mark('installation')}${resolve(db.folder)}`).slice(0, 8)}`
    this.#db = db
    this.#tokens = tokens
    this.#users = users
  }

  /** Returns the cookie's value. */
  open(principal: Principal, now = Date.now()): string {
    const secret = newSecret()
    const { kind, id } = principal
    this.#db.transaction(() => {
      this.#db
        .sql(`DELETE FROM sessions WHERE expires_at <= ? OR hash IN (
          SELECT hash FROM sessions WHERE credential_kind = ? AND credential_id = ? ORDER BY expires_at DESC LIMIT -1 OFFSET ?)`)
        .run(now, kind, id, MAX_SESSIONS_EACH - 1)
      this.#db.sql('INSERT INTO sessions VALUES (?, ?, ?, ?)').run(sha256(secret), kind, id, now + sessionLengthMs(principal))
    })
    return secret
  }

  verify(secret: string, now = Date.now()): Principal | undefined {
    const row = this.#db
      .sql<{ kind: Principal['kind']; id: string }>(
        'SELECT credential_kind AS kind, credential_id AS id FROM sessions WHERE hash = ? AND expires_at > ?',
      )
      .get(sha256(secret), now)
    return row && (row.kind === 'token' ? this.#tokens : this.#users).get(row.id)
  }

  close(secret: string): void {
    this.#db.sql('DELETE FROM sessions WHERE hash = ?').run(sha256(secret))
  }
}
