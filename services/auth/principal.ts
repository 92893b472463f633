import { randomBytes } from 'node:crypto'
import type { Role } from './roles.ts'

/** Whoever a credential stands for. `name` is what the ledger records. */
export interface Principal {
  kind: 'token' | 'user'
  id: string
  name: string
  role: Role
  /** The only assets for which a device may publish; absent means all. */
  assets?: string[]
}

/** 192 random bits: too many to guess, so a plain hash is enough to store one. Hex survives a double click, a URL and a PLC's string field. */
export const newSecret = (): string => randomBytes(24).toString('hex')
