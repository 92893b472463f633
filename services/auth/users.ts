import { randomBytes } from 'node:crypto'
import { z } from 'zod'
import { parseOrRefuse, Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import type { Database } from '../store/database.ts'
import { Ledger, sha256 } from '../store/ledger.ts'
import { ActorName, nameKey, nameTaken } from './names.ts'
import { hashPassword, NewPassword, passwordMatches } from './passwords.ts'
import type { Principal } from './principal.ts'
import { USER_ROLES, type UserRole } from './roles.ts'

export const NewUser = z.strictObject({ name: ActorName, role: z.enum(USER_ROLES), password: NewPassword })
export const UserChange = z.strictObject({
  role: z.enum(USER_ROLES).optional(),
  disabled: z.boolean().optional(),
  password: NewPassword.optional(),
})

export interface UserInfo extends Principal {
  role: UserRole
  disabled: boolean
  created_at: string
}

interface Row {
  id: string
  name: string
  role: UserRole
  password_hash: string
  disabled: number
  created_at: number
}

/** Runs in the transaction that makes a change, and throws if the right to make it ran out while the password was being hashed. */
type StillAllowed = () => void

function infoOf({ id, name, role, disabled, created_at }: Row): UserInfo {
  return { kind: 'user', id, name, role, disabled: disabled === 1, created_at: iso(created_at) }
}

/** People who sign in with a password. Nothing is cached, so what the command line changes holds at once. */
export class Users {
  readonly #db: Database
  readonly #ledger: Ledger

  constructor(db: Database) {
    this.#db = db
    this.#ledger = new Ledger(db)
  }

  async create(request: z.input<typeof NewUser>, actor: string, stillAllowed?: StillAllowed): Promise<UserInfo> {
    const { name, role, password } = parseOrRefuse(NewUser, request)
    const hash = await hashPassword(password)
    const id = randomBytes(6).toString('hex')
    return this.#db.transaction(() => {
      stillAllowed?.()
      this.#refuseTaken(name)
      const { at } = this.#ledger.append(actor, 'user', id, { id, name, role, disabled: false, password_set: true })
      this.#db.sql('INSERT INTO users VALUES (?, ?, ?, ?, ?, 0, ?)').run(id, name, nameKey(name), role, hash, at)
      return this.#existing(id)
    })
  }

  /** Any change signs the user out everywhere, so that no open page keeps the rights that it had. */
  async change(id: string, request: z.input<typeof UserChange>, actor: string, stillAllowed?: StillAllowed): Promise<UserInfo> {
    const { password, ...wanted } = parseOrRefuse(UserChange, request)
    const hash = password === undefined ? null : await hashPassword(password)
    return this.#db.transaction(() => {
      stillAllowed?.()
      const before = this.#existing(id)
      const { role = before.role, disabled = before.disabled } = wanted
      if (!hash && role === before.role && disabled === before.disabled) return before
      if (disabled || role !== 'admin') this.#refuseIfLastAdmin(before)
      this.#ledger.append(actor, 'user', id, { id, name: before.name, role, disabled, password_set: hash !== null })
      this.#db
        .sql('UPDATE users SET role = ?, disabled = ?, password_hash = coalesce(?, password_hash) WHERE id = ?')
        .run(role, Number(disabled), hash, id)
      this.#db.sql("DELETE FROM sessions WHERE credential_kind = 'user' AND credential_id = ?").run(id)
      return this.#existing(id)
    })
  }

  /** An unknown name, a wrong password and a disabled user take the same work and get the same answer. */
  async verify(name: string, password: string): Promise<UserInfo | undefined> {
    const hash = this.#rowNamed(name)?.password_hash
    const matches = await passwordMatches(password, hash)
    // Read again, since the user may have been changed during the wait.
    const row = this.#rowNamed(name)
    return matches && row && row.password_hash === hash && !row.disabled ? infoOf(row) : undefined
  }

  /** What guesses at a name are counted under. It changes with the password, so a reset also ends a lock-out. */
  guessKey(name: string): string {
    return sha256(`${nameKey(name)}\n${this.#rowNamed(name)?.password_hash}`)
  }

  get(id: string): UserInfo | undefined {
    const row = this.#db.sql<Row>('SELECT * FROM users WHERE id = ?').get(id)
    return row && infoOf(row)
  }

  named(name: string): UserInfo | undefined {
    const row = this.#rowNamed(name)
    return row && infoOf(row)
  }

  /** By name, disabled ones too. */
  list(): UserInfo[] {
    return this.#db.sql<Row>('SELECT * FROM users ORDER BY name_key').all().map(infoOf)
  }

  /** The administrators who can sign in. */
  admins(): UserInfo[] {
    return this.list().filter(({ role, disabled }) => role === 'admin' && !disabled)
  }

  #rowNamed(name: string): Row | undefined {
    return this.#db.sql<Row>('SELECT * FROM users WHERE name_key = ?').get(nameKey(name))
  }

  #existing(id: string): UserInfo {
    const user = this.get(id)
    if (!user) throw new Refusal('not_found', `There is no user "${id}"`)
    return user
  }

  /** Revoked tokens count, because what they did is still in the record. */
  #refuseTaken(name: string): void {
    if (this.#rowNamed(name)) throw nameTaken('user')
    const tokens = this.#db.sql<{ name: string }>('SELECT DISTINCT name FROM tokens').all()
    if (tokens.some((token) => nameKey(token.name) === nameKey(name))) throw nameTaken('token')
  }

  #refuseIfLastAdmin({ id, name }: UserInfo): void {
    const [first, second] = this.admins()
    if (first?.id === id && !second) throw new Refusal('conflict', `${name} is the last administrator. Make another one first`)
  }
}
