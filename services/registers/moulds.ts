import type { Mould } from '../../rules/schemas/mould.ts'
import type { Core } from '../core.ts'

export interface MouldState extends Mould {
  /** False for a mould that only runs have named. */
  registered: boolean
  vessels: number
  sectioned: number
  until_due: number
  lamination_only: boolean
}

export function mouldState(core: Core, id: string): MouldState | undefined {
  const mould = core.yard.moulds.get(id)
  if (!mould && !core.db.sql("SELECT 1 FROM run_links WHERE kind = 'mould' AND subject = ?").get(id)) return undefined
  const { vessels, sectioned, until_due } = core.vessels.mouldStatus(id)
  return { id, ...mould, registered: mould !== undefined, vessels, sectioned, until_due, lamination_only: isLaminationMould(core, id) }
}

export function allMoulds(core: Core): MouldState[] {
  const named = core.db.sql<{ id: string }>("SELECT DISTINCT subject AS id FROM run_links WHERE kind = 'mould'").all()
  const ids = new Set([...core.yard.moulds.all(), ...named].map(({ id }) => id))
  return [...ids].sort().flatMap((id) => mouldState(core, id) ?? [])
}

/** Sectioning is asked of thermoplastic vessels alone. */
export function isLaminationMould({ db }: Core, id: string): boolean {
  // Asked each minute of every mould, so it stops at the first run that answers it.
  const runs = "SELECT 1 FROM run_links JOIN runs ON runs.id = run WHERE kind = 'mould' AND subject = ?"
  return !db.sql(`${runs} AND summary ->> 'process' <> 'lamination'`).get(id) && db.sql(runs).get(id) !== undefined
}
