import { Refusal } from '../../rules/schemas/problems.ts'
import { SYSTEM, sha256 } from '../store/ledger.ts'
import { newSecret } from './principal.ts'
import type { UserInfo, Users } from './users.ts'

/** The one-time link that makes the first administrator. Its code is only in memory, so each start has a new one. */
export class Setup {
  readonly #users: Users
  readonly #code = newSecret()

  constructor(users: Users) {
    this.#users = users
  }

  /** Gone for good once there is an administrator, since the last one cannot be removed. */
  get code(): string | undefined {
    return this.#users.admins().length === 0 ? this.#code : undefined
  }

  accepts(code: string): boolean {
    return this.code !== undefined && sha256(code) === sha256(this.#code)
  }

  createAdmin(name: string, password: string): Promise<UserInfo> {
    return this.#users.create({ name, password, role: 'admin' }, SYSTEM, () => {
      if (!this.code) throw new Refusal('conflict', 'This link has just been used. Sign in instead')
    })
  }
}
