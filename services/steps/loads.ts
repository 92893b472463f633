import { type Charge, chargesOf } from '../../rules/catalogue/moulding/shots.ts'
import { isAbove, sum } from '../../rules/numbers.ts'
import { type Run, recipeOf } from '../../rules/run.ts'
import { tooCoarse } from '../../rules/scale.ts'
import type { AssetEvent } from '../../rules/schemas/event.ts'
import { HOUR_MS } from '../../rules/time.ts'
import { eventsOf } from '../../rules/timeline.ts'
import type { Core } from '../core.ts'
import { shotsIn } from '../floor/progress.ts'

/** How long a load waits for its cycle. */
const WAIT_MS = 4 * HOUR_MS
const KEEP_MS = 48 * HOUR_MS

export interface Load {
  asset: string
  scale: string
  ts: number
  lifted_at: number
  kg: number
  division_kg: number
  actor: string
  run: string | null
}

export function addLoad({ db }: Core, load: Load): void {
  db.sql('DELETE FROM scale_loads WHERE asset = ? AND ts < ?').run(load.asset, load.ts - KEEP_MS)
  db.sql('INSERT OR IGNORE INTO scale_loads VALUES (:asset, :scale, :ts, :lifted_at, :kg, :division_kg, :actor, :run)').run(load)
}

export const isTakenSince = ({ db }: Core, asset: string, scale: string, since: number): boolean =>
  db.sql('SELECT 1 FROM scale_loads WHERE asset = ? AND ts >= ? AND scale = ?').get(asset, since, scale) !== undefined

function chargesIn(run: Run): Charge[] {
  const recipe = recipeOf(run, 'rotomoulding')
  return recipe ? chargesOf(run, recipe).charges : []
}

/** The first shot that had not begun at an instant. */
export const shotAhead = (run: Run, ts: number): Charge | undefined => chargesIn(run).find(({ began_at = ts }) => ts <= began_at)

/** When a run took its last powder. */
function chargedAt(run: Run): number {
  const { phases, start, ended_at } = run
  const last = chargesIn(run).at(-1)
  return start?.doubt ? start.ts : ((last ? last.began_at : phases[0]?.ts) ?? ended_at ?? Number.POSITIVE_INFINITY)
}

/** A heavy charge is only a warning, so powder that is counted twice could hide a light one. Nobody checks an automatic weighing, so this does. */
function doubtAbout({ db }: Core, run: Run, { kg, division_kg, lifted_at }: Load): string | undefined {
  const shot = shotAhead(run, lifted_at)
  const earlier = shot?.weighings ?? eventsOf(run.events, 'powder.weighed')
  const fromScale = db.sql('SELECT 1 FROM scale_loads WHERE asset = ? AND ts = ? AND run = ?')
  if (earlier.some(({ ts }) => !fromScale.get(run.asset.id, ts, run.id)))
    return `The scale gave ${kg} kg beside a weighing that was entered, which may be the same powder`
  const total_kg = sum([kg, ...earlier.map(({ powder_kg }) => powder_kg)])
  const { approved_kg = 0, least_kg = 0 } = shotsIn(run)[(shot?.number ?? 1) - 1] ?? {}
  if (earlier.length > 0 && isAbove(total_kg - approved_kg, approved_kg - least_kg))
    return `The scale gave a further ${kg} kg, which the recipe does not account for. It may have been weighed twice, or for another cycle`
  return tooCoarse(division_kg, shot?.powder_kg ?? total_kg)
}

/** Gives the moulder's newest run the loads that left the scale after the cycle before began its last shot, and before this one did. */
export function joinLoads(core: Core, asset: string): AssetEvent[] {
  const { db, runs } = core
  const waiting = db.sql<Load>('SELECT * FROM scale_loads WHERE asset = ? AND run IS NULL ORDER BY ts').all(asset)
  if (waiting.length === 0) return []
  const [run, previous] = runs.index.list({ asset, limit: 2 }).items.map(({ id }) => runs.read(id))
  if (!run?.start) return []
  const from = Math.max(run.started_at - WAIT_MS, previous ? chargedAt(previous) : 0)
  return waiting
    .filter(({ lifted_at }) => lifted_at > from && lifted_at <= chargedAt(run))
    .map((load) => {
      const current = runs.read(run.id) as Run
      const doubt = doubtAbout(core, current, load)
      const shot = chargesIn(current).length > 1 ? shotAhead(current, load.lifted_at)?.number : undefined
      const event: AssetEvent = {
        type: 'powder.weighed',
        asset,
        run: run.id,
        ts: load.ts,
        powder_kg: load.kg,
        ...(shot && { shot }),
        ...(doubt && { doubt }),
      }
      db.sql('UPDATE scale_loads SET run = ? WHERE asset = ? AND ts = ? AND scale = ?').run(run.id, asset, load.ts, load.scale)
      runs.record([{ event, actor: load.actor }])
      return event
    })
}
