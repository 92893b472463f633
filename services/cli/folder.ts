import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from '../store/database.ts'

/** Works on a data folder, and gives the name under which to write to its record. It takes no lock, so a service may be running. */
export async function withFolder(data: string, work: (db: Database, actor: string) => unknown, { create = false } = {}): Promise<void> {
  const [{ Database, DATABASE_FILE }, { COMMAND_LINE }] = await Promise.all([import('../store/database.ts'), import('../auth/names.ts')])
  if (!create && !existsSync(join(data, DATABASE_FILE))) throw new Error(`${data} is not a Hullwatch data folder. Name it with --data`)
  const db = new Database(data)
  try {
    await work(db, COMMAND_LINE)
  } finally {
    db.close()
  }
}
