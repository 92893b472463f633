import { createWriteStream, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { json } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import yauzl, { type Entry, type ZipFile } from 'yauzl'
import { DATABASE_FILE, refuseNewer } from '../store/format.ts'
import { belongsInBackup, digestOfFile, MANIFEST_FILE, Manifest } from './manifest.ts'

const MAX_MANIFEST_BYTES = 64 * 1024 * 1024

interface Backup {
  zip: ZipFile
  entries: Map<string, Entry>
  manifest: Manifest
}

/** A failure of the machine, such as a full disk, says nothing about the backup. */
const damaged =
  (file: string) =>
  (cause: NodeJS.ErrnoException): never => {
    throw cause.syscall ? cause : new Error(`${file} is damaged, or is not a Hullwatch backup: ${cause.message}`, { cause })
  }

async function readContents(zip: ZipFile): Promise<Backup> {
  const entries = new Map<string, Entry>()
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry)
  const listing = entries.get(MANIFEST_FILE)
  if (!listing || listing.uncompressedSize > MAX_MANIFEST_BYTES) throw new Error(`it has no usable ${MANIFEST_FILE}`)
  const manifest = Manifest.safeParse(await json(await zip.openReadStreamPromise(listing))).data
  if (!manifest?.files[DATABASE_FILE]) throw new Error(`its ${MANIFEST_FILE} lists no database`)
  return { zip, entries, manifest }
}

async function unpack({ zip, entries, manifest }: Backup, folder: string): Promise<void> {
  for (const [name, digest] of Object.entries(manifest.files)) {
    const entry = entries.get(name)
    if (!belongsInBackup(name)) throw new Error(`${JSON.stringify(name)} is no part of a data folder`)
    if (!entry) throw new Error(`${name} is missing`)
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(path, { mode: 0o600, flush: true }))
    if ((await digestOfFile(path)) !== digest) throw new Error(`${name} is not as it was saved`)
  }
}

/** The work is done inside the folder, which may be a mount point. The database comes last, since it makes the folder a data folder. */
async function fill(data: string, write: (folder: string) => Promise<void>): Promise<void> {
  const made = mkdirSync(data, { recursive: true, mode: 0o700 })
  const work = mkdtempSync(join(data, 'restore.partial-'))
  try {
    await write(work)
    const others = readdirSync(work).filter((name) => name !== DATABASE_FILE)
    for (const name of [...others, DATABASE_FILE]) renameSync(join(work, name), join(data, name))
  } catch (error) {
    if (made) rmSync(made, { recursive: true, force: true })
    throw error
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}

/** Makes a data folder from a backup. The folder must be new or empty, and stays so if anything is wrong. */
export async function restore(file: string, data: string): Promise<Manifest> {
  if (!existsSync(file) || !statSync(file).isFile()) throw new Error(`There is no backup file ${file}`)
  if (existsSync(data) && (!statSync(data).isDirectory() || readdirSync(data).some((name) => name !== 'lost+found')))
    throw new Error(`${data} is not an empty folder. Move it aside, or name a new one with --data`)
  const zip = await yauzl.openPromise(file, { autoClose: false }).catch(damaged(file))
  try {
    const backup = await readContents(zip).catch(damaged(file))
    refuseNewer(file, backup.manifest.format)
    await fill(data, (folder) => unpack(backup, folder).catch(damaged(file)))
    return backup.manifest
  } finally {
    zip.close()
  }
}
