import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { z } from 'zod'
import { HEAD_FILE } from '../records/head.ts'
import { KEY_FILE } from '../records/signing.ts'
import { ATTACHMENTS_FOLDER } from '../store/attachments.ts'
import { DATABASE_FILE } from '../store/format.ts'

export const MANIFEST_FILE = 'backup.json'

export const Manifest = z.object({
  /** The version that made the backup, and the format of its database. */
  hullwatch: z.string(),
  format: z.int(),
  made_at: z.iso.datetime(),
  /** Each file's SHA-256, by its path in the data folder. */
  files: z.record(z.string(), z.string()),
})
export type Manifest = z.infer<typeof Manifest>

const ATTACHMENT = new RegExp(`^${ATTACHMENTS_FOLDER}/[0-9a-f]{64}$`)

export const belongsInBackup = (name: string): boolean => [DATABASE_FILE, HEAD_FILE, KEY_FILE].includes(name) || ATTACHMENT.test(name)

export async function digestOfFile(path: string): Promise<string> {
  const hash = createHash('sha256')
  for await (const part of createReadStream(path)) hash.update(part)
  return hash.digest('hex')
}
