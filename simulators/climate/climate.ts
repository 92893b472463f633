import { round } from '../../rules/numbers.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import { lag } from '../lag.ts'
import { type Random, seeded } from '../random.ts'
import { type Message, reading, type Values } from '../stream.ts'
import type { Instrument, Room } from './rooms.ts'
import { humidityOf, type Outdoors, weather } from './weather.ts'

export const CLIMATE_FAULTS = {
  'rainy-spell': 'warm, saturated air blows in for 14 hours',
  'failed-heater': 'the heater is out for 14 hours',
  'failed-chiller': 'the chiller is out for 14 hours',
  'flat-battery': 'the first instrument is silent for 14 hours',
  'hot-exhaust': "a heater's exhaust plays on the stock for 14 hours",
}
export type ClimateFault = keyof typeof CLIMATE_FAULTS

export interface Spell {
  fault: ClimateFault
  from: number
}

export interface Climate {
  asset: string
  room: Room
  seed: string
  start: number
  /** Left out, the room is logged without end. */
  end?: number
  /** Seconds from a reading at this time to the next. */
  interval_s(ts: number): number
  /** Any instant at which the day is at its warmest. */
  warmest: number
  /** The latest spell to have begun by this time, if any. */
  spellAt(ts: number): Spell | undefined
}

interface Indoors extends Outdoors {
  surface_c: number
}

const SPELL_MS = 14 * HOUR_MS
const AIR_CHANGE_H = 2
const SURFACE_LAG_H = 1
const PLANT_LAG_H = 0.5
/** A proportional thermostat gives way by this share of the load. */
const DROOP = 0.1
const THERMOSTAT_PERIOD_MS = 25 * MINUTE_MS
const THERMOSTAT_RIPPLE_C = 0.2
/** A chiller's coil is this much colder than its room, and dries the air to match. */
const COIL_C = 7
const STRATIFICATION_C_M = 0.25
const EXHAUST_C = 85

/** What a room's instruments publish. */
export function* climate({
  asset,
  room,
  seed,
  start,
  end = Number.POSITIVE_INFINITY,
  interval_s,
  warmest,
  spellAt,
}: Climate): Generator<Message> {
  const random = seeded(seed, asset)
  const outdoors = weather(seed, warmest)
  const influences = (ts: number, fault?: ClimateFault): Influences => ({
    outdoors: outdoors(ts, fault === 'rainy-spell'),
    fault,
    since_ms: ts - warmest,
  })
  // An endless first step brings the room to rest.
  let indoors = after(Number.POSITIVE_INFINITY, { air_c: 0, dew_point_c: 0, surface_c: 0 }, room, influences(start))
  let step_h = 0
  for (let ts = start; ts <= end; ts += interval_s(ts) * SECOND_MS) {
    const spell = spellAt(ts)
    const fault = spell && ts >= spell.from && ts < spell.from + SPELL_MS ? spell.fault : undefined
    indoors = after(step_h, indoors, room, influences(ts, fault))
    step_h = interval_s(ts) / 3600
    for (const instrument of room.instruments.slice(fault === 'flat-battery' ? 1 : 0)) {
      yield reading(asset, ts, instrument.id, measure(instrument, indoors, random))
    }
  }
}

interface Influences {
  outdoors: Outdoors
  fault: ClimateFault | undefined
  /** Since the warmest time of some day. */
  since_ms: number
}

function after(step_h: number, before: Indoors, room: Room, { outdoors, fault, since_ms }: Influences): Indoors {
  const wave = (period_ms: number): number => Math.cos((2 * Math.PI * since_ms) / period_ms)
  const plant = room.plant && fault !== `failed-${room.plant.kind}` ? room.plant : undefined
  const free_c = outdoors.air_c + room.gain_c
  const air_c = plant
    ? lag(
        before.air_c,
        plant.set_c + DROOP * (free_c - plant.set_c) + THERMOSTAT_RIPPLE_C * wave(THERMOSTAT_PERIOD_MS),
        step_h,
        PLANT_LAG_H,
      )
    : lag(before.air_c, free_c, step_h, room.lag_h)
  const dried_c = Math.min(outdoors.dew_point_c, plant?.kind === 'chiller' ? plant.set_c - COIL_C : air_c)
  const radiated_c = (room.sun_c ?? 0) * Math.max(0, wave(DAY_MS)) + (fault === 'hot-exhaust' ? EXHAUST_C : 0)
  return {
    air_c,
    dew_point_c: lag(before.dew_point_c, dried_c, step_h, AIR_CHANGE_H),
    surface_c: lag(before.surface_c, air_c + radiated_c, step_h, SURFACE_LAG_H),
  }
}

/** The same moisture reads as a lower humidity in the warmer air under the roof. */
function measure({ height_m = 0, quantities }: Instrument, indoors: Indoors, random: Random): Values {
  const air_c = indoors.air_c + STRATIFICATION_C_M * height_m
  const values = {
    air_temp_c: round(air_c + random.jitter(0.08), 2),
    rh_pct: round(Math.min(100, humidityOf({ ...indoors, air_c }) + random.jitter(0.4)), 1),
    surface_temp_c: round(indoors.surface_c + random.jitter(0.08), 2),
  }
  return Object.fromEntries(quantities.map((quantity) => [quantity, values[quantity]]))
}
