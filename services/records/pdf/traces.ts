import type { Content } from 'pdfmake/interfaces.js'
import { capital } from '../../../rules/capital.ts'
import { flat, valueAt } from '../../../rules/curve.ts'
import { readEvidence } from '../../../rules/evidence.ts'
import { round } from '../../../rules/numbers.ts'
import { type ChartedBand, chartedBands } from '../../../rules/plan.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Trace } from '../../../rules/reading.ts'
import { asJudged } from '../../../rules/rests.ts'
import { maxGapOf, type RunFacts, readRun } from '../../../rules/run.ts'
import type { VesselRun } from '../../../rules/vessel/facts.ts'
import type { Point } from '../../store/thinning.ts'
import { type Chart, chart } from './chart.ts'
import { WIDTH_PT } from './document.ts'
import { distinct, grouped, joined, worded } from './words.ts'

/** A run with the evidence that its verdict sealed. */
export interface Evidenced {
  run: VesselRun
  facts: RunFacts
  traces: Trace[]
}

const GUTTER_PT = 11

/** One chart for each quantity of an asset, or for each sensor where the sensors have bands of their own. */
function panelsOf(traces: Trace[], bands: ChartedBand[]) {
  return grouped<Trace | ChartedBand>([...bands, ...traces], ({ asset, quantity }) => [asset, quantity]).flatMap((items) => {
    const [{ asset, quantity }] = items
    const named = distinct(items.flatMap((item) => ('ts' in item ? [] : (item.sensor ?? []))))
    const sensors = distinct([...named, ...items.flatMap(({ sensor }) => sensor ?? [])])
    const limitsOf = (sensor?: string) => bands.filter((band) => items.includes(band) && (band.sensor ?? sensor) === sensor)
    const alike = grouped(sensors.length > 0 ? sensors : [undefined], (sensor) =>
      limitsOf(sensor).map(({ from, to, low, high }) => [from, to, low, high]),
    )
    return alike.map((own) => ({ asset, quantity, sensors: own.flatMap((sensor) => sensor ?? []), bands: limitsOf(own[0]) }))
  })
}

/** A band of a few degrees is a hairline on a curve of two hundred, so the same readings are drawn again about its middle. */
function flattened(panel: Chart, unit: string): Chart {
  const traces = panel.traces.map((trace) => {
    const points = Array.from(trace.ts).flatMap((ts, i) => {
      const { low, high } = panel.bands.find(({ from, to }) => from <= ts && ts <= to) ?? {}
      return low && high ? { ts, value: (trace.values[i] as number) - (valueAt(low, ts) + valueAt(high, ts)) / 2 } : []
    })
    return { ...trace, ts: points.map(({ ts }) => ts), values: points.map(({ value }) => value) }
  })
  const bands = panel.bands.map(({ low = [], high = [], ...band }) => {
    const half = (valueAt(high, band.from) - valueAt(low, band.from)) / 2
    return { ...band, low: flat(-half), high: flat(half) }
  })
  return { ...panel, title: `Distance from the approved curve, ${unit}`, traces, bands, rings: [], crosses: [], height_pt: 48 }
}

/** The readings of a trace that were not judged. */
function setAside(stored: Trace, judged: Trace | undefined): Point[] {
  if (stored.ts.length === judged?.ts.length) return []
  const kept = new Set(Array.from(judged?.ts ?? []))
  return Array.from(stored.ts).flatMap((ts, i): Point[] => (kept.has(ts) ? [] : [[ts, stored.values[i] as number]]))
}

