import { CLEAR_DELAY_MS, hasRecovered, type Recovery, recover } from '../../rules/clearing.ts'
import type { Observation } from '../../rules/rule.ts'
import type { Alarms, Target, Trouble } from './alarms.ts'

export const causeOf = ({ sensor, quantity }: { sensor?: string | null; quantity: string }): string => `${quantity} ${sensor ?? ''}`

/** What a reading says about a limit, where a broken probe may have no value and no limit to give. */
export type Sign = Omit<Observation, 'value' | 'limit'> & Pick<Trouble, 'value' | 'limit'>
export type Subject = Pick<Trouble, 'rule' | 'asset' | 'run' | 'runs' | 'late' | 'source' | 'quiet' | 'resumes'>

export function troubleOf(subject: Subject, sign: Sign): Trouble {
  const { ts, sensor, value, limit, unit, breach = '' } = sign
  return { ...subject, causes: [causeOf(sign)], at: ts, sensors: [sensor], value, limit, unit, message: breach }
}

/** Raises an alarm on the first bad reading, and clears it only after a spell of good ones. */
export class Latches {
  readonly #alarms: Alarms
  /** Held by the alarm's own list of causes, so that it goes when the alarm does. */
  readonly #recoveries = new WeakMap<readonly string[], Map<string, Recovery>>()

  constructor(alarms: Alarms) {
    this.#alarms = alarms
  }

  /** `gap_ms` is the longest that the sensor may be quiet. */
  follow(subject: Subject, sign: Sign, gap_ms: number): void {
    const target = { rule: subject.rule.id, asset: subject.asset, run: subject.run }
    const before = this.#alarms.causesOf(target)
    if (!before && !sign.breach) return
    const cause = causeOf(sign)
    if (!before?.includes(cause) && !sign.breach) return
    const recoveries = (before && this.#recoveries.get(before)) ?? new Map<string, Recovery>()
    const recovery = recover(before?.includes(cause) ? recoveries.get(cause) : undefined, sign, gap_ms)
    recoveries.set(cause, recovery)
    if (sign.breach) this.#alarms.raise(troubleOf(subject, sign))
    else if (hasRecovered(recovery, sign.ts, CLEAR_DELAY_MS[subject.run === null ? 'standing' : 'run']))
      this.#alarms.clear(target, sign.ts, (other) => other === cause)
    this.#keep(target, recoveries)
  }

  #keep(target: Target, recoveries: Map<string, Recovery>): void {
    const causes = this.#alarms.causesOf(target)
    if (causes) this.#recoveries.set(causes, recoveries)
  }
}
