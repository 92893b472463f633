import { DateTime } from 'luxon'
import { gapOf } from '../../../rules/catalogue/lamination/climate.ts'
import { STANDING_RULES } from '../../../rules/catalogue/standing/index.ts'
import { isAbove, isBelow } from '../../../rules/numbers.ts'
import { ASSET_QUANTITIES } from '../../../rules/quantities.ts'
import type { Window } from '../../../rules/reading.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { MINUTE_MS, SECOND_MS } from '../../../rules/time.ts'
import { firstInstantOf, lastInstantOf } from '../../registers/stays.ts'
import { Thinner } from '../../store/thinning.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import { type ClimateRow, climateRows } from './climate-log.ts'

export const MEASURES = [...ASSET_QUANTITIES.lamination_zone, 'dew_point_c'] as const
export type Measure = (typeof MEASURES)[number]

/** A chart keeps the lowest and highest reading of each stretch this long. */
export const BUCKET_MS = 10 * MINUTE_MS
const MAX_LISTED = 200

export interface Extremes {
  low: number
  high: number
}
export interface Day extends Window, Partial<Record<Measure, Extremes>> {
  date: string
}
export interface Hole extends Window {
  /** Left out, no sensor at all was reading. */
  sensor?: string
  measure: Measure
}
export interface Spell extends Hole {
  limit: number
  peak: number
  peak_ts: number
}

/** Readings in a row that count as a gap. */
export interface LeftOut extends Hole {
  cause: ClimateRow['set_aside']
}

/** Counts all and keeps the first found, since a reading that hovers on its limit would otherwise fill a book. */
export class Tally<Item extends Window> {
  count = 0
  readonly listed: Item[] = []

  add(item: Item): Item {
    if (++this.count <= MAX_LISTED) this.listed.push(item)
    return item
  }
}

interface Track {
  sensor: string
  measure: Measure
  thinner: Thinner
  max_gap_ms: number
  spell?: Spell
  left_out?: LeftOut
}

/** Readings that must keep coming from `from` to `to`. `from` moves on with each. */
interface Duty extends Hole {
  max_gap_ms: number
}

/** One month of a zone or store, gathered reading by reading. */
export class ClimateMonth {
  readonly asset: Asset
  /** Up to now, while the month lasts. */
  readonly window: Window
  readonly days: Day[]
  readonly rules
  readonly tracks = new Map<string, Track>()
  readonly excursions = new Tally<Spell>()
  readonly holes = new Tally<Hole>()
  readonly setAside = new Tally<LeftOut>()
  readonly counts = new Map<string, { all: number; manual: number }>()
  readonly #duties: Duty[]

  constructor(asset: Asset, month: string, zone: string, now: number) {
    const start = DateTime.fromISO(month, { zone })
    if (start.toMillis() > now) throw new Refusal('invalid', [{ path: 'month', message: 'has not begun yet' }])
    this.asset = asset
    this.window = { from: start.toMillis(), to: Math.min(now, start.endOf('month').toMillis()) }
    this.days = Array.from({ length: start.daysInMonth ?? 0 }, (_, index) => `${month}-${String(index + 1).padStart(2, '0')}`)
      .map((date) => ({ date, from: firstInstantOf(date, zone), to: lastInstantOf(date, zone) }))
      .filter(({ from }) => from <= now)
    this.rules = STANDING_RULES.filter(({ kinds }) => kinds.includes(asset.kind)).map((rule) => ({ ...rule, ...rule.range(asset) }))
    this.#duties = ASSET_QUANTITIES.lamination_zone.flatMap((measure) => this.#dutiesFor(measure, zone))
  }

