import { randomBytes } from 'node:crypto'
import { z } from 'zod'
import { TopicId } from '../../rules/schemas/common.ts'
import { parseOrRefuse, Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import type { Database } from '../store/database.ts'
import { Ledger, SYSTEM, sha256 } from '../store/ledger.ts'
import { ActorName, nameKey, nameTaken } from './names.ts'
import { newSecret, type Principal } from './principal.ts'
import { ROLES, type Role } from './roles.ts'

export const NewToken = z
  .strictObject({
    name: ActorName,
    role: z.enum(ROLES),
    assets: z.array(TopicId).min(1).optional(),
  })
  .refine(({ role, assets }) => !assets || role === 'device', { path: ['assets'], message: 'can only limit a device token' })
export type NewToken = z.infer<typeof NewToken>

export interface TokenInfo extends Principal {
  created_at: string
}

interface Row {
  id: string
  name: string
  role: Role
  assets: string | null
  created_at: number
}

const LIVE = 'SELECT id, name, role, assets, created_at FROM tokens WHERE revoked_at IS NULL'

function infoOf({ assets, created_at, ...row }: Row): TokenInfo {
  return { kind: 'token', ...row, ...(assets && { assets: JSON.parse(assets) }), created_at: iso(created_at) }
}

/** Nothing is cached, so what the command line changes beside a running service holds at once. */
export class Tokens {
  readonly #db: Database
  readonly #ledger: Ledger

  constructor(db: Database) {
    this.#db = db
    this.#ledger = new Ledger(db)
  }

  /** Returns the token itself, which cannot be had again. */
  create(request: NewToken, actor = SYSTEM): string {
    const { name, role, assets } = parseOrRefuse(NewToken, request)
    const id = randomBytes(6).toString('hex')
    const secret = `hw_${newSecret()}`
    this.#db.transaction(() => {
      if (this.#db.sql('SELECT 1 FROM users WHERE name_key = ?').get(nameKey(name))) throw nameTaken('user')
      const { at } = this.#ledger.append(actor, 'token', id, { id, name, role, assets: assets ?? null, revoked: false })
      this.#db
        .sql('INSERT INTO tokens (id, hash, name, role, assets, created_at) VALUES (?, ?, ?, ?, ?, ?)')
        .run(id, sha256(secret), name, role, assets ? JSON.stringify(assets) : null, at)
    })
    return secret
  }

  revoke(id: string, actor: string): TokenInfo {
    return this.#db.transaction(() => {
      const token = this.get(id)
      if (!token) throw new Refusal('not_found', `No token in use has the id "${id}"`)
      const { name, role, assets = null } = token
      const { at } = this.#ledger.append(actor, 'token', id, { id, name, role, assets, revoked: true })
      this.#db.sql('UPDATE tokens SET revoked_at = ? WHERE id = ?').run(at, id)
      return token
    })
  }

  verify(secret: string): TokenInfo | undefined {
    const row = this.#db.sql<Row>(`${LIVE} AND hash = ?`).get(sha256(secret.trim()))
    return row && infoOf(row)
  }

  get(id: string): TokenInfo | undefined {
    const row = this.#db.sql<Row>(`${LIVE} AND id = ?`).get(id)
    return row && infoOf(row)
  }

  /** Those in use, oldest first. */
  list(): TokenInfo[] {
    return this.#db.sql<Row>(`${LIVE} ORDER BY rowid`).all().map(infoOf)
  }
}
