// Loaded into a child with --import. Strikes once, straight after the first commit at which the query STRIKE_WHEN gives a row.
import { execFileSync } from 'node:child_process'
import { Database } from '../../dist/services/store/database.js'

const FAULTS = {
  kill: () => process.kill(process.pid, 'SIGKILL'),
  'full disk': () => execFileSync('prlimit', [`--pid=${process.pid}`, '--fsize=0:']),
}

const { transaction } = Database.prototype

Database.prototype.transaction = function (work) {
  const result = transaction.call(this, work)
  if (this.sqlite.inTransaction || this.sqlite.readonly) return result
  const found = this.sqlite.prepare(process.env.STRIKE_WHEN).pluck().get()
  if (found !== undefined) {
    Database.prototype.transaction = transaction
    FAULTS[process.env.STRIKE]()
    console.error(`struck at ${found}`)
  }
  return result
}
