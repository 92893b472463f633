import type { Quantity } from './quantities.ts'
import type { Trace } from './reading.ts'
import { MINUTE_MS } from './time.ts'

/** How far a quantity can move between two readings and come back. All are yard figures, and err on the side of believing the probe. */
export interface Agility {
  /** However close together the readings are. */
  at_once: number
  per_minute: number
  /** However far apart they are. */
  at_most?: number
}

const AGILITY: Partial<Record<Quantity, Agility>> = {
  // A thin steel mould gains or loses about half a degree a second, and a flame or a jet of water can shift its skin by 10 K or more.
  mould_temp_c: { at_once: 20, per_minute: 30 },
  internal_air_temp_c: { at_once: 25, per_minute: 40 },
  // An opened door empties an oven of its heat.
  oven_temp_c: { at_once: 100, per_minute: 120, at_most: 200 },
  // A winter draught from a door is real. No weather takes a shop 45 K away and back.
  air_temp_c: { at_once: 18, per_minute: 0.3, at_most: 45 },
  surface_temp_c: { at_once: 30, per_minute: 5 },
  // A puff of steam is real too.
  rh_pct: { at_once: 55, per_minute: 1 },
}

export const agilityOf = (quantity: Quantity): Agility | undefined => AGILITY[quantity]

export interface Sample {
  ts: number
  value: number
}

const apart = (a: Sample, b: Sample): number => Math.abs(a.value - b.value)

export const isJump = ({ at_once, per_minute, at_most = Number.POSITIVE_INFINITY }: Agility, a: Sample, b: Sample): boolean =>
  apart(a, b) > Math.min(at_most, at_once + (per_minute * Math.abs(a.ts - b.ts)) / MINUTE_MS)

/** Whether a reading stands far off both its neighbours, further than they are from each other, by a jump that cannot have happened. */
export const isLone = (agility: Agility, before: Sample, reading: Sample, after: Sample): boolean =>
  Math.min(apart(reading, before), apart(reading, after)) > Math.max(agility.at_once, apart(before, after)) &&
  (isJump(agility, before, reading) || isJump(agility, reading, after))

/**
 * The indices of a trace's lone, impossible readings. Each is held against the last one that was believed.
 * At either end of the trace there is one neighbour, which must itself be borne out by the next.
 * Two values for one instant are not lone, so both are judged.
 */
export function glitchesIn({ quantity, ts, values }: Pick<Trace, 'quantity' | 'ts' | 'values'>): number[] {
  const agility = AGILITY[quantity]
  const found: number[] = []
  if (!agility || ts.length < 3) return found
  const at = (index: number): Sample => ({ ts: ts[index] as number, value: values[index] as number })
  const isStrayEnd = (end: number, near: number, far: number): boolean =>
    far >= 0 && isJump(agility, at(end), at(near)) && apart(at(near), at(far)) < apart(at(end), at(near)) / 2
  let believed = -1
  let believedBefore = -1
  for (let i = 0; i < ts.length; i++) {
    const isFar = Math.abs((values[i] as number) - (values[believed < 0 ? i + 1 : believed] as number)) > agility.at_once
    const isGlitch =
      isFar &&
      ts[i] !== ts[i - 1] &&
      ts[i] !== ts[i + 1] &&
      (believed < 0
        ? isStrayEnd(i, i + 1, i + 2)
        : i === ts.length - 1
          ? isStrayEnd(i, believed, believedBefore)
          : isLone(agility, at(believed), at(i), at(i + 1)))
    if (isGlitch) found.push(i)
    else {
      believedBefore = believed
      believed = i
    }
  }
  return found
}
