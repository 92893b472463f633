import type { Binding } from '../../rules/schemas/binding.ts'
import type { Database } from '../store/database.ts'

type Kind = 'step' | 'weight'

/** It lives in the database alone, so that it is committed, or lost, with the events that it caused. */
export function readState<State>(db: Database, { id, asset }: Binding, kind: Kind): State | undefined {
  const row = db.sql<{ state: string }>('SELECT state FROM tag_states WHERE binding = ? AND kind = ? AND asset = ?').get(id, kind, asset)
  return row && JSON.parse(row.state)
}

export function writeState(db: Database, { id, asset }: Binding, kind: Kind, state: object): void {
  db.sql('INSERT OR REPLACE INTO tag_states VALUES (?, ?, ?, ?)').run(id, kind, asset, JSON.stringify(state))
}

export function dropState(db: Database, binding: string, kind: Kind): void {
  db.sql('DELETE FROM tag_states WHERE binding = ? AND kind = ?').run(binding, kind)
}
