import type { Alarm } from '../../rules/alarm.ts'
import type { Core } from '../core.ts'
import type { Target, Trouble } from '../monitor/alarms.ts'
import { SYSTEM } from '../store/ledger.ts'

/** One reason for a warning. */
export interface Notice extends Pick<Trouble, 'rule' | 'asset' | 'runs' | 'message' | 'value' | 'limit' | 'unit'> {
  cause: string
  sensor?: string
  /** When the limit is expected to be broken, and when to stop saying so if nothing more is heard. */
  expected_at: number
  lapses_at: number
  /** Each new wording is a ledger entry, so it may come no sooner than this after the last. */
  reword_ms: number
}

interface Posted {
  target: Target
  notices: Map<string, Notice>
  worded_at: number
  /** A warning from before a restart stands until then, while its trend is learnt again. */
  inherited_until: number
}

const keyOf = (rule: string, asset: string): string => `${rule} ${asset}`

/**
 * Shows notices as alarms, one for each rule and asset. They name their run in `runs` only:
 * an alarm that belongs to a run is cleared by any review that finds no failure behind it.
 */
export class Board {
  readonly #core: Core
  readonly #posted = new Map<string, Posted>()

  constructor(core: Core) {
    this.#core = core
  }

  inherit({ rule, asset }: Alarm, inherited_until: number): void {
    this.#posted.set(keyOf(rule, asset), { target: { rule, asset, run: null }, notices: new Map(), worded_at: 0, inherited_until })
  }

  post(notice: Notice, now: number): void {
    const { rule, asset, runs, cause, sensor, message, value, limit, unit } = notice
    const { alarms } = this.#core
    const target = { rule: rule.id, asset, run: null }
    const posted = this.#posted.get(keyOf(rule.id, asset)) ?? { target, notices: new Map(), worded_at: now, inherited_until: 0 }
    this.#posted.set(keyOf(rule.id, asset), posted)
    posted.notices.set(cause, notice)
    if (!alarms.causesOf(target))
      alarms.raise({
        rule,
        asset,
        run: null,
        runs,
        causes: ['forecast'],
        sensors: sensor ? [sensor] : [],
        at: now,
        message,
        value,
        limit,
        unit,
      })
    else if (now - posted.worded_at >= notice.reword_ms) {
      const notices: Notice[] = [...posted.notices.values()]
      const soonest = notices.reduce((a, b) => (b.expected_at < a.expected_at ? b : a))
      posted.worded_at = now
      alarms.reword(target, { message: soonest.message, sensors: notices.flatMap((other) => other.sensor ?? []) })
    }
  }

  /** With no cause, every notice of the rule on that asset goes. */
  withdraw(rule: string, asset: string, now: number, cause?: string): void {
    const posted = this.#posted.get(keyOf(rule, asset))
    if (!posted) return
    if (cause !== undefined) posted.notices.delete(cause)
    if (cause === undefined || posted.notices.size === 0) this.#takeDown(posted, now)
  }

  sweep(now: number): void {
    for (const posted of this.#posted.values()) {
      for (const [cause, { lapses_at }] of posted.notices) if (now > lapses_at) posted.notices.delete(cause)
      if (posted.notices.size === 0 && now >= posted.inherited_until) this.#takeDown(posted, now)
    }
  }

  #takeDown({ target }: Posted, now: number): void {
    const { alarms, db } = this.#core
    const alarm = alarms.activeOn(target.asset).find(({ rule }) => rule === target.rule)
    if (alarm)
      db.transaction(() => {
        alarms.clear(target, now)
        alarms.ack(alarm.id, SYSTEM)
      })
    this.#posted.delete(keyOf(target.rule, target.asset))
  }
}
