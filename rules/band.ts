import { checkCoverage, joined, pointName } from './coverage.ts'
import { valueAt } from './curve.ts'
import type { Excursion } from './finding.ts'
import { isBelow, round, toldApart } from './numbers.ts'
import { QUANTITIES } from './quantities.ts'
import type { Reading, Trace, Window } from './reading.ts'
import { asJudged, withoutRests } from './rests.ts'
import type { Band, Check, Coverage, Observation } from './rule.ts'
import { standInFor } from './stand-in.ts'
import { iso, SECOND_MS } from './time.ts'
import { eachReading, isAbout, readingsOf } from './trace.ts'

type Limits = Pick<Band, 'low' | 'high'>

const lowAt = ({ low }: Limits, ts: number): number => (low ? valueAt(low, ts) : Number.NEGATIVE_INFINITY)
const highAt = ({ high }: Limits, ts: number): number => (high ? valueAt(high, ts) : Number.POSITIVE_INFINITY)

/** How far inside its band a value lies; negative is outside. */
export const marginOf = (band: Limits, ts: number, value: number): number => Math.min(value - lowAt(band, ts), highAt(band, ts) - value)

export function breachOf(point: Pick<Reading, 'sensor' | 'quantity'>, value: number, limit: number): string {
  const { unit } = QUANTITIES[point.quantity]
  const [read, allowed] = toldApart(value, limit)
  return `The ${pointName(point)} read ${read} ${unit}, ${value < limit ? 'below' : 'above'} its limit of ${allowed} ${unit}`
}

/** Holds one reading against a band. The live monitor and the final verdict both come through here. */
export function observe(band: Limits, { sensor, quantity, ts, value }: Omit<Reading, 'asset'>): Observation {
  const [low, high] = [lowAt(band, ts), highAt(band, ts)]
  const nearLow = value - low < high - value
  const margin = nearLow ? value - low : high - value
  const limit = round(nearLow ? low : high, 6)
  const { unit, deadband } = QUANTITIES[quantity]
  const breach = isBelow(margin, 0) ? breachOf({ sensor, quantity }, value, limit) : undefined
  // In a narrow band a full deadband would leave no value that could clear the alarm.
  return { sensor, quantity, ts, value, limit, unit, margin, deadband: Math.min(deadband, (high - low) / 4), breach }
}

interface Peak {
  band: Band
  ts: number
  value: number
  margin: number
}

/** One sensor against its bands: its reading nearest to the limit or furthest past it, and every excursion. */
function scan(bands: Band[], trace: Trace): { worst: Observation | undefined; excursions: Excursion[] } {
  const { sensor, quantity } = trace
  const spells: { from: number; to: number; above: boolean; peak: Peak }[] = []
  let worst: Peak | undefined
  let spell: (typeof spells)[number] | undefined
  let scannedTo = Number.NEGATIVE_INFINITY
  for (const band of bands.filter((band) => isAbout(band, trace)).sort((a, b) => a.from - b.from)) {
    // An excursion carries on through a change of phase.
    if (band.from !== scannedTo + 1) spell = undefined
    scannedTo = band.to
    eachReading(trace, band, (ts, value) => {
      const margin = marginOf(band, ts, value)
      if (!worst || margin < worst.margin) worst = { band, ts, value, margin }
      if (!isBelow(margin, 0)) {
        spell = undefined
        return
      }
      const above = value > highAt(band, ts)
      if (spell?.above !== above) {
        spell = { from: ts, to: ts, above, peak: { band, ts, value, margin } }
        spells.push(spell)
      }
      spell.to = ts
      if (margin < spell.peak.margin) spell.peak = { band, ts, value, margin }
    })
  }
  const seen = ({ band, ts, value }: Peak): Observation => observe(band, { sensor, quantity, ts, value })
  return {
    worst: worst && seen(worst),
    excursions: spells.map(({ from, to, peak }) => ({
      sensor,
      quantity,
      from: iso(from),
      to: iso(to),
      peak: peak.value,
      limit: seen(peak).limit,
    })),
  }
}

/** Whether a gap is short enough to be a dropout, and has readings on both sides that keep their limits. */
function isDropout(coverage: Coverage, bands: Band[], traces: Trace[], gap: Window): boolean {
  const longest_ms = (coverage.dropout_s ?? 0) * SECOND_MS
  const before = readingsOf(coverage, traces, { from: gap.to - longest_ms, to: gap.from }).at(-1)
  const [after] = readingsOf(coverage, traces, { from: gap.to, to: (before?.ts ?? gap.from) + longest_ms })
  const isInBand = (reading: Reading): boolean =>
    bands.every((band) => !isAbout(band, reading) || reading.ts < band.from || reading.ts > band.to || !observe(band, reading).breach)
  return before !== undefined && after !== undefined && isInBand(before) && isInBand(after)
}

/** Judges a rule's bands together. `isOver` says whether a window that ends at an instant has closed. */
export function checkBands(bands: Band[], traces: Trace[], isOver: (to: number) => boolean): Check[] {
  const scans = traces.map((trace) => scan(bands, withoutRests(bands, asJudged(bands, trace))))
  const checks = joined(bands).flatMap((coverage) => {
    const standIn = standInFor(coverage, traces)
    const heard = standIn ? [...traces, { ...standIn.trace, sensor: coverage.sensor as string }] : traces
    if (standIn) {
      const own = bands.filter(({ sensor }) => sensor === coverage.sensor)
      scans.push(
        scan(
          own.map((band) => ({ ...band, sensor: coverage.backup })),
          standIn.trace,
        ),
      )
    }
    const missing = checkCoverage(coverage, heard, isOver(coverage.to), (gap) => isDropout(coverage, bands, heard, gap))
    return standIn ? [...missing, standIn.check] : missing
  })
  const excursions = scans.flatMap((found) => found.excursions).sort((a, b) => a.from.localeCompare(b.from))
  // Deadbands give margins in different units a common scale.
  const nearness = ({ margin, quantity }: Observation): number => margin / QUANTITIES[quantity].deadband
  const nearest = scans.flatMap((found) => found.worst ?? []).sort((a, b) => nearness(a) - nearness(b))
  const worst = nearest.find(({ breach }) => breach) ?? nearest[0]
  if (worst) checks.unshift(checkOf(worst, excursions))
  if (bands.some(({ to }) => !isOver(to))) checks.push({ status: 'pending', message: 'No reading has broken the limit so far' })
  return checks
}

function checkOf(worst: Observation, excursions: Excursion[]): Check {
  const { value, limit, unit, sensor, ts: at, breach } = worst
  const measured = { value, limit, unit, sensor, at }
  if (breach)
    return {
      status: 'fail',
      message: excursions.length > 1 ? `${breach} (the worst of ${excursions.length} excursions)` : breach,
      excursions,
      ...measured,
    }
  const message = `Every reading kept its limit. The nearest was the ${pointName(worst)}, ${round(value, 2)} ${unit} against ${round(limit, 2)} ${unit}`
  return { status: 'pass', message, ...measured }
}
