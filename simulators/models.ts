import type { LaminationRecipe } from '../rules/schemas/lamination-recipe.ts'
import type { YardDocument } from '../rules/schemas/yard.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../rules/time.ts'
import { CLIMATE_FAULTS, type ClimateFault, climate, type Spell } from './climate/climate.ts'
import { ROOMS, type Room, roomAsset } from './climate/rooms.ts'
import { serialIds } from './job.ts'
import { LAYUP_FAULTS, type LayupFault, layup, STAY_MS } from './lamination/layup.ts'
import { OVEN_FAULTS, ovenAsset } from './lamination/oven.ts'
import { FISHER, hotCured } from './lamination/recipes.ts'
import { GLASS_LOT, RESIN_LOT, ROD_LOT, SHEET_LOT } from './lots.ts'
import { FAULT_NAMES, FAULTS, type FaultName } from './moulding/faults.ts'
import { lotsOf, MACHINES, type Machine } from './moulding/machines.ts'
import { moulding, spanOf } from './moulding/moulder.ts'
import { approvedRecipe } from './moulding/recipe.ts'
import { type Message, merge, type Stream } from './stream.ts'
import { PROCEDURES, type Procedure, welder } from './welding/procedures.ts'
import { seam, WELDING_FAULTS, type WeldingFault } from './welding/seam.ts'

export interface Simulation<Fault extends string = string> {
  asset: string
  seed: string
  interval_s: number
  /** Taken in turn, one for each cycle. */
  faults: Fault[]
  /** Infinity for a simulation that never stops. */
  cycles: number
}

/** Something that `hullwatch simulate` can play, cycle after cycle. */
export interface Model<Fault extends string = string> {
  /** The default asset id and time between readings. */
  asset: string
  interval_s: number
  /** By name, each fault's cause. */
  faults: Partial<Record<Fault, string>>
  yard(asset: string): YardDocument
  /** Milliseconds from the start to the end of the last cycle. */
  span(simulation: Simulation<Fault>): number
  stream(simulation: Simulation<Fault>, start: number): Stream
}

function* inTurn<Fault extends string>({ faults, cycles }: Simulation<Fault>, start: number, period_ms: number) {
  for (let index = 0; index < cycles; index++)
    yield { fault: faults[index % faults.length] ?? ('none' as const), start: start + index * period_ms }
}

const moulder = (machine: Machine): Model<FaultName> => ({
  asset: 'sim-arm-1',
  interval_s: 5,
  faults: Object.fromEntries(FAULT_NAMES.map((name) => [name, FAULTS[name].cause])),
  yard: (id) => ({
    assets: [{ id, kind: 'moulder', name: `${id} (simulated)` }],
    lots: lotsOf(machine),
    recipes: [approvedRecipe(machine)],
  }),
  span: (simulation) => spanOf({ ...simulation, machine }),
  stream: (simulation, start) => moulding({ ...simulation, machine, start }),
})

const WELDER = welder(1)
const SET_UP_MS = MINUTE_MS

function station(asset: string, procedure: Procedure): Model<WeldingFault> {
  const period_ms = procedure.duration_s * SECOND_MS + SET_UP_MS
  return {
    asset,
    interval_s: 2,
    faults: WELDING_FAULTS,
    yard: (id) => ({
      assets: [{ id, kind: 'welding_station', name: `${id} (simulated)` }],
      lots: [SHEET_LOT, ROD_LOT],
      welders: [WELDER],
      recipes: [procedure.recipe],
    }),
    span: ({ cycles }) => cycles * period_ms - SET_UP_MS,
    *stream(simulation, first) {
      for (const { fault, start } of inTurn(simulation, first, period_ms)) {
        const ticket = { ...serialIds(simulation.asset, start), seam: 'keel', welder: WELDER.id, lots: [SHEET_LOT.id, ROD_LOT.id] }
        yield* seam({ ...simulation, procedure, fault, start, ticket })
      }
    },
  }
}

const isClimateFault = (fault: string): fault is ClimateFault => fault in CLIMATE_FAULTS
const causes = (faults: ClimateFault[]) => Object.fromEntries(faults.map((fault) => [fault, CLIMATE_FAULTS[fault]]))

