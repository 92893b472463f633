/** A lamination in the sample yard's lay-up hall. With no options it conforms; each option bends one thing. */
import type { Reading } from '../../rules/reading.ts'
import { Asset } from '../../rules/schemas/asset.ts'
import { RunEvent } from '../../rules/schemas/event.ts'
import { LaminationRecipe } from '../../rules/schemas/lamination-recipe.ts'
import { HOUR_MS } from '../../rules/time.ts'
import { messageOf, type SampleRun, START, TIMEZONE, tracesOf, YARD } from './yard.ts'

export const HALL = Asset.parse(YARD.assets?.find(({ id }) => id === 'layup-hall'))
export const LAUNCH = LaminationRecipe.parse(YARD.recipes?.find(({ id }) => id === 'launch-7'))
export const CURE_OVEN = Asset.parse({ id: 'post-cure', kind: 'cure_oven', sensors: [{ id: 'fore' }, { id: 'aft' }] })
const RESIN = YARD.lots?.filter(({ id }) => id === 'UP-26-11') ?? []

/** A sensor's value `h` hours after lay-up began. Undefined sends nothing. */
export type Signal = (h: number, sensor: string) => number | undefined
type Happening = { h: number; [field: string]: unknown }

export interface LaminationOptions {
  id?: string
  vessel?: string
  start?: number
  zone?: Partial<Asset>
  recipe?: Partial<LaminationRecipe>
  /** The sensors that report, listed or not. */
  sensors?: string[]
  air?: Signal
  rh?: Signal
  /** The probe `mould`. */
  surface?: Signal
  /** The points of CURE_OVEN. */
  oven?: Signal
  step_s?: number
  /** Null leaves the event out. */
  curing_h?: number | null
  leaves_h?: number | null
  mixes?: Partial<Happening>[]
  plies?: Happening[]
  /** Nothing later than this has happened yet. */
  until_h?: number
}

function readingsOf(options: LaminationOptions, asset: string, at: (h: number) => number): Reading[] {
  const { sensors = ['bench', 'gantry'], air = () => 23, rh = () => 55, surface, oven, step_s = 900, until_h = 172 } = options
  const series = [
    { asset, sensors, quantity: 'air_temp_c', signal: air },
    { asset, sensors, quantity: 'rh_pct', signal: rh },
    { asset, sensors: ['mould'], quantity: 'surface_temp_c', signal: surface },
    { asset: CURE_OVEN.id, sensors: ['fore', 'aft'], quantity: 'oven_temp_c', signal: oven },
  ] as const
  const readings: Reading[] = []
  for (let s = -25 * 3600; s <= until_h * 3600; s += step_s) {
    for (const { asset, sensors, quantity, signal } of series) {
      for (const sensor of sensors) {
        const value = signal?.(s / 3600, sensor)
        if (value !== undefined) readings.push({ asset, sensor, quantity, ts: at(s / 3600), value })
      }
    }
  }
  return readings
}

/** Lay-up lasts 6 h, and the moulding leaves after 171 h. */
export function lamination(options: LaminationOptions = {}): SampleRun {
  const { id = 'L-1', start = START, curing_h = 6, leaves_h = 171, mixes = [{}], plies = [], until_h = Number.POSITIVE_INFINITY } = options
  const [zone, recipe] = [{ ...HALL, ...options.zone }, LaminationRecipe.parse({ ...LAUNCH, ...options.recipe })]
  const at = (h: number): number => start + Math.round(h * HOUR_MS)
  const events = [
    {
      h: 0,
      type: 'run.started',
      vessel: options.vessel ?? `V-${id}`,
      recipe: recipe.id,
      lots: RESIN.map((lot) => lot.id),
      mould: 'FM-1',
      crew: 'Day',
    },
    ...mixes.map((mix) => ({ h: 0.25, type: 'resin.mixed', resin_kg: 7, catalyst_g: 112, resin_temp_c: 23, ...mix })),
    ...plies.map((ply, index) => ({ type: 'ply.laid', ply: index + 1, ...ply })),
    ...(curing_h === null ? [] : [{ h: curing_h, type: 'phase.started', phase: 'curing' }]),
    ...(leaves_h === null ? [] : [{ h: leaves_h, type: 'run.ended' }]),
  ]
    .filter(({ h }) => h <= until_h)
    .map(({ h, ...event }) => ({ ...RunEvent.parse({ ...event, ts: at(h), run: id }), asset: zone.id }))
  const readings = readingsOf(options, zone.id, at)
  const oven = options.oven && CURE_OVEN
  const byAsset = [zone.id, CURE_OVEN.id].map((asset) => readings.filter((reading) => reading.asset === asset))
  return {
    id,
    asset: zone.id,
    yard: { timezone: TIMEZONE, assets: oven ? [zone, oven] : [zone], lots: RESIN, recipes: [recipe] },
    events,
    readings,
    facts: { id, timezone: TIMEZONE, asset: zone, events, recipe: { ...recipe, revision: 1 }, lots: RESIN, ...(oven && { oven }) },
    traces: tracesOf(readings),
    messages: (site) => [...readings, ...events].sort((a, b) => a.ts - b.ts).map((item) => messageOf([item], site)),
    batches: (site) => [...byAsset, events].filter((items) => items.length > 0).map((items) => messageOf(items, site)),
  }
}

/** `inside` from one hour to another, both included, at one sensor or all; `outside` otherwise. */
export const spell =
  (from_h: number, to_h: number, inside: number | undefined, outside: number, only?: string): Signal =>
  (h, sensor) =>
    h >= from_h && h <= to_h && sensor === (only ?? sensor) ? inside : outside
