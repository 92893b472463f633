import { existsSync, readFileSync, statSync } from 'node:fs'
import { readHead } from '../head.ts'
import type { SignedHead } from '../signing.ts'
import { verifyDossier } from './dossier.ts'
import { verifyFolder } from './folder.ts'
import type { Report } from './report.ts'

const MAX_HEAD_BYTES = 4096

function mustExist(path: string): string {
  if (!existsSync(path)) throw new Error(`There is no file or folder ${path}`)
  return path
}

async function keptHead(path: string): Promise<SignedHead> {
  const small = statSync(mustExist(path)).size <= MAX_HEAD_BYTES
  const head = small ? readHead(readFileSync(path, 'utf8')) : (await verifyDossier(path)).head
  if (!head) throw new Error(`--against: ${path} is not a chain head or a dossier whose signature holds`)
  return head
}

/** Checks a dossier or a data folder. `key` is the fingerprint that it must be signed by; `against` is a kept head or dossier. */
export async function verifyPath(path: string, { key, against }: { key?: string; against?: string } = {}): Promise<Report> {
  const isFolder = statSync(mustExist(path)).isDirectory()
  if (against && !isFolder) throw new Error('--against checks a data folder, not a dossier')
  const report = isFolder ? await verifyFolder(path, against ? await keptHead(against) : undefined) : await verifyDossier(path)
  if (key !== undefined && report.head?.fingerprint !== key.replace(/[\s:]/g, '').toLowerCase())
    report.faults.push(`It is not signed by the key ${key}`)
  return report
}
