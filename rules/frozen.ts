import type { Quantity } from './quantities.ts'
import type { Reading } from './reading.ts'
import { HOUR_MS, MINUTE_MS } from './time.ts'

interface Patience {
  /** How long one value must last. */
  after_ms: number
  /** A move of this size by another probe of the same quantity is one swing. */
  swing: number
}

const PROCESS: Patience = { after_ms: 2 * MINUTE_MS, swing: 5 }

/** Set points, speeds and weights may rightly hold one value, so they are not listed. */
export const PATIENCE: Partial<Record<Quantity, Patience>> = {
  mould_temp_c: PROCESS,
  internal_air_temp_c: PROCESS,
  air_temp_c: { after_ms: 6 * HOUR_MS, swing: 1.5 },
  surface_temp_c: { after_ms: 6 * HOUR_MS, swing: 1.5 },
  rh_pct: { after_ms: 6 * HOUR_MS, swing: 4 },
}
const LEAST_REPEATS = 8
const LEAST_SWINGS = 3
const CURVE_MOVE_C = 15

/** How long one series has held its value, and what went on around it meanwhile. */
export interface Stillness {
  value: number
  since: number
  repeats: number
  /** The asset's count of swings when the value last changed. */
  swings: number
  /** Where the series stood at its own last swing. */
  anchor: number
  /** The limit on its approved curve when it was first seen outside it at this value, and now. */
  curve?: { first: number; last: number }
}

/** Tells a frozen probe from a steady process: it repeats one value exactly while its neighbours, or its approved curve, move. One for each asset. */
export class FrozenWatch {
  readonly #swings = new Map<Quantity, number>()

  /** Takes a series' newest reading, and gives its stillness from now on. */
  follow(still: Stillness | undefined, { quantity, ts, value }: Reading): Stillness | undefined {
    const patience = PATIENCE[quantity]
    if (!patience) return undefined
    let swings = this.#swings.get(quantity) ?? 0
    if (!still) return { value, since: ts, repeats: 0, swings, anchor: value, curve: undefined }
    if (value === still.value) {
      still.repeats++
      return still
    }
    if (Math.abs(value - still.anchor) >= patience.swing) {
      this.#swings.set(quantity, ++swings)
      still.anchor = value
    }
    // Changed in place: a new object for each reading would live long enough to burden the collector.
    still.value = value
    still.since = ts
    still.repeats = 0
    still.swings = swings
    still.curve = undefined
    return still
  }

  isFrozen({ since, repeats, swings, curve }: Stillness, { quantity, ts }: Reading): boolean {
    if (repeats < LEAST_REPEATS || ts - since < (PATIENCE[quantity]?.after_ms ?? Number.POSITIVE_INFINITY)) return false
    return (
      (this.#swings.get(quantity) ?? 0) - swings >= LEAST_SWINGS ||
      (curve !== undefined && Math.abs(curve.last - curve.first) >= CURVE_MOVE_C)
    )
  }
}
