import { Evidence } from '../monitor/evidence.ts'
import { Database } from '../store/database.ts'
import { Ledger } from '../store/ledger.ts'
import { Readings } from '../store/readings.ts'
import { Yard } from '../store/yard.ts'

/** A data folder as it stood at one instant, whatever the service writes meanwhile. It only reads. */
export interface Snapshot {
  db: Database
  ledger: Ledger
  yard: Yard
  readings: Readings
  evidence: Evidence
  close(): void
}

export function openSnapshot(folder: string): Snapshot {
  const db = new Database(folder, { readonly: true })
  try {
    // SQLite fixes what a transaction sees at its first read, not at BEGIN.
    db.sqlite.exec('BEGIN; SELECT 1 FROM ledger LIMIT 1')
    const [yard, readings] = [new Yard(db), new Readings(db)]
    return { db, ledger: new Ledger(db), yard, readings, evidence: new Evidence(db, yard, readings), close: () => db.close() }
  } catch (error) {
    db.close()
    throw error
  }
}
