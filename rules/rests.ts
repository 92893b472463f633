import { valueAt } from './curve.ts'
import { isBelow } from './numbers.ts'
import type { Trace, Window } from './reading.ts'
import type { Band } from './rule.ts'
import { SECOND_MS } from './time.ts'
import { eachReading, isAbout, keeping } from './trace.ts'

/** A spell in which a drive was below its speed: from its first slow reading to its last, and until it was next seen at speed. */
export interface SlowSpell extends Window {
  resumed_at: number
  /** Short enough for its band to allow. */
  is_rest: boolean
}

export const isSlow = ({ low }: Pick<Band, 'low'>, ts: number, value: number): boolean =>
  low !== undefined && isBelow(Math.abs(value), valueAt(low, ts))

/** The trace as its bands judge it: without its sign, if they say so. */
export function asJudged(bands: Band[], trace: Trace): Trace {
  return bands.some((band) => band.unsigned && isAbout(band, trace))
    ? { ...trace, values: Float64Array.from(trace.values, Math.abs) }
    : trace
}

/** A spell carries on through a change of phase. */
export function slowSpells(bands: Band[], trace: Trace): SlowSpell[] {
  const spells: SlowSpell[] = []
  let spell: SlowSpell | undefined
  let scannedTo = Number.NEGATIVE_INFINITY
  for (const band of bands.filter((one) => isAbout(one, trace)).sort((a, b) => a.from - b.from)) {
    if (band.from !== scannedTo + 1) spell = undefined
    scannedTo = band.to
    eachReading(trace, band, (ts, value) => {
      if (spell) spell.resumed_at = ts
      if (!isSlow(band, ts, value)) {
        spell = undefined
        return
      }
      if (!spell) {
        spell = { from: ts, to: ts, resumed_at: ts, is_rest: false }
        spells.push(spell)
      }
      spell.to = ts
      spell.is_rest = band.rest_s !== undefined && ts - spell.from <= band.rest_s * SECOND_MS
    })
  }
  return spells
}

export function withoutRests(bands: Band[], trace: Trace): Trace {
  if (!bands.some((band) => band.rest_s !== undefined && isAbout(band, trace))) return trace
  const rests = slowSpells(bands, trace).filter(({ is_rest }) => is_rest)
  let next = 0
  return keeping(trace, (ts) => {
    while ((rests[next]?.to ?? ts) < ts) next++
    return ts < (rests[next]?.from ?? Number.POSITIVE_INFINITY)
  })
}
