import { marginOf } from '../../band.ts'
import { checkCoverage } from '../../coverage.ts'
import { isBelow, round } from '../../numbers.ts'
import type { Trace, Window } from '../../reading.ts'
import type { Band, Coverage } from '../../rule.ts'
import { HOUR_MS } from '../../time.ts'
import { eachReading } from '../../trace.ts'

/** From each reading outside the band to the sensor's next one inside it. */
function spellsOutside(band: Band, trace: Trace, end: number): Window[] {
  const spells: Window[] = []
  let spell: Window | undefined
  eachReading(trace, band, (ts, value) => {
    if (isBelow(marginOf(band, ts, value), 0)) {
      if (spell) return
      spell = { from: ts, to: end }
      spells.push(spell)
    } else if (spell && ts > spell.from) {
      spell.to = ts
      spell = undefined
    }
  })
  return spells
}

/** The hours of the band's window, so far, in which every sensor kept it and none that is required had a gap. */
export function hoursAtTemperature(band: Band, required: Coverage[], traces: Trace[], closed: boolean): number {
  const end = closed ? band.to : Math.max(band.from, ...traces.map(({ ts }) => ts[ts.length - 1] as number))
  const gaps = required.flatMap((coverage) => checkCoverage({ ...coverage, to: end }, traces, true)).flatMap((check) => check.gaps ?? [])
  const lost = [
    ...gaps.map(({ from, to }) => ({ from: Date.parse(from), to: Date.parse(to) })),
    ...traces.flatMap((trace) => spellsOutside(band, trace, end)),
  ]
  let [kept_ms, reached] = [0, band.from]
  for (const { from, to } of lost.sort((a, b) => a.from - b.from)) {
    kept_ms += Math.max(0, from - reached)
    reached = Math.max(reached, to)
  }
  return round((kept_ms + end - reached) / HOUR_MS, 2)
}
