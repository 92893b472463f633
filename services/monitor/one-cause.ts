// One cause gives one alarm: a rule that breaks because another did is told on that one's alarm.

import type { Alarm } from '../../rules/alarm.ts'
import type { LikelyCause } from '../../rules/hints/cause.ts'
import type { Rule } from '../../rules/rule.ts'
import type { Run } from '../../rules/run.ts'
import { MINUTE_MS } from '../../rules/time.ts'
import type { Alarms, Target } from './alarms.ts'

export const targetOf = (run: Run, rule: Pick<Rule, 'id'>): Target => ({ rule: rule.id, asset: run.asset.id, run: run.id })

/** An alarm for missing paperwork has a lower priority than its rule, and is no breach. */
const isBreach = (alarm: Alarm | undefined, rule: Rule): boolean => alarm?.priority === rule.priority

/** The rule whose active alarm already has this cause: the rule itself, or one that it follows. */
export function holderOf(alarms: Alarms, run: Run, rule: Rule, cause: string): Rule | undefined {
  const holds = (one: Rule): boolean => alarms.causesOf(targetOf(run, one))?.includes(cause) ?? false
  return holds(rule) ? rule : rule.follows?.find(holds)
}

/** A mould is still uneven this long after its drive or its timing was put right. */
const AFTERMATH_MS = 5 * MINUTE_MS

/** The rule whose alarm is to tell of a new breach. One that has just cleared sounds again, if nobody has answered it. */
export function hostFor(alarms: Alarms, run: Run, rule: Rule, at: number): Rule {
  const isSounding = (one: Rule): boolean => isBreach(alarms.table.active(targetOf(run, one))?.alarm, one)
  function isLingering(one: Rule): boolean {
    const [newest] = alarms.recent(targetOf(run, one))
    return isBreach(newest, one) && newest?.state === 'cleared_unacked' && at - Date.parse(newest.cleared_at ?? '') <= AFTERMATH_MS
  }
  return (!isSounding(rule) && (rule.follows?.find(isSounding) ?? rule.follows?.find(isLingering))) || rule
}

/** Whether a failure follows from the run's likely cause, and that one has been announced. */
export function isToldAlready(alarms: Alarms, run: Run, rule: Rule, cause: LikelyCause | undefined): boolean {
  const first = rule.follows?.find(({ id }) => id === cause?.rule)
  return first !== undefined && alarms.recent(targetOf(run, first)).some((alarm) => isBreach(alarm, first))
}

/** Puts the guess on the alarm that it explains. */
export function explainAlarm(alarms: Alarms, run: Run, cause: LikelyCause | undefined): void {
  const [alarm] = cause ? alarms.recent(targetOf(run, { id: cause.rule })).slice(-1) : []
  if (cause && alarm && alarm.state !== 'cleared') alarms.explain(alarm.id, cause.message)
}
