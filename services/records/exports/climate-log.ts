import { gapOf } from '../../../rules/catalogue/lamination/climate.ts'
import { dewPoints } from '../../../rules/dew-margin.ts'
import { dewPointC } from '../../../rules/dew-point.ts'
import { round } from '../../../rules/numbers.ts'
import { ASSET_QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { Trace, Window } from '../../../rules/reading.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { iso, SECOND_MS } from '../../../rules/time.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import { MARK_COLUMNS, type MarkedReading, markerOf, slicesOf } from './slices.ts'
import { type Columns, type Contents, fields, tableOf } from './table.ts'

/** What one sensor read at one instant. */
export interface ClimateRow extends Pick<MarkedReading, 'ts' | 'sensor' | 'manual' | 'set_aside'>, Partial<Record<Quantity, number>> {
  dew_point_c?: number
}

const COLUMNS: Columns<ClimateRow> = {
  time: { time: ({ ts }) => ts },
  ...fields<ClimateRow>('sensor', ...ASSET_QUANTITIES.lamination_zone, 'dew_point_c'),
  ...MARK_COLUMNS,
}

/** A second value of one quantity at one instant takes a row of its own, and so does what was typed in or is set aside. */
function rowsOf(readings: MarkedReading[]): ClimateRow[] {
  const instants = new Map<string, ClimateRow[]>()
  for (const { ts, sensor, quantity, value, manual, set_aside } of readings) {
    const key = JSON.stringify([ts, sensor, manual?.by, manual?.instrument, set_aside])
    const rows = instants.get(key) ?? []
    const free = rows.find((row) => row[quantity] === undefined)
    if (free) free[quantity] = value
    else instants.set(key, [...rows, { ts, sensor, manual, set_aside, [quantity]: value }])
  }
  return [...instants.values()].flat().sort((a, b) => a.ts - b.ts)
}

/** The air temperature that the condensation rule pairs with each humidity reading, by sensor and time. It may lie outside the slice. */
function pairedAir(
  { evidence }: Snapshot,
  asset: Asset,
  traces: Trace[],
  { from, to }: Window,
): Map<string, Map<number, number | undefined>> {
  const reach = (sensor?: string): number => gapOf({ asset }, sensor) * SECOND_MS
  const furthest = Math.max(reach(), ...(asset.sensors ?? []).map(({ id }) => reach(id)))
  const airs = evidence.believed(asset.id, { from: from - furthest, to: to + furthest }, ['air_temp_c'])
  const dews = traces.filter(({ quantity }) => quantity === 'rh_pct').map((humidity) => dewPoints(humidity, airs, reach))
  return new Map(dews.map(({ sensor, ts, air_c }) => [sensor, new Map(ts.map((time, index) => [time, air_c[index]]))]))
}

export async function* climateRows(store: Snapshot, asset: Asset, window: Window): AsyncGenerator<ClimateRow[]> {
  const marked = markerOf(store, asset.id, window)
  for await (const slice of slicesOf(store.readings, asset.id, window)) {
    const traces = store.readings.traces(asset.id, slice, ASSET_QUANTITIES.lamination_zone)
    const paired = pairedAir(store, asset, traces, slice)
    const rows = rowsOf(marked(traces))
    for (const row of rows) {
      const air_c = row.air_temp_c ?? paired.get(row.sensor)?.get(row.ts)
      if (air_c !== undefined && row.rh_pct !== undefined && !row.set_aside) row.dew_point_c = round(dewPointC(air_c, row.rh_pct), 2)
    }
    yield rows
  }
}

export const climateLog = (store: Snapshot, asset: Asset, window: Window): Contents => ({
  about: { asset: asset.id, name: asset.name ?? null, from: iso(window.from), to: iso(window.to) },
  tables: [tableOf('climate', store.yard.timezone, COLUMNS, climateRows(store, asset, window))],
})