/** A room's cycles, with each one's fault setting in `onset_ms` after its start. Its afternoons are those of UTC. */
function logged(
  room: Room,
  simulation: Simulation,
  start: number,
  { period_ms, onset_ms }: { period_ms: number; onset_ms: number },
): Stream {
  const spellAt = (ts: number): Spell | undefined => {
    const index = Math.floor((ts - start) / period_ms)
    const fault = simulation.faults[index % simulation.faults.length] ?? 'none'
    return isClimateFault(fault) ? { fault, from: start + index * period_ms + onset_ms } : undefined
  }
  const end = start + simulation.cycles * period_ms
  return climate({ ...simulation, room, start, end, spellAt, warmest: 15 * HOUR_MS, interval_s: () => simulation.interval_s })
}

const room = (asset: string, room: Room, faults: ClimateFault[]): Model => ({
  asset,
  interval_s: 60,
  faults: { none: 'an ordinary day', ...causes(faults) },
  yard: (id) => ({ assets: [roomAsset(room, id, id)] }),
  span: ({ cycles }) => cycles * DAY_MS,
  stream: (simulation, start) => logged(room, simulation, start, { period_ms: DAY_MS, onset_ms: 0 }),
})

const SHOP_FAULTS: ClimateFault[] = ['rainy-spell', 'failed-heater', 'flat-battery']
const PREHEAT_MS = 25 * HOUR_MS
/** A fault of the shop sets in during the cure. */
const LAMINATION = { period_ms: PREHEAT_MS + STAY_MS, onset_ms: PREHEAT_MS + 8 * HOUR_MS }

const isLayupFault = (fault: string): fault is LayupFault => fault in LAYUP_FAULTS || fault in OVEN_FAULTS

function* hulls(simulation: Simulation, first: number, recipe: LaminationRecipe): Generator<Message> {
  for (const { fault, start } of inTurn(simulation, first + PREHEAT_MS, LAMINATION.period_ms)) {
    const ticket = { ...serialIds(simulation.asset, start), mould: 'SIM-F1', crew: 'SIM-CREW-A', lots: [RESIN_LOT.id, GLASS_LOT.id] }
    yield* layup({ ...simulation, start, ticket, recipe, fault: isLayupFault(fault) ? fault : 'none' })
  }
}

const bay = (asset: string, recipeIn: (bay: string) => LaminationRecipe, faults: Model['faults']): Model => ({
  asset,
  interval_s: 300,
  faults,
  yard(id) {
    const recipe = recipeIn(id)
    const ovens = recipe.cure?.oven ? [ovenAsset(recipe.cure.oven, recipe.cure.oven)] : []
    return { assets: [roomAsset(ROOMS.shop, id, id), ...ovens], lots: [RESIN_LOT, GLASS_LOT], recipes: [recipe] }
  },
  span: ({ cycles }) => cycles * LAMINATION.period_ms,
  stream: (simulation, start) =>
    merge([logged(ROOMS.shop, simulation, start, LAMINATION), hulls(simulation, start, recipeIn(simulation.asset))]),
})

export const MODELS = {
  biaxial: moulder(MACHINES.biaxial),
  'rock-and-roll': moulder(MACHINES['rock-and-roll']),
  'two-shot': moulder(MACHINES['two-shot']),
  lamination: bay('sim-bay-1', () => FISHER, { ...LAYUP_FAULTS, ...causes(SHOP_FAULTS) }),
  'hot-cure': bay('sim-bay-2', (id) => hotCured(`${id}-oven`), { ...LAYUP_FAULTS, ...OVEN_FAULTS }),
  extrusion: station('sim-extruder-1', PROCEDURES.extrusion),
  'hot-gas': station('sim-hot-gas-1', PROCEDURES['hot-gas']),
  'butt-fusion': station('sim-fusion-1', PROCEDURES['butt-fusion']),
  shop: room('sim-shop-1', ROOMS.shop, SHOP_FAULTS),
  store: room('sim-store-1', ROOMS.store, ['failed-chiller', 'flat-battery']),
  'hdpe-stock': room('sim-hdpe-1', ROOMS['hdpe-stock'], ['hot-exhaust']),
} satisfies Record<string, Model>

export type ModelName = keyof typeof MODELS
