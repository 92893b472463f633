import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { DATABASE_FILE, refuseNewer } from './format.ts'
import { MIGRATIONS } from './migrations/index.ts'

export { DATABASE_FILE }

/** The data folder's SQLite file, with transactions that keep memory and disk in step. */
export class Database {
  readonly folder: string
  readonly sqlite: Sqlite.Database
  readonly #statements = new Map<string, Sqlite.Statement>()
  #afterCommit: (() => void)[] = []
  #afterRollback = new Set<() => void>()

  /** A read-only connection changes nothing, so it migrates nothing either. */
  constructor(folder: string, { readonly = false } = {}) {
    this.folder = folder
    if (!readonly) mkdirSync(folder, { recursive: true, mode: 0o700 })
    this.sqlite = new Sqlite(join(folder, DATABASE_FILE), { readonly })
    try {
      refuseNewer(folder, this.version)
      if (readonly) return
      this.sqlite.pragma('journal_mode = WAL')
      this.sqlite.pragma('synchronous = FULL')
      this.#migrate()
    } catch (error) {
      this.sqlite.close()
      throw error
    }
  }

  get version(): number {
    return this.sqlite.pragma('user_version', { simple: true }) as number
  }

  /** A prepared statement, kept for the next call with the same text. */
  sql<Row = unknown>(text: string): Sqlite.Statement<unknown[], Row> {
    let statement = this.#statements.get(text)
    if (!statement) {
      statement = this.sqlite.prepare(text)
      this.#statements.set(text, statement)
    }
    return statement as Sqlite.Statement<unknown[], Row>
  }

  /** All or nothing. Called inside another transaction, it joins that one. */
  transaction<T>(work: () => T): T {
    if (this.sqlite.inTransaction) return work()
    let result: T
    this.sql(this.sqlite.readonly ? 'BEGIN' : 'BEGIN IMMEDIATE').run()
    try {
      result = work()
      this.sql('COMMIT').run()
    } catch (error) {
      if (this.sqlite.inTransaction) this.sql('ROLLBACK').run()
      for (const restore of this.#takeCallbacks().afterRollback) restore()
      throw error
    }
    for (const announce of this.#takeCallbacks().afterCommit) announce()
    return result
  }

  /** Runs `announce` once the current transaction is on disk, or at once outside one. */
  afterCommit(announce: () => void): void {
    if (this.sqlite.inTransaction) this.#afterCommit.push(announce)
    else announce()
  }

  /** Whoever changes a cache in a transaction gives the function that reads it back from disk should the transaction fail. */
  afterRollback(restore: () => void): void {
    if (this.sqlite.inTransaction) this.#afterRollback.add(restore)
  }

  mark<T extends number | string>(name: string): T | undefined {
    return this.sql<{ value: T }>('SELECT value FROM marks WHERE name = ?').get(name)?.value
  }

  setMark(name: string, value: number | string): void {
    this.sql('INSERT OR REPLACE INTO marks (name, value) VALUES (?, ?)').run(name, value)
  }

  close(): void {
    this.sqlite.close()
  }

  #takeCallbacks(): { afterCommit: (() => void)[]; afterRollback: Set<() => void> } {
    const callbacks = { afterCommit: this.#afterCommit, afterRollback: this.#afterRollback }
    this.#afterCommit = []
    this.#afterRollback = new Set()
    return callbacks
  }

  #migrate(): void {
    if (this.version === MIGRATIONS.length) return
    this.transaction(() => {
      // The version is read again under the write lock, in case another command has just migrated.
      for (const migration of MIGRATIONS.slice(this.version)) this.sqlite.exec(migration)
      this.sqlite.pragma(`user_version = ${MIGRATIONS.length}`)
    })
  }
}

/** A failure of the disk or the file, as opposed to a fault in what was being written. */
export function isStorageFailure(error: unknown): error is Error & { code: string } {
  return error instanceof Sqlite.SqliteError && /^SQLITE_(FULL|IOERR|BUSY|READONLY|CANTOPEN|NOMEM|CORRUPT|NOTADB)/.test(error.code)
}
