/** Seams for tests, on the sample yard's welding bench. */
import type { Quantity } from '../../rules/quantities.ts'
import type { Reading } from '../../rules/reading.ts'
import { type AssetEvent, RunEvent } from '../../rules/schemas/event.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import type { Welder } from '../../rules/schemas/welder.ts'
import { WeldingRecipe } from '../../rules/schemas/welding-recipe.ts'
import { messageOf, type SampleRun, START, TIMEZONE, tracesOf, YARD } from './yard.ts'

const BENCH = { id: 'weld-bench', kind: 'welding_station', name: 'Welding bench' } as const
export const SHEET = YARD.lots?.find(({ material }) => material === 'pe_sheet') as Lot
export const WELDER = YARD.welders?.[0] as Welder
export const EXTRUSION = YARD.recipes?.find(({ process }) => process === 'welding') as WeldingRecipe

/** Example figures, not a qualified procedure. */
export const HOT_GAS: Partial<WeldingRecipe> = {
  id: 'wps-gas-4',
  method: 'hot_gas',
  windows: { gas_temp_c: [300, 340], air_flow_lpm: [45, 55], speed_mm_min: [250, 350] },
}
export const BUTT_FUSION: Partial<WeldingRecipe> = {
  id: 'wps-fusion-110',
  method: 'butt_fusion',
  windows: { air_temp_c: [5, 40] },
  phases: [
    { name: 'bead_up', windows: { plate_temp_c: [210, 230], pressure_bar: [9, 11] } },
    { name: 'heat_soak', windows: { plate_temp_c: [210, 230], pressure_bar: [0, 1] } },
    { name: 'changeover', windows: {} },
    { name: 'fusion', windows: { pressure_bar: [9, 11] } },
  ],
}

/** Where in a seam a reading falls: `s` is seconds since the seam started. */
export interface SeamPlace {
  s: number
  quantity: Quantity
}

export interface WeldingOptions {
  id?: string
  vessel?: string
  seam?: string
  /** Epoch milliseconds. */
  start?: number
  /** 120 if left out. Phases share it equally. */
  seconds?: number
  /** These replace fields of the sample WPS, sheet and welder. The welder is qualified for the WPS's method unless told otherwise. */
  recipe?: Partial<WeldingRecipe>
  lot?: Partial<Lot>
  welder?: Partial<Welder>
  /** Replaces a reading, which otherwise lies in the middle of its window. */
  value?: (place: SeamPlace) => number | undefined
  silent?: (place: SeamPlace) => boolean
  /** Rewrites the events last of all. */
  events?: (events: AssetEvent[]) => AssetEvent[]
}

function readingsOf({ windows, phases = [] }: WeldingRecipe, { start = START, seconds = 120, value, silent }: WeldingOptions): Reading[] {
  return Array.from({ length: seconds + 1 }, (_, s) => s).flatMap((s) => {
    const phase = phases[Math.floor((s * phases.length) / seconds)] ?? phases.at(-1)
    return Object.entries({ ...windows, ...phase?.windows }).flatMap(([name, [low, high]]) => {
      const place = { s, quantity: name as Quantity }
      const reading = { asset: BENCH.id, sensor: 'main', quantity: place.quantity, ts: start + s * 1000 }
      return silent?.(place) ? [] : [{ ...reading, value: value?.(place) ?? (low + high) / 2 }]
    })
  })
}

/** With no options, an extrusion seam that conforms, read once a second. */
export function welding(options: WeldingOptions = {}): SampleRun {
  const { id = 'S-1', vessel = `V-${id}`, seam = 'keel', start = START, seconds = 120 } = options
  const recipe = WeldingRecipe.parse({ ...EXTRUSION, ...options.recipe })
  const lot = { ...SHEET, ...options.lot }
  const welder = { ...WELDER, qualifications: WELDER.qualifications.map((held) => ({ ...held, method: recipe.method })), ...options.welder }
  const { phases = [] } = recipe
  const planned = [
    { s: 0, type: 'run.started', vessel, recipe: recipe.id, lots: [lot.id], welder: welder.id, seam },
    ...phases.map(({ name }, index) => ({ s: Math.ceil((index * seconds) / phases.length), type: 'phase.started', phase: name })),
    { s: seconds, type: 'run.ended' },
  ].map(({ s, ...event }) => ({ ...RunEvent.parse({ ...event, ts: start + s * 1000, run: id }), asset: BENCH.id }))
  const events = options.events?.(planned) ?? planned
  const readings = readingsOf(recipe, options)
  return {
    id,
    asset: BENCH.id,
    yard: { timezone: TIMEZONE, assets: [BENCH], lots: [lot], welders: [welder], recipes: [recipe] },
    events,
    readings,
    facts: { id, timezone: TIMEZONE, asset: BENCH, events, recipe: { ...recipe, revision: 1 }, lots: [lot], welder },
    traces: tracesOf(readings),
    messages: (site) => [...events, ...readings].sort((a, b) => a.ts - b.ts).map((item) => messageOf([item], site)),
    batches: (site) => [readings, events].filter((items) => items.length > 0).map((items) => messageOf(items, site)),
  }
}
