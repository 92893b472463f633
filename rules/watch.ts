import { observe } from './band.ts'
import { joined } from './coverage.ts'
import { isAbove } from './numbers.ts'
import { type Planned, planRun } from './plan.ts'
import type { Quantity } from './quantities.ts'
import type { Reading, Trace, Window } from './reading.ts'
import { isSlow } from './rests.ts'
import type { Band, Coverage, Cue, Observation, Rule, Study } from './rule.ts'
import type { Run } from './run.ts'
import { SECOND_MS } from './time.ts'
import { isAbout, readingsOf } from './trace.ts'

interface Lookout extends Window {
  rule: Rule
  asset: string
  sensor?: string
  look(reading: Reading): Observation[]
}

type History = (wanted: Pick<Study, 'asset' | 'quantities' | 'from' | 'to'>) => Trace[]
type Look = Lookout['look']

/** Says nothing of a slow drive until it has been slow for longer than a rest. */
function allowingRests(band: Band, rest_ms: number, past: Reading[], look: Look): Look {
  const drives = new Map<string, { newest: number; slow_since: number | undefined }>()
  function isResting({ sensor, ts, value }: Reading): boolean {
    const slow = isSlow(band, ts, value)
    const { newest = ts, slow_since } = drives.get(sensor) ?? {}
    // Whether a reading that came out of order was part of a rest, only the whole trace can say.
    if (ts < newest) return slow
    drives.set(sensor, { newest: ts, slow_since: slow ? (slow_since ?? ts) : undefined })
    return slow && ts - (slow_since ?? ts) <= rest_ms
  }
  for (const reading of past) isResting(reading)
  return (reading) => (isResting(reading) ? [] : look(reading))
}

/** The live side of an open run: the plan that its verdict will use, applied to one reading at a time at constant cost. */
export class RunWatch {
  readonly run: Run
  readonly planned: Planned[]
  readonly bands: (Band & { rule: Rule })[]
  /** The readings that the run cannot do without. */
  readonly required: Coverage[]
  /** The readings on which its limits still depend. */
  readonly cues: Cue[]
  readonly #lookouts = new Map<Quantity, Lookout[]>()

  /** `history` gives a study the readings that came before this watch. */
  constructor(run: Run, history: History) {
    this.run = run
    this.planned = planRun(run)
    this.bands = this.planned.flatMap(({ rule, plan }) => (plan.bands ?? []).map((band) => ({ ...band, rule })))
    this.required = joined(
      this.planned
        .flatMap(({ plan, waiver }) => (waiver ? [] : [...(plan.bands ?? []), ...(plan.required ?? [])]))
        .filter(({ max_gap_s }) => max_gap_s !== null),
    )
    this.cues = this.planned.flatMap(({ plan }) => plan.cues ?? [])
    for (const band of this.bands) this.#watchBand(band, history)
    for (const { rule, plan } of this.planned) {
      for (const study of plan.studies ?? []) {
        const look = study.watch?.(history(study))
        if (look)
          for (const quantity of study.quantities)
            this.#add(quantity, { rule, asset: study.asset, sensor: undefined, from: study.from, to: study.to, look })
      }
    }
  }

  observe(reading: Reading, report: (rule: Rule, observation: Observation) => void): void {
    for (const lookout of this.#lookouts.get(reading.quantity) ?? []) {
      if (reading.ts < lookout.from || reading.ts > lookout.to || reading.asset !== lookout.asset) continue
      if (lookout.sensor !== undefined && lookout.sensor !== reading.sensor) continue
      for (const observation of lookout.look(reading)) report(lookout.rule, observation)
    }
  }

  /** Whether the run's limits change with this reading, so that it needs a new watch. */
  isCuedBy(reading: Reading): boolean {
    const { ts, value } = reading
    return this.cues.some((cue) => isAbout(cue, reading) && cue.from <= ts && ts <= cue.to && !isAbove(value, cue.at_most ?? value))
  }

  /** Whether a rule still has its eye on readings from `ts` on. */
  watches(rule: string, ts: number): boolean {
    return [...this.#lookouts.values()].flat().some((lookout) => lookout.rule.id === rule && lookout.to >= ts)
  }

  /** The first instant from `ts` on at which a rule's window closes; Infinity if none will. */
  nextClose(ts: number): number {
    return Math.min(...[...this.#lookouts.values()].flat().flatMap(({ to }) => (to >= ts ? to : [])))
  }

  // Lookouts are written out field by field, so that all have one shape and the engine's inline caches hold.
  #watchBand(band: Band & { rule: Rule }, history: History): void {
    const { rule, asset, sensor, quantity, from, to, low, high, unsigned, rest_s, backup, max_gap_s } = band
    const limits = { low, high }
    const past = (lead_s: number): Reading[] => {
      const window = { from: from - lead_s * SECOND_MS, to }
      return readingsOf(band, history({ asset, quantities: [quantity], ...window }), window)
    }
    const plain: Look = unsigned
      ? (reading) => [observe(limits, reading.value < 0 ? { ...reading, value: -reading.value } : reading)]
      : (reading) => [observe(limits, reading)]
    const look = rest_s === undefined ? plain : allowingRests(band, rest_s * SECOND_MS, past(2 * rest_s), plain)
    if (backup === undefined) {
      this.#add(quantity, { rule, asset, sensor, from, to, look })
      return
    }
    const gap_s = max_gap_s ?? 0
    let heard_at = past(gap_s).at(-1)?.ts ?? from
    const own: Look = (reading) => {
      heard_at = Math.max(heard_at, reading.ts)
      return look(reading)
    }
    // Off duty the backup breaks no limit, which also lets an alarm clear that it raised while it stood in.
    const spare: Look = (reading) =>
      reading.ts - heard_at > gap_s * SECOND_MS ? look(reading) : [{ ...observe({}, reading), deadband: 0 }]
    this.#add(quantity, { rule, asset, sensor, from, to, look: own })
    this.#add(quantity, { rule, asset, sensor: backup, from, to, look: spare })
  }

  #add(quantity: Quantity, lookout: Lookout): void {
    this.#lookouts.set(quantity, [...(this.#lookouts.get(quantity) ?? []), lookout])
  }
}
