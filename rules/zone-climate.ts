import { gapOf, type Room } from './catalogue/lamination/climate.ts'
import { agilityOf } from './glitches.ts'
import { isBelow } from './numbers.ts'
import type { Reading, Trace } from './reading.ts'
import { SECOND_MS } from './time.ts'

/** A stretch of air readings with no gap in it. */
export interface Stretch {
  from: number
  to: number
}

/** All that a zone's status needs of its past, kept at constant cost for each reading. */
export class ZoneClimate {
  /** The newest reading below the limit. */
  cold: Reading | undefined
  readonly #room: Room
  readonly #min_c: number
  readonly #latest = new Map<string, Reading>()
  /** By sensor; under `undefined`, all sensors together. */
  readonly #stretches = new Map<string | undefined, Stretch>()

  constructor(room: Room, min_c: number, history: Trace[]) {
    this.#room = room
    this.#min_c = min_c
    const airs = history.filter(({ quantity }) => quantity === 'air_temp_c')
    for (const { ts, values, asset, sensor, quantity } of history) {
      // Of the other quantities only the newest reading matters.
      for (let i = quantity === 'air_temp_c' ? 0 : Math.max(0, ts.length - 1); i < ts.length; i++)
        this.#take({ asset, sensor, quantity, ts: ts[i] as number, value: values[i] as number })
    }
    this.#stretches.delete(undefined)
    for (const ts of Float64Array.from(airs.flatMap((air) => Array.from(air.ts))).sort()) this.#extend(undefined, ts)
  }

  /** Takes a new reading. Returns false if it may have filled a gap or may be a glitch, which only the stored history can settle. */
  add(reading: Reading): boolean {
    const [before, agility] = [this.#latest.get(`${reading.quantity} ${reading.sensor}`), agilityOf(reading.quantity)]
    return !(before && agility && Math.abs(reading.value - before.value) > agility.at_once) && this.#take(reading)
  }

  #take(reading: Reading): boolean {
    const { sensor, quantity, ts, value } = reading
    const key = `${quantity} ${sensor}`
    if (ts >= (this.#latest.get(key)?.ts ?? ts)) this.#latest.set(key, reading)
    if (quantity !== 'air_temp_c') return true
    if (isBelow(value, this.#min_c) && ts >= (this.cold?.ts ?? ts)) this.cold = reading
    const [own, together] = [this.#extend(sensor, ts), this.#extend(undefined, ts)]
    return own && together
  }

  latest(): Reading[] {
    return [...this.#latest.values()]
  }

  /** The newest stretch of one sensor, or of all together. */
  stretch(sensor: string | undefined): Stretch | undefined {
    return this.#stretches.get(sensor)
  }

  #extend(sensor: string | undefined, ts: number): boolean {
    const stretch = this.#stretches.get(sensor)
    if (!stretch || ts - stretch.to > gapOf(this.#room, sensor) * SECOND_MS) this.#stretches.set(sensor, { from: ts, to: ts })
    else if (ts > stretch.to) stretch.to = ts
    else if (ts < stretch.from) return false
    return true
  }
}
