import { statfsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { DATABASE_FILE } from '../store/database.ts'

const Problem = z.string().nullable().describe('Null while all is well')

/** A fault that has lasted long enough to be an alarm. It is told to pages whether or not the alarm could be stored. */
export const SystemFault = z.object({ rule: z.string(), title: z.string(), message: z.string(), since: z.string(), grave: z.boolean() })
export type SystemFault = z.infer<typeof SystemFault>

export const SystemStatus = z.object({
  broker: z.object({ embedded: z.boolean(), problem: Problem, messages: z.int().describe('Stored since the start') }),
  store: z.object({ problem: Problem, size_bytes: z.number(), free_bytes: z.number().nullable() }),
  influx: z.object({ problem: Problem, backlog: z.number(), refused: z.number() }).nullable().describe('Null if none is configured'),
  faults: z.array(SystemFault),
})
export type SystemStatus = z.infer<typeof SystemStatus>

/** Null where the file system will not say. */
export function freeBytes(folder: string): number | null {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder)
    return blocks > 0 ? bavail * bsize : null
  } catch {
    return null
  }
}

/** The database with its write-ahead log. */
export const storeBytes = (folder: string): number =>
  ['', '-wal'].reduce((sum, end) => sum + (statSync(join(folder, DATABASE_FILE + end), { throwIfNoEntry: false })?.size ?? 0), 0)
