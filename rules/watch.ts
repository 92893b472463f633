import { observe } from './band.ts'
import { joined } from './coverage.ts'
import { type Planned, planRun } from './plan.ts'
import type { Quantity } from './quantities.ts'
import type { Reading, Trace, Window } from './reading.ts'
import type { Band, Coverage, Observation, Rule, Study } from './rule.ts'
import type { Run } from './run.ts'

interface Lookout extends Window {
  rule: Rule
  asset: string
  sensor?: string
  look(reading: Reading): Observation[]
}

/** The live side of an open run: the plan that its verdict will use, applied to one reading at a time at constant cost. */
export class RunWatch {
  readonly run: Run
  readonly planned: Planned[]
  readonly bands: (Band & { rule: Rule })[]
  /** The readings that the run cannot do without. */
  readonly required: Coverage[]
  readonly #lookouts = new Map<Quantity, Lookout[]>()

  /** `history` gives a study the readings that came before this watch. */
  constructor(run: Run, history: (study: Study) => Trace[]) {
    this.run = run
    this.planned = planRun(run)
    this.bands = this.planned.flatMap(({ rule, plan }) => (plan.bands ?? []).map((band) => ({ ...band, rule })))
    this.required = joined(
      this.planned
        .flatMap(({ plan, waiver }) => (waiver ? [] : [...(plan.bands ?? []), ...(plan.required ?? [])]))
        .filter(({ max_gap_s }) => max_gap_s !== null),
    )
    // Written out field by field, so that every lookout has one shape and the engine's inline caches hold.
    for (const { rule, asset, sensor, quantity, from, to, low, high } of this.bands) {
      const limits = { low, high }
      this.#add(quantity, { rule, asset, sensor, from, to, look: (reading) => [observe(limits, reading)] })
    }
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

  /** Whether a rule still has its eye on readings from `ts` on. */
  watches(rule: string, ts: number): boolean {
    return [...this.#lookouts.values()].flat().some((lookout) => lookout.rule.id === rule && lookout.to >= ts)
  }

  /** The first instant from `ts` on at which a rule's window closes; Infinity if none will. */
  nextClose(ts: number): number {
    return Math.min(...[...this.#lookouts.values()].flat().flatMap(({ to }) => (to >= ts ? to : [])))
  }

  #add(quantity: Quantity, lookout: Lookout): void {
    this.#lookouts.set(quantity, [...(this.#lookouts.get(quantity) ?? []), lookout])
  }
}
