import { copyFileSync, createWriteStream, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { ZipFile } from 'yazl'
import { iso } from '../../rules/time.ts'
import { VERSION } from '../package.ts'
import { HEAD_FILE } from '../records/head.ts'
import { KEY_FILE } from '../records/signing.ts'
import { ATTACHMENTS_FOLDER } from '../store/attachments.ts'
import { DATABASE_FILE, Database } from '../store/database.ts'
import { belongsInBackup, digestOfFile, MANIFEST_FILE, type Manifest } from './manifest.ts'

/** A copy made in steps starts again at every write, and would never end beside a busy service. */
const ALL_PAGES = 0x7fffffff

/** Returns the database's format. */
async function copyDatabase(data: string, to: string): Promise<number> {
  const db = new Database(data, { readonly: true })
  try {
    await db.sqlite.backup(to, { progress: () => ALL_PAGES })
    return db.version
  } finally {
    db.close()
  }
}

function attachmentsIn(data: string): string[] {
  const folder = join(data, ATTACHMENTS_FOLDER)
  return (existsSync(folder) ? readdirSync(folder) : []).map((name) => `${ATTACHMENTS_FOLDER}/${name}`).filter(belongsInBackup)
}

async function writeZip(path: string, sources: Map<string, string>, manifest: Manifest): Promise<void> {
  const zip = new ZipFile()
  const output = zip.outputStream as Readable
  zip.on('error', (error) => output.destroy(error))
  zip.addBuffer(Buffer.from(JSON.stringify(manifest, null, 2)), MANIFEST_FILE)
  for (const [name, source] of sources) zip.addFile(source, name, { mode: 0o100600 })
  zip.end()
  await pipeline(output, createWriteStream(path, { mode: 0o600, flush: true }))
}

/** Writes a data folder, as it stands at one instant, to a new zip. A service may be running on it. */
export async function backUp(data: string, file: string): Promise<Manifest> {
  if (!existsSync(join(data, DATABASE_FILE))) throw new Error(`${data} is not a Hullwatch data folder. Name it with --data`)
  if (existsSync(file)) throw new Error(`${file} already exists. Give the backup a new file name`)
  mkdirSync(dirname(file), { recursive: true })
  const work = mkdtempSync(`${file}.partial-`)
  try {
    // In this order the head is never ahead of the ledger, and every attachment that the ledger names is on disk.
    const signing = [HEAD_FILE, KEY_FILE].filter((name) => existsSync(join(data, name)))
    for (const name of signing) copyFileSync(join(data, name), join(work, name))
    const made_at = iso(Date.now())
    const format = await copyDatabase(data, join(work, DATABASE_FILE))
    const sources = new Map([...signing, DATABASE_FILE].map((name) => [name, join(work, name)]))
    for (const name of attachmentsIn(data)) sources.set(name, join(data, name))

    const manifest: Manifest = { hullwatch: VERSION, format, made_at, files: {} }
    for (const [name, source] of sources) manifest.files[name] = await digestOfFile(source)
    await writeZip(join(work, 'zip'), sources, manifest)
    renameSync(join(work, 'zip'), file)
    return manifest
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}
