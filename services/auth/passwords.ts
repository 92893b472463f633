import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'
import { z } from 'zod'
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../../rules/schemas/password.ts'

export const TypedPassword = z.string().max(MAX_PASSWORD_LENGTH, `must be at most ${MAX_PASSWORD_LENGTH} characters`)
export const NewPassword = TypedPassword.min(MIN_PASSWORD_LENGTH, `must be at least ${MIN_PASSWORD_LENGTH} characters`)

export const MAX_WAITING = 16
/** One of OWASP's equivalent settings: 32 MiB, which a small shop computer can spare. */
const COST = { N: 2 ** 15, r: 8, p: 3 }
const KEY_BYTES = 32

export class TooBusy extends Error {}

let waiting = 0
let last: Promise<unknown> = Promise.resolve()

/** One at a time and off the main thread, so that a flood of sign-ins cannot starve the intake of readings. */
async function derive(password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  if (waiting >= MAX_WAITING) throw new TooBusy('Too many passwords are being checked. Try again in a moment')
  const work = (): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      // Keyboards differ in how they compose an accented letter.
      scrypt(password.normalize('NFKC'), salt, KEY_BYTES, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
        error ? reject(error) : resolve(key),
      )
    })
  waiting++
  const turn = last.then(work, work)
  last = turn
  return turn.finally(() => waiting--)
}

const stored = (salt: string, key: Buffer): string => ['scrypt', COST.N, COST.r, COST.p, salt, key.toString('hex')].join('$')
const newSalt = (): string => randomBytes(16).toString('hex')
const DECOY = stored(newSalt(), randomBytes(KEY_BYTES))

export async function hashPassword(password: string): Promise<string> {
  const salt = newSalt()
  return stored(salt, await derive(password, salt, COST))
}

/** With no hash it does the same work, so that the time taken does not tell which names exist. */
export async function passwordMatches(password: string, hash = DECOY): Promise<boolean> {
  const [, N, r, p, salt = '', key = ''] = hash.split('$')
  return timingSafeEqual(await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) }), Buffer.from(key, 'hex'))
}
