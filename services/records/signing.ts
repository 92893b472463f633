import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject, sign, verify } from 'node:crypto'
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { canonicalJson } from '../../rules/canonical.ts'
import { iso } from '../../rules/time.ts'
import { sha256 } from '../store/ledger.ts'

export const KEY_FILE = 'signing-key.pem'

/** The ledger's last entry, as the installation vouched for it. The signature covers the other fields, as canonical JSON. */
export const SignedHead = z.object({
  seq: z.int(),
  hash: z.string(),
  signed_at: z.string(),
  fingerprint: z.string(),
  public_key: z.string(),
  signature: z.string(),
})
export type SignedHead = z.infer<typeof SignedHead>

/** The file is whole or as it was, wherever a crash falls. */
export function replaceFile(path: string, content: string): void {
  writeFileSync(`${path}.partial`, content, { mode: 0o600, flush: true })
  renameSync(`${path}.partial`, path)
}

/** The SHA-256 of a PEM public key's DER form. */
export const fingerprintOf = (publicKey: string): string => sha256(createPublicKey(publicKey).export({ type: 'spki', format: 'der' }))

export function isSignedBy(publicKey: string, content: Uint8Array, signature: Uint8Array): boolean {
  try {
    return verify(null, content, publicKey, signature)
  } catch {
    return false
  }
}

export const isGenuine = ({ signature, ...head }: SignedHead): boolean =>
  isSignedBy(head.public_key, Buffer.from(canonicalJson(head)), Buffer.from(signature, 'base64')) &&
  fingerprintOf(head.public_key) === head.fingerprint

/** The installation's Ed25519 key. It is made the first time that it is needed. */
export class SigningKey {
  readonly public_key: string
  readonly fingerprint: string
  readonly #key: KeyObject

  constructor(folder: string) {
    const path = join(folder, KEY_FILE)
    if (!existsSync(path)) replaceFile(path, generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString())
    try {
      this.#key = createPrivateKey(readFileSync(path))
    } catch (cause) {
      throw new Error(`${path} cannot be read as a private key. Restore it from a backup, or remove it to have a new key made`, { cause })
    }
    this.public_key = createPublicKey(this.#key).export({ type: 'spki', format: 'pem' }).toString()
    this.fingerprint = fingerprintOf(this.public_key)
  }

  sign(content: Uint8Array): Buffer {
    return sign(null, content, this.#key)
  }

  signHead({ seq, hash }: { seq: number; hash: string }): SignedHead {
    const head = { seq, hash, signed_at: iso(Date.now()), fingerprint: this.fingerprint, public_key: this.public_key }
    return { ...head, signature: this.sign(Buffer.from(canonicalJson(head))).toString('base64') }
  }
}