  async read(store: Snapshot): Promise<this> {
    for await (const rows of climateRows(store, this.asset, this.window)) {
      for (const row of rows) {
        if (row.set_aside) {
          for (const measure of MEASURES) if (row[measure] !== undefined) this.#leaveOut(this.#trackOf(row.sensor, measure), row)
          continue
        }
        const day = this.days.find(({ to }) => row.ts <= to) as Day
        const counts = this.counts.get(row.sensor) ?? { all: 0, manual: 0 }
        this.counts.set(row.sensor, counts)
        for (const measure of MEASURES) {
          const value = row[measure]
          if (value === undefined) continue
          day[measure] = { low: Math.min(value, day[measure]?.low ?? value), high: Math.max(value, day[measure]?.high ?? value) }
          this.#add(this.#trackOf(row.sensor, measure), row.ts, value)
          if (measure === 'dew_point_c') continue
          counts.all++
          if (row.manual) counts.manual++
        }
      }
    }
    for (const duty of this.#duties) this.#heard(duty, duty.to)
    return this
  }

  ruleOf(measure: Measure) {
    return this.rules.find(({ quantity }) => quantity === measure)
  }

  limitBroken(measure: Measure, value: number): number | undefined {
    const { low, high } = this.ruleOf(measure) ?? {}
    if (low !== undefined && isBelow(value, low)) return low
    return high !== undefined && isAbove(value, high) ? high : undefined
  }

  /** Each listed sensor must cover its time in service and, where there is a limit, some sensor the whole month. */
  #dutiesFor(measure: Exclude<Measure, 'dew_point_c'>, zone: string): Duty[] {
    const limited = this.ruleOf(measure) !== undefined
    const own = (this.asset.sensors ?? [])
      .filter(({ quantities }) => quantities?.includes(measure) ?? limited)
      .map(({ id, installed, removed }) => ({
        sensor: id,
        measure,
        from: Math.max(this.window.from, installed ? firstInstantOf(installed, zone) : 0),
        to: Math.min(this.window.to, removed ? lastInstantOf(removed, zone) : this.window.to),
        max_gap_ms: this.#gapMs(id),
      }))
      .filter(({ from, to }) => from <= to)
    if (!limited || own.some(({ from, to }) => from === this.window.from && to === this.window.to)) return own
    return [...own, { measure, ...this.window, max_gap_ms: Math.max(this.#gapMs(), ...own.map(({ max_gap_ms }) => max_gap_ms)) }]
  }

  #gapMs(sensor?: string): number {
    return gapOf({ asset: this.asset }, sensor) * SECOND_MS
  }

  #trackOf(sensor: string, measure: Measure): Track {
    const key = `${measure} ${sensor}`
    let track = this.tracks.get(key)
    if (!track) {
      const buckets = Math.ceil((this.window.to - this.window.from + 1) / BUCKET_MS)
      track = { sensor, measure, thinner: new Thinner(this.window, 2 * buckets), max_gap_ms: this.#gapMs(sensor) }
      this.tracks.set(key, track)
    }
    return track
  }

  #leaveOut(track: Track, { ts, set_aside: cause }: ClimateRow): void {
    const { sensor, measure, left_out } = track
    if (left_out && left_out.cause === cause) left_out.to = ts
    else track.left_out = this.setAside.add({ sensor, measure, from: ts, to: ts, cause })
  }

  #add(track: Track, ts: number, value: number): void {
    const { sensor, measure, spell } = track
    track.left_out = undefined
    track.thinner.add(ts, value)
    for (const duty of this.#duties)
      if (duty.measure === measure && (duty.sensor ?? sensor) === sensor && ts >= duty.from && ts <= duty.to) this.#heard(duty, ts)
    const limit = this.limitBroken(measure, value)
    if (limit === undefined) {
      if (spell && ts > spell.to) track.spell = undefined
    } else if (spell?.limit === limit && ts - spell.to <= track.max_gap_ms) {
      spell.to = ts
      if (Math.abs(value - limit) > Math.abs(spell.peak - limit)) Object.assign(spell, { peak: value, peak_ts: ts })
    } else track.spell = this.excursions.add({ sensor, measure, from: ts, to: ts, limit, peak: value, peak_ts: ts })
  }

  #heard(duty: Duty, ts: number): void {
    if (ts - duty.from > duty.max_gap_ms) this.holes.add({ sensor: duty.sensor, measure: duty.measure, from: duty.from, to: ts })
    duty.from = ts
  }
}
