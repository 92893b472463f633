import { closeSync, existsSync, openSync, readSync } from 'node:fs'
import { join } from 'node:path'
import { MIGRATIONS } from './migrations/index.ts'

export const DATABASE_FILE = 'hullwatch.db'

// From SQLite's file format.
const MAGIC = 'SQLite format 3\0'
const VERSION_OFFSET = 60
const WAL_HEADER_BYTES = 32
const FRAME_HEADER_BYTES = 24

export function refuseNewer(what: string, format: number): void {
  if (format <= MIGRATIONS.length) return
  throw new Error(
    `${what} was written by a newer Hullwatch (format ${format}; this one reads up to ${MIGRATIONS.length}). Upgrade Hullwatch to open it.`,
  )
}

type ReadAt = (position: number, length: number) => Buffer | undefined

function versionIn(path: string, find: (readAt: ReadAt) => number): number {
  if (!existsSync(path)) return 0
  const file = openSync(path, 'r')
  try {
    return find((position, length) => {
      const bytes = Buffer.alloc(length)
      return readSync(file, bytes, 0, length, position) === length ? bytes : undefined
    })
  } finally {
    closeSync(file)
  }
}

function firstPageVersion(readAt: ReadAt, position = 0): number {
  const page = readAt(position, VERSION_OFFSET + 4)
  return page?.toString('latin1', 0, MAGIC.length) === MAGIC ? page.readInt32BE(VERSION_OFFSET) : 0
}

/** After a crash, a migration may be in the write-ahead log alone. */
function loggedVersion(readAt: ReadAt): number {
  const header = readAt(0, WAL_HEADER_BYTES)
  if (!header) return 0
  let [written, committed] = [0, 0]
  for (let position = WAL_HEADER_BYTES; ; position += FRAME_HEADER_BYTES + header.readUInt32BE(8)) {
    const frame = readAt(position, FRAME_HEADER_BYTES)
    const hasCurrentSalt = frame?.subarray(8, 16).equals(header.subarray(16, 24))
    if (!frame || !hasCurrentSalt) return committed
    if (frame.readUInt32BE(0) === 1) written = firstPageVersion(readAt, position + FRAME_HEADER_BYTES)
    if (frame.readUInt32BE(4) > 0) committed = written
  }
}

/**
 * Reads the files' own bytes, because SQLite adds files to a folder even to read it.
 * Call it only before this process opens the database: closing a file drops all of a process's locks on it.
 */
export function refuseNewerFolder(folder: string): void {
  const path = join(folder, DATABASE_FILE)
  refuseNewer(folder, Math.max(versionIn(`${path}-wal`, loggedVersion), versionIn(path, firstPageVersion)))
}