export function charts({ run, facts, traces: stored }: Evidenced): Content {
  const { run: read, traces: believed } = readEvidence(readRun(facts), stored)
  const planned = chartedBands(read)
  // A backup is drawn beside the probe that it stands in for.
  const bands = [...planned, ...planned.flatMap((band) => (band.backup === undefined ? [] : { ...band, sensor: band.backup }))]
  const traces = believed.map((trace) => asJudged(bands, trace))
  const excursions = run.findings.flatMap((finding) => finding.excursions)
  const from = Math.min(read.started_at, ...stored.map(({ ts }) => ts[0] as number))
  const to = Math.max(read.ended_at ?? from, ...read.events.map(({ ts }) => ts), ...stored.map(({ ts }) => ts[ts.length - 1] as number))
  const small = run.process === 'welding'
  const width_pt = small ? (WIDTH_PT - GUTTER_PT) / 2 : WIDTH_PT
  const drawn = panelsOf(stored, bands).flatMap(({ asset, quantity, sensors, bands }) => {
    const isOwn = (trace: Trace): boolean => trace.asset === asset && trace.quantity === quantity && sensors.includes(trace.sensor)
    const own = traces.filter(isOwn)
    const crosses = stored.filter(isOwn).flatMap((trace) =>
      setAside(
        trace,
        own.find(({ sensor }) => sensor === trace.sensor),
      ),
    )
    if (own.length + crosses.length === 0 && bands.every(({ max_gap_s }) => max_gap_s === null)) return []
    const { label, unit } = QUANTITIES[quantity]
    const gapOf = (sensor: string): number =>
      1000 *
      Math.min(...bands.map(({ max_gap_s }) => max_gap_s ?? maxGapOf(read, sensor)), bands.length > 0 ? Infinity : maxGapOf(read, sensor))
    const panel: Chart = {
      title: `${capital(label)}${asset === run.asset ? '' : ` in ${asset}`}${bands.some(({ unsigned }) => unsigned) ? ', either way' : ''}, ${unit}`,
      timezone: facts.timezone,
      from,
      to,
      width_pt,
      height_pt: small ? 56 : unit === '°C' && bands.length > 0 ? 110 : 64,
      traces: sensors.map((sensor) => {
        const { ts = [], values = [] } = own.find((trace) => trace.sensor === sensor) ?? {}
        return { label: sensor, ts, values, max_gap_ms: gapOf(sensor) }
      }),
      bands,
      marks: run.phases.map(({ name, started_at }) => ({ ts: Date.parse(started_at), label: worded(name) })),
      crosses,
      rings: own.flatMap((trace) => peaksOf(trace, excursions)),
    }
    const judged = bands.filter(({ advisory }) => !advisory)
    const followsCurve = judged.every(({ low, high }) => low && high) && judged.some(({ low = [] }) => low.length > 1)
    return followsCurve
      ? { unbreakable: true, stack: [chart({ ...panel, height_pt: 80 }), chart(flattened({ ...panel, bands: judged }, unit))] }
      : chart(panel)
  })
  if (!small) return drawn
  return Array.from({ length: Math.ceil(drawn.length / 2) }, (_, row) => ({
    unbreakable: true,
    columnGap: GUTTER_PT,
    columns: drawn.slice(row * 2, row * 2 + 2).map((one) => ({ width: width_pt, stack: [one] })),
  }))
}

/** The reading at the peak of each of a trace's excursions. */
function peaksOf({ sensor, quantity, ts, values }: Trace, excursions: VesselRun['findings'][number]['excursions']): [number, number][] {
  const own = excursions
    .filter((one) => one.sensor === sensor && one.quantity === quantity)
    .toSorted((a, b) => a.from.localeCompare(b.from))
  let first = 0
  return own.flatMap(({ from, to, peak }): [number, number][] => {
    const [start, end] = [Date.parse(from), Date.parse(to)]
    while ((ts[first] as number) < start) first++
    for (let i = first; (ts[i] as number) <= end; i++)
      if (round(values[i] as number, 2) === round(peak, 2)) return [[ts[i] as number, values[i] as number]]
    return []
  })
}

/** The lowest and highest reading of each trace, one to a line. */
export function rangesInWords(traces: Trace[]): string {
  const lines = traces.map(({ sensor, quantity, values }) => {
    const sorted = Float64Array.from(values).sort()
    const range = distinct([sorted[0], sorted.at(-1)].map((value) => round(value as number, 2))).join(' to ')
    return joined([capital(QUANTITIES[quantity].label), sensor !== 'main' && `(${sensor})`, range, QUANTITIES[quantity].unit], ' ')
  })
  return lines.join('\n') || 'No readings'
}
