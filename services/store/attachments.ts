import { createHash, randomUUID } from 'node:crypto'
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import type { Database } from './database.ts'
import { type Entry, Ledger } from './ledger.ts'

export const ATTACHMENTS_FOLDER = 'attachments'
export const MAX_ATTACHMENT_BYTES = 50 * 1024 * 1024
const KIND = 'attachment'

/** What a file is attached to, such as a lot or a vessel. */
export interface Owner {
  kind: string
  id: string
}

interface Attached {
  owner: Owner
  filename: string
  media_type: string
  sha256: string
  size_bytes: number
}

export interface Attachment extends Omit<Attached, 'owner'> {
  /** The number of its ledger entry. */
  id: string
  attached_at: string
  attached_by: string
}

const subjectOf = ({ kind, id }: Owner): string => `${kind} ${id}`

function attachmentOf({ seq, at, actor, body: { owner: _owner, ...file } }: Entry<Attached>): Attachment {
  return { id: String(seq), ...file, attached_at: iso(at), attached_by: actor }
}

/** In slices, so that a large file does not hold up alarms. */
async function digestOf(content: Uint8Array): Promise<string> {
  const SLICE_BYTES = 1024 * 1024
  const hash = createHash('sha256')
  for (let start = 0; start < content.length; start += SLICE_BYTES) {
    if (start > 0) await new Promise(setImmediate)
    hash.update(content.subarray(start, start + SLICE_BYTES))
  }
  return hash.digest('hex')
}

/** Flushes a file or folder to disk, first creating the file if `content` is given. */
async function flush(path: string, content?: Uint8Array): Promise<void> {
  const handle = await open(path, content ? 'wx' : 'r', 0o600)
  try {
    if (content) await handle.writeFile(content)
    await handle.sync()
  } finally {
    await handle.close()
  }
}

/** Files that belong to the record. Each is stored once, under its SHA-256; a ledger entry ties it to its owner. None is ever removed. */
export class Attachments {
  readonly #data: string
  readonly #folder: string
  readonly #ledger: Ledger

  constructor(db: Database) {
    this.#data = db.folder
    this.#folder = join(db.folder, ATTACHMENTS_FOLDER)
    this.#ledger = new Ledger(db)
  }

  /** The file is on disk before the ledger names it. The same file under the same name counts once. */
  async add(owner: Owner, file: { filename: string; media_type: string; content: Uint8Array }, actor: string): Promise<Attachment> {
    const { filename, media_type, content } = file
    if (content.length === 0) throw new Refusal('invalid', 'The file is empty')
    if (content.length > MAX_ATTACHMENT_BYTES)
      throw new Refusal('invalid', `The file is larger than the limit of ${MAX_ATTACHMENT_BYTES / 1024 / 1024} MiB`)
    const sha256 = await digestOf(content)
    await this.#store(sha256, content)
    const known = this.list(owner).find((other) => other.sha256 === sha256 && other.filename === filename)
    const body = { owner: { kind: owner.kind, id: owner.id }, filename, media_type, sha256, size_bytes: content.length }
    return known ?? attachmentOf(this.#ledger.append(actor, KIND, subjectOf(owner), body))
  }

  /** Oldest first. */
  list(owner: Owner): Attachment[] {
    return this.#ledger.history<Attached>(KIND, subjectOf(owner)).map(attachmentOf)
  }

  get(owner: Owner, id: string): Attachment | undefined {
    return this.list(owner).find((attachment) => attachment.id === id)
  }

  /** Refuses a file that is no longer the one that was attached. */
  async read({ sha256, filename }: Pick<Attachment, 'sha256' | 'filename'>): Promise<Buffer> {
    const content = await readFile(join(this.#folder, sha256)).catch((error) => {
      if (error.code !== 'ENOENT') throw error
    })
    if (content && (await digestOf(content)) === sha256) return content
    const fault = content ? 'has been altered in' : 'is missing from'
    throw new Refusal('conflict', `"${filename}" ${fault} the data folder. Attach the original again, or restore it from a backup`)
  }

  async #store(sha256: string, content: Uint8Array): Promise<void> {
    await mkdir(this.#folder, { recursive: true, mode: 0o700 })
    const partial = join(this.#folder, `${randomUUID()}.partial`)
    try {
      await flush(partial, content)
      await rename(partial, join(this.#folder, sha256))
    } finally {
      await rm(partial, { force: true })
    }
    // Windows cannot flush a folder, and journals the new name by itself.
    if (process.platform !== 'win32') for (const folder of [this.#folder, this.#data]) await flush(folder)
  }
}
