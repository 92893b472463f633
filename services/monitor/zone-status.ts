import { LATE_AFTER_MS } from '../../rules/reading.ts'
import { type Asset, assetAsJudged } from '../../rules/schemas/asset.ts'
import type { Recipe } from '../../rules/schemas/recipe.ts'
import { dayOf, SECOND_MS } from '../../rules/time.ts'
import { ZoneClimate } from '../../rules/zone-climate.ts'
import { statusOfZone, termsOf, type ZoneStatus } from '../../rules/zone-status.ts'
import type { Core } from '../core.ts'

type Store = Pick<Core, 'bus' | 'runs' | 'yard'>

const followed = new WeakMap<Store['bus'], Map<string, ZoneClimate>>()

/** Each zone's history is read once and then kept current from the bus, for all who ask. */
function climatesOf({ bus }: Store): Map<string, ZoneClimate> {
  const known = followed.get(bus)
  if (known) return known
  const climates = new Map<string, ZoneClimate>()
  followed.set(bus, climates)
  bus.on('yard', () => climates.clear())
  bus.on('readings', (readings) => {
    for (const reading of readings) if (climates.get(reading.asset)?.add(reading) === false) climates.delete(reading.asset)
  })
  return climates
}

function readClimate({ runs }: Store, asset: Asset, recipe: Recipe | undefined, now: number, to: number): ZoneClimate {
  const { preheat_c, preheat_ms } = termsOf(recipe)
  return new ZoneClimate({ asset, recipe }, preheat_c, runs.evidence.believed(asset.id, { from: now - preheat_ms, to }))
}

function climateOf(core: Store, asset: Asset, recipe: Recipe | undefined, now: number): ZoneClimate {
  if (now < Date.now() - SECOND_MS) return readClimate(core, asset, recipe, now, now)
  const present = Math.min(now, Date.now())
  // A device's clock may run a little ahead of ours.
  const read = (): ZoneClimate => readClimate(core, asset, recipe, present, present + LATE_AFTER_MS)
  if (recipe?.limits?.['lam.preheat'] || recipe?.max_gap_s) return read()
  const climates = climatesOf(core)
  const climate = climates.get(asset.id) ?? read()
  climates.set(asset.id, climate)
  return climate
}

/** Whether lay-up may start in a registered zone, by the catalogue's limits or a recipe's, and how its open runs stand. */
export function zoneStatus(core: Store, id: string, now: number, recipe?: Recipe): ZoneStatus {
  const asset = core.yard.assets.get(id)
  if (asset?.kind !== 'lamination_zone') throw new Error(`${id} is not a registered lamination zone`)
  const runs = core.runs.open().flatMap((run) => (run.asset === id ? (core.runs.read(run.id) ?? []) : []))
  const today = dayOf(now, core.yard.timezone)
  return statusOfZone({ asset: assetAsJudged(asset, today, today), recipe }, climateOf(core, asset, recipe, now), runs, now)
}
