/** A sample yard, and moulding runs on it whose options each bend one thing. */
import { type Curve, valueAt } from '../../rules/curve.ts'
import { round } from '../../rules/numbers.ts'
import type { Quantity } from '../../rules/quantities.ts'
import type { Reading, Trace } from '../../rules/reading.ts'
import type { RunFacts } from '../../rules/run.ts'
import { Asset } from '../../rules/schemas/asset.ts'
import { type AssetEvent, RunEvent } from '../../rules/schemas/event.ts'
import { Lot } from '../../rules/schemas/lot.ts'
import { MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import { YardDocument } from '../../rules/schemas/yard.ts'
import { iso } from '../../rules/time.ts'

/** 08:00 on the yard's clock, which is eight hours ahead of UTC. */
export const START = Date.parse('2026-05-11T00:00:00Z')
export const TIMEZONE = 'Asia/Makassar'

export const MOULDER = Asset.parse({ id: 'oven-a', kind: 'moulder', name: 'Oven A' })

export const POWDER = Lot.parse({
  id: 'PWD-26-05',
  material: 'pe_powder',
  grade: 'MDPE',
  supplier: 'Sample Powders',
  certificate: 'COA-5120',
  received: '2026-04-02',
  density_g_cm3: 0.936,
  melt_index_g_10min: 2.6,
  stated_melt_index_g_10min: 2.4,
  recycled: false,
  sample: { id: 'RS-88', location: 'QA cupboard, bin 3' },
})

const phase = (name: string, duration_s: number, keel: Curve) => ({
  name,
  duration_s,
  major_rpm: 6,
  minor_rpm: 1.5,
  temperatures: [
    { sensor: 'keel', curve: keel },
    { sensor: 'deck', curve: keel.map(([s, value]) => [s, value - 8]) },
  ],
})

/** 28 kg of powder; 600 s, 180 s and 720 s. The deck runs 8 °C below the keel. */
export const DINGHY = MouldingRecipe.parse({
  id: 'dinghy-28',
  name: 'Dinghy 2.8 m',
  process: 'rotomoulding',
  approval: { reference: 'APP-310', date: '2026-02-09' },
  powder_kg: 28,
  phases: [
    phase('sintering', 600, [
      [0, 40],
      [300, 160],
      [600, 220],
    ]),
    phase('after_sintering', 180, [[0, 220]]),
    phase('cooling', 720, [
      [0, 220],
      [720, 76],
    ]),
  ],
})

export const YARD = YardDocument.parse({
  timezone: TIMEZONE,
  assets: [
    MOULDER,
    { id: 'oven-b', kind: 'moulder', name: 'Oven B' },
    {
      id: 'layup-hall',
      kind: 'lamination_zone',
      name: 'Lay-up hall',
      area_m2: 640,
      sensors: [
        { id: 'bench', height_m: 0.9 },
        { id: 'gantry', height_m: 3.5 },
      ],
    },
    { id: 'cold-room', kind: 'store', name: 'Cold room', sensors: [{ id: 'main' }] },
    { id: 'weld-bench', kind: 'welding_station', name: 'Welding bench' },
  ],
  lots: [
    POWDER,
    {
      id: 'PLT-26-02',
      material: 'pe_sheet',
      grade: 'HDPE',
      supplier: 'Sample Plates',
      certificate: 'COA-907',
      received: '2026-03-16',
      density_g_cm3: 0.958,
      melt_index_g_10min: 0.45,
      recycled: false,
      sample: { id: 'RS-71', location: 'Offcut rack' },
    },
    {
      id: 'UP-26-11',
      material: 'resin',
      supplier: 'Sample Resins',
      type: 'Isophthalic polyester',
      certificate: 'MA-4410',
      batch: '26-0311',
      manufactured: '2026-03-11',
      received: '2026-03-30',
      expires: '2026-09-11',
    },
  ],
  welders: [
    {
      id: 'WLD-3',
      name: 'Welder 3',
      qualifications: [
        { method: 'extrusion', standard: 'EN 13067', certificate: 'WQ-203', valid_from: '2025-08-01', valid_until: '2027-07-31' },
      ],
    },
  ],
  recipes: [
    DINGHY,
    { id: 'launch-7', process: 'lamination', approval: { reference: 'APP-322', date: '2026-02-23' }, catalyst_pct: [1.2, 2.2] },
    {
      id: 'wps-butt-10',
      process: 'welding',
      approval: { reference: 'APP-335', date: '2026-03-02' },
      method: 'extrusion',
      windows: { melt_temp_c: [205, 225], gas_temp_c: [260, 310] },
    },
  ],
})

/** Where in a run a reading falls: `t` is seconds since its phase started, `s` since the run did. */
export interface Place {
  phase: string
  t: number
  s: number
  sensor: string
  quantity: Quantity
}

export interface MouldingOptions {
  id?: string
  vessel?: string
  asset?: string
  /** Epoch milliseconds. */
  start?: number
  /** Fields that replace the sample recipe's. The readings follow the result. */
  recipe?: Partial<MouldingRecipe>
  /** Fields that replace the sample powder lot's. */
  lot?: Partial<Lot>
  /** Further lots of the run. */
  lots?: Lot[]
  /** One weighing for each entry, in kg. */
  powder?: number[]
  /** How long a phase really lasts. */
  seconds?: Record<string, number>
  /** Seconds between readings; 10 if left out. */
  step_s?: number
  /** Added to a temperature that would otherwise lie on its curve. */
  offset?: (place: Place) => number
  /** Multiplies a motion that would otherwise be the recipe's. The motions come from the sensor `drive`. */
  speed?: (place: Place) => number
  /** Leaves a reading out. */
  silent?: (place: Place) => boolean
  /** Further readings, at `s` seconds into the run. */
  extra?: { s: number; sensor: string; quantity: Quantity; value: number }[]
  /** Leaves the run open, with nothing later than this many seconds into it. */
  until_s?: number
  end?: 'run.ended' | 'run.aborted'
  /** Rewrites the events last of all. */
  events?: (events: AssetEvent[]) => AssetEvent[]
}

/** What a device publishes; `payload` is JSON text. */
export interface SampleMessage {
  topic: string
  payload: string
}

export interface SampleRun {
  id: string
  asset: string
  /** The yard document that this run needs: its moulder, lot and recipe, as the options left them. */
  yard: YardDocument
  events: AssetEvent[]
  readings: Reading[]
  facts: RunFacts
  traces: Trace[]
  /** One message for each event and each reading, in time order. */
  messages(site?: string): SampleMessage[]
  /** The same in two messages: all the readings, then all the events. */
  batches(site?: string): SampleMessage[]
}

/** With no options, a run that conforms. */
export function moulding(options: MouldingOptions = {}): SampleRun {
  const { id = 'R-1', asset = MOULDER.id, start = START, until_s = Number.POSITIVE_INFINITY } = options
  const recipe = { ...DINGHY, ...options.recipe }
  const lots = [{ ...POWDER, ...options.lot }, ...(options.lots ?? [])]
  const moulder = YARD.assets?.find((known) => known.id === asset) ?? { id: asset, kind: 'moulder' as const }
  const spans = spansOf(recipe, options)
  const happened = ({ ts }: { ts: number }): boolean => ts <= start + until_s * 1000
  const timed = <T extends { s: number }>({ s, ...rest }: T) => ({ ...rest, ts: start + Math.round(s * 1000) })

  const planned = [
    { s: 0, type: 'run.started', vessel: options.vessel ?? `V-${id}`, recipe: recipe.id, lots: lots.map((lot) => lot.id), mould: 'MLD-2' },
    ...(options.powder ?? [recipe.powder_kg]).map((powder_kg, s) => ({ s, type: 'powder.weighed', powder_kg })),
    ...spans.map(({ from_s, name }) => ({ s: from_s, type: 'phase.started', phase: name })),
    { s: spans.at(-1)?.to_s ?? 0, type: options.end ?? 'run.ended' },
  ].map((event) => ({ ...RunEvent.parse({ ...timed(event), run: id }), asset }))
  const events = (options.events?.(planned) ?? planned).filter(happened)
  const readings = [...spans.flatMap((span) => readingsOf(span, options)), ...(options.extra ?? [])]
    .map((reading) => ({ ...timed(reading), asset }))
    .filter(happened)
    .sort((a, b) => a.ts - b.ts)

  return {
    id,
    asset,
    yard: { timezone: TIMEZONE, assets: [moulder], lots, recipes: [recipe] },
    events,
    readings,
    facts: { id, timezone: TIMEZONE, asset: moulder, events, recipe: { ...recipe, revision: 1 }, lots },
    traces: tracesOf(readings),
    messages: (site) => [...events, ...readings].sort((a, b) => a.ts - b.ts).map((item) => messageOf([item], site)),
    batches: (site) => [readings, events].filter((items) => items.length > 0).map((items) => messageOf(items, site)),
  }
}

type Span = MouldingRecipe['phases'][number] & { from_s: number; to_s: number }

function spansOf(recipe: MouldingRecipe, { seconds }: MouldingOptions): Span[] {
  let to_s = 0
  return recipe.phases.map((phase) => {
    const from_s = to_s
    to_s += seconds?.[phase.name] ?? phase.duration_s
    return { ...phase, from_s, to_s }
  })
}

function readingsOf(span: Span, { step_s = 10, offset, speed, silent }: MouldingOptions): NonNullable<MouldingOptions['extra']> {
  const readings: NonNullable<MouldingOptions['extra']> = []
  for (let t = 0; span.from_s + t < span.to_s; t += step_s) {
    const add = (sensor: string, quantity: Quantity, value: (place: Place) => number): void => {
      const place = { phase: span.name, t, s: span.from_s + t, sensor, quantity }
      if (!silent?.(place)) readings.push({ s: place.s, sensor, quantity, value: round(value(place), 6) })
    }
    for (const { sensor = 'main', quantity, curve } of span.temperatures)
      add(sensor, quantity, (place) => valueAt(curve, t) + (offset?.(place) ?? 0))
    for (const motion of ['major_rpm', 'minor_rpm', 'rock_deg'] as const) {
      const approved = span[motion]
      if (approved !== undefined) add('drive', motion, (place) => approved * (speed?.(place) ?? 1))
    }
  }
  return readings
}

/** One message that carries events, or readings, of one asset. Several go as an array. */
export function messageOf(items: (AssetEvent | Reading)[], site = 'main'): SampleMessage {
  const [first] = items
  if (!first) throw new Error('A message carries at least one event or reading')
  const elements = items.map((item) => {
    if (!('type' in item)) return { ts: iso(item.ts), sensor: item.sensor, [item.quantity]: item.value }
    const { asset: _, ...event } = item
    return { ...event, ts: iso(item.ts) }
  })
  return {
    topic: `hullwatch/${site}/${first.asset}/${'type' in first ? 'events' : 'readings'}`,
    payload: JSON.stringify(elements.length === 1 ? elements[0] : elements),
  }
}

/** Readings as the store hands them to the rules. */
export function tracesOf(readings: Reading[]): Trace[] {
  const traces = new Map<string, Trace & { ts: number[]; values: number[] }>()
  for (const { ts, value, ...series } of readings.toSorted((a, b) => a.ts - b.ts || a.value - b.value)) {
    const key = [series.asset, series.sensor, series.quantity].join('\n')
    const trace = traces.get(key) ?? { ...series, ts: [], values: [] }
    traces.set(key, trace)
    if (trace.ts.at(-1) === ts && trace.values.at(-1) === value) continue
    trace.ts.push(ts)
    trace.values.push(value)
  }
  return [...traces].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, trace]) => trace)
}
