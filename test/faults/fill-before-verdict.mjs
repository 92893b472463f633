// Loaded into a child with --import. Fills its disk, once, straight after the first commit that leaves an ended run without its verdict.
// The review follows within milliseconds, so no process outside the child could be sure to get there first.
import { execFileSync } from 'node:child_process'
import { Database } from '../../dist/services/store/database.js'

const { transaction } = Database.prototype

Database.prototype.transaction = function (work) {
  const result = transaction.call(this, work)
  if (this.sqlite.inTransaction || this.sqlite.readonly) return result
  const run = this.sqlite.prepare('SELECT id FROM runs WHERE stale AND ended_at IS NOT NULL').pluck().get()
  if (run !== undefined) {
    Database.prototype.transaction = transaction
    execFileSync('prlimit', [`--pid=${process.pid}`, '--fsize=0:'])
    console.error(`disk filled before the verdict of ${run}`)
  }
  return result
}
