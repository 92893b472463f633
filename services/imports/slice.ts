import { nothingDecoded } from '../../ingest/message.ts'
import { observe } from '../../rules/band.ts'
import type { Reading, Trace } from '../../rules/reading.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'
import { standingLimitsOf } from '../monitor/asset-watch.ts'
import { at, firstFrom } from '../store/points.ts'
import { MAX_SERIES } from '../store/readings.ts'
import { sameMeasurement } from './rounding.ts'
import type { Sheet } from './sheet.ts'

/** A finer export that shows a standing limit broken is news, even where the stored value is only its rounding. */
function isKnown(asset: Asset, stored: Trace, reading: Reading): boolean {
  const breaks = (value: number): boolean =>
    standingLimitsOf(asset).some((limit) => limit.rule.quantity === reading.quantity && observe(limit, { ...reading, value }).breach)
  for (let index = firstFrom(stored, reading.ts); stored.ts[index] === reading.ts; index++) {
    const value = at(stored.values, index)
    if (value === reading.value) return true
    if (sameMeasurement(reading.quantity, value, reading.value) && (breaks(value) || !breaks(reading.value))) return true
  }
  return false
}

/** Stores what is new in some rows, in one commit, and returns how many rows had any of it. */
export function storeSlice({ db, readings, intake }: Core, asset: Asset, { ts, series }: Sheet, actor: string): number {
  const traces = readings.traces(asset.id, { from: at(ts, 0), to: at(ts, ts.length - 1) })
  const stored = series.map(({ sensor, quantity }) => traces.find((trace) => trace.sensor === sensor && trace.quantity === quantity))
  const rowOf = new Map<Reading, number>()
  ts.forEach((time, row) => {
    series.forEach(({ sensor, quantity, values }, column) => {
      const reading = { asset: asset.id, sensor, quantity, ts: time, value: at(values, row) }
      const trace = stored[column]
      if (!Number.isNaN(reading.value) && !(trace && isKnown(asset, trace, reading))) rowOf.set(reading, row)
    })
  })
  if (rowOf.size === 0) return 0
  return db.transaction(() => {
    const receipt = intake.commit([{ decoded: { ...nothingDecoded(), readings: [...rowOf.keys()] }, actor, received_at: Date.now() }])
    if (receipt.rejects > 0)
      throw new Refusal('invalid', [{ path: 'sensor', message: `is new, and this site has reached its limit of ${MAX_SERIES} series` }])
    return new Set(receipt.stored.map((reading) => rowOf.get(reading))).size
  })
}
