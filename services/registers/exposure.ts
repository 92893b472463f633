import { checkBands } from '../../rules/band.ts'
import { storeTemp } from '../../rules/catalogue/standing/storage.ts'
import { checkCoverage } from '../../rules/coverage.ts'
import { flat } from '../../rules/curve.ts'
import type { Excursion, Gap } from '../../rules/finding.ts'
import type { Trace, Window } from '../../rules/reading.ts'
import { DEFAULT_GAP_S } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import { iso } from '../../rules/time.ts'
import type { Snapshot } from '../workers/snapshot.ts'
import { firstInstantOf, lastInstantOf, staysOf } from './stays.ts'

type Store = Pick<Snapshot, 'yard' | 'evidence'>

const { quantity } = storeTemp
const KEPT_COOL: Lot['material'][] = ['resin', 'gelcoat', 'catalyst']

/** What a lot went through in one store. `to` is null while it is still there. */
export interface Exposure {
  store: string
  from: string
  to: string | null
  range_c: [number, number]
  excursions: Excursion[]
  gaps: Gap[]
}

export interface StorageFinding {
  rule: string
  clause: string
  status: 'pass' | 'fail' | 'unknown'
  message: string
  stays: Exposure[]
}

/** Each listed sensor must cover its time in service, and some sensor the whole stay. */
function gapsIn(store: Asset, stay: Window, traces: Trace[], zone: string): Gap[] {
  const find = (window: Window, max_gap_s: number, sensor?: string): Gap[] =>
    window.from > window.to
      ? []
      : checkCoverage({ asset: store.id, quantity, sensor, max_gap_s, ...window }, traces, true).flatMap(({ gaps = [] }) => gaps)
  const sensors = (store.sensors ?? []).filter(({ quantities }) => quantities?.includes(quantity) ?? true)
  const own = sensors.flatMap(({ id, installed, removed, max_gap_s = DEFAULT_GAP_S.lamination }) => {
    const from = installed ? Math.max(stay.from, firstInstantOf(installed, zone)) : stay.from
    const to = removed ? Math.min(stay.to, lastInstantOf(removed, zone)) : stay.to
    return find({ from, to }, max_gap_s, id)
  })
  const longest_s = Math.max(DEFAULT_GAP_S.lamination, ...sensors.map(({ max_gap_s = 0 }) => max_gap_s))
  const unwatched = find(stay, longest_s).filter((gap) => !own.some(({ from, to }) => from <= gap.from && gap.to <= to))
  return [...own, ...unwatched].sort((a, b) => a.from.localeCompare(b.from))
}

function exposureOf({ yard, evidence }: Store, store: Asset, stay: Window, now: number): Exposure {
  const window = { from: stay.from, to: Math.min(stay.to, now) }
  const traces = evidence.believed(store.id, window, [quantity])
  const { low = Number.NEGATIVE_INFINITY, high = Number.POSITIVE_INFINITY } = storeTemp.range(store)
  const band = { asset: store.id, quantity, max_gap_s: null, low: flat(low), high: flat(high), ...window }
  return {
    store: store.id,
    from: iso(stay.from),
    to: Number.isFinite(stay.to) ? iso(stay.to) : null,
    range_c: [low, high],
    excursions: checkBands([band], traces, () => true).flatMap(({ excursions = [] }) => excursions),
    gaps: gapsIn(store, window, traces, yard.timezone),
  }
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

function outcomeOf(stays: Exposure[]): Pick<StorageFinding, 'status' | 'message'> {
  if (stays.length === 0) return { status: 'unknown', message: 'No store is recorded as having held this lot' }
  const excursions = stays.flatMap((stay) => stay.excursions).length
  const gaps = stays.flatMap((stay) => stay.gaps).length
  const faults = [excursions > 0 && counted(excursions, 'excursion'), gaps > 0 && counted(gaps, 'gap')].filter(Boolean)
  if (faults.length === 0) return { status: 'pass', message: 'The temperature was in range throughout its recorded stays' }
  return {
    status: excursions > 0 ? 'fail' : 'unknown',
    message: `The temperature log has ${faults.join(' and ')} while this lot was stored`,
  }
}

/**
 * How a lot has been stored, worked out from the readings each time, so that the order in which things came cannot matter.
 * Null for a material that needs no cool store and was in none.
 */
export function storageFinding(core: Store, lot: Lot, now: number): StorageFinding | null {
  const stays = staysOf(lot, core.yard.timezone).flatMap((stay) => {
    const store = core.yard.assets.get(stay.store)
    return store && stay.from <= now ? exposureOf(core, store, stay, now) : []
  })
  if (stays.length === 0 && !KEPT_COOL.includes(lot.material)) return null
  return { rule: storeTemp.id, clause: storeTemp.clause, ...outcomeOf(stays), stays }
}
