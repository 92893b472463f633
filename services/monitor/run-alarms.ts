import { hasOwnWatcher } from '../../rules/alarm.ts'
import { breachOf, observe } from '../../rules/band.ts'
import type { Excursion, Finding, Judgement } from '../../rules/finding.ts'
import { likelyCause } from '../../rules/hints/likely-cause.ts'
import { round } from '../../rules/numbers.ts'
import { planRun } from '../../rules/plan.ts'
import { QUANTITIES } from '../../rules/quantities.ts'
import { LATE_AFTER_MS, type Trace } from '../../rules/reading.ts'
import type { Rule } from '../../rules/rule.ts'
import type { Run } from '../../rules/run.ts'
import { eachReading } from '../../rules/trace.ts'
import type { RunWatch } from '../../rules/watch.ts'
import type { Alarms, Trouble } from './alarms.ts'
import { limitsCovering, type StandingLimit, standingLimitsOf } from './asset-watch.ts'
import { causeOf } from './latches.ts'
import { explainAlarm, isToldAlready, targetOf } from './one-cause.ts'

export interface OpenRun {
  watch: RunWatch
  /** The assets that it takes evidence from. */
  assets: string[]
  /** By our clock: when we began to expect its sensors. */
  opened_at: number
  /** How far steps have put our clock ahead of the one that timed its events. The times below are by that one. */
  skew_ms: number
  /** When its events or registers last changed. */
  changed_at: number
  /** Whether its stored verdict already says that it has failed. */
  failed: boolean
  /** When to review it again, for failures that were held back. */
  review_at?: number
  /** When the next of its rules' windows closes. */
  closes_at: number
}

/** The causes of a run's alarm that are not sensors. */
const BROKEN = 'broken'
const MISSING = 'missing'

/** Messages sent together may arrive apart. The clock waits this long after a change before it draws conclusions. */
const SETTLE_MS = { overdue: 1000, missing: 5000, history: 60_000 }

/** A phase may rightly end this long before it is overdue. */
const PHASE_END_MS = 120_000

/** Alarms for what no reading announces: a phase that overruns, and paperwork that is missing while it can still be made good. */
export function checkClock({ watch, changed_at }: OpenRun, alarms: Alarms, now: number): { overdue: boolean } {
  const { run } = watch
  let overdue = false
  for (const { rule, plan, waiver } of watch.planned) {
    const about = { rule, asset: run.asset.id, run: run.id }
    for (const check of plan.checks ?? []) {
      if (check.overdue && now > check.overdue.at) {
        const { at, message } = check.overdue
        const late = changed_at - at > LATE_AFTER_MS
        if (now - changed_at < SETTLE_MS[late ? 'history' : 'overdue']) continue
        const value = check.limit === undefined || check.unit !== 's' ? null : round(check.limit + (now - at) / 1000, 1)
        alarms.raise({ ...about, causes: [BROKEN], at, message, value, limit: check.limit, unit: check.unit, late })
        overdue ||= check.overdue.status === undefined
      } else if (check.status === 'unknown' && !waiver && run.start && now - changed_at >= SETTLE_MS.missing && isFirstToSay(watch, rule)) {
        alarms.raise({ ...about, causes: [MISSING], at: now, message: check.message, priority: 'low' })
      }
    }
  }
  return { overdue }
}

/** An unknown recipe or lot leaves many rules unknown. One alarm, from the rule that names the cause, is enough. */
function isFirstToSay({ planned }: RunWatch, rule: Rule): boolean {
  const lacks = (id: string): boolean =>
    planned.some((other) => other.rule.id === id && !other.waiver && other.plan.checks?.some(({ status }) => status === 'unknown'))
  const root = rule.id.startsWith('lot.') ? ['lot.certificate'] : rule.id === 'run.sequence' ? [] : ['recipe.approved', 'run.sequence']
  return root.includes(rule.id) || !root.some(lacks)
}

interface Review {
  run: Run
  /** Undefined once the run has closed. */
  open: OpenRun | undefined
  traces: Trace[]
  alarms: Alarms
  now: number
}

/** Brings a run's alarms into line with its findings, so that no failure goes unannounced however its evidence arrived. */
export function reconcile(review: Review, { findings, verdict }: Judgement): void {
  const { run, open, alarms, now } = review
  const likely = likelyCause(run, review.traces, findings)
  const watch = open?.watch
  const planned = watch?.planned ?? planRun(run)
  // Causes come first, so that what follows from them finds their alarm.
  for (const { rule } of planned.toSorted((a, b) => (a.rule.follows?.length ?? 0) - (b.rule.follows?.length ?? 0))) {
    const finding = findings.find((candidate) => candidate.rule === rule.id)
    if (finding?.status !== 'fail' || isToldAlready(alarms, run, rule, likely)) continue
    if (open && mayBeNextPhase(open, finding, now)) open.review_at = open.changed_at + SETTLE_MS.history
    else if (finding.excursions.length > 0) announceExcursions(review, rule, finding.excursions)
    else if (verdict !== 'aborted') announceFailure(review, rule, finding)
  }
  for (const alarm of alarms.activeOn(run.asset.id).filter((active) => active.run === run.id)) {
    if (hasOwnWatcher(alarm)) continue
    const finding = findings.find(({ rule }) => rule === alarm.rule)
    const followers = planned.filter(({ rule }) => rule.follows?.some(({ id }) => id === alarm.rule)).map(({ rule }) => rule.id)
    const isHosted = (cause: string): boolean =>
      findings.some(
        ({ rule, excursions }) => followers.includes(rule) && excursions.some((one) => causeOf(one) === cause) && watch?.watches(rule, now),
      )
    alarms.clear(alarm, run.ended_at ?? now, (cause) => !watch || !finding || !(stillHolds(watch, finding, cause, now) || isHosted(cause)))
  }
  explainAlarm(alarms, run, likely)
}

/** In a backlog, readings may run ahead of the event that ends their phase. What fails only near or past the phase's end waits for it. */
function mayBeNextPhase({ watch, changed_at }: OpenRun, { rule, excursions }: Finding, now: number): boolean {
  const began = excursions[0] && Date.parse(excursions[0].from)
  const deadlines = watch.planned
    .filter((planned) => began !== undefined || planned.rule.id === rule)
    .flatMap(({ plan }) => plan.checks ?? [])
    .flatMap(({ overdue }) => overdue?.at ?? [])
  const nearEnd = deadlines.some((at) => now - at > LATE_AFTER_MS && (began ?? at) >= at - PHASE_END_MS)
  return nearEnd && now - changed_at < SETTLE_MS.history
}

function stillHolds(watch: RunWatch, { rule, status }: Finding, cause: string, now: number): boolean {
  const { checks = [], studies = [] } = watch.planned.find((planned) => planned.rule.id === rule)?.plan ?? {}
  if (cause === MISSING) return checks.some((check) => check.status === 'unknown')
  if (cause === BROKEN) return status === 'fail' || checks.some(({ overdue }) => overdue && overdue.at < now)
  // A band's alarm with no failure behind it came from a reading that has since been set aside.
  if (status === 'warn' && studies.length === 0) return false
  // A study may alarm on a warning, which a pending finding does not show. Its own watch clears that alarm.
  return (status === 'fail' || status === 'warn' || studies.some((study) => study.watch)) && watch.watches(rule, now)
}

function announceFailure({ run, open, alarms, now }: Review, rule: Rule, { message, worst }: Finding): void {
  const at = worst?.at ? Date.parse(worst.at) : Math.min(run.ended_at ?? now, run.events.at(-1)?.ts ?? now)
  const trouble = {
    ...targetOf(run, rule),
    rule,
    causes: [BROKEN],
    at,
    message,
    value: worst?.value,
    limit: worst?.limit,
    unit: worst?.unit,
    late: now - at > LATE_AFTER_MS,
  }
  const announced = alarms.recent(targetOf(run, rule)).some(({ priority }) => priority === rule.priority)
  if (open && (!announced || alarms.causesOf(targetOf(run, rule))?.includes(MISSING))) alarms.raise(trouble)
  else if (!announced) alarms.report(trouble, run.ended_at ?? now)
}

function announceExcursions(review: Review, rule: Rule, all: Excursion[]): void {
  const { run, open, traces, alarms, now } = review
  const sourceOf = (excursion: Excursion): string => traces.find((trace) => causeOf(trace) === causeOf(excursion))?.asset ?? run.asset.id
  const excursions = all
    .filter((excursion) => !alarms.outages.excuses(sourceOf(excursion), excursion.sensor, Date.parse(excursion.from)))
    .filter((excursion) => !namedOnStandingAlarm(review, rule, excursion))
  const known = alarms.recent(targetOf(run, rule)).filter(({ priority }) => priority === rule.priority)
  const missed = excursions.find(
    ({ from, to }) => !known.some(({ late, raised_at, cleared_at }) => late || (raised_at <= to && (cleared_at ?? to) >= from)),
  )
  if (!missed) return
  const { sensor, quantity, peak, limit } = missed
  const [at, until, { unit }] = [Date.parse(missed.from), Date.parse(missed.to), QUANTITIES[quantity]]
  const message = breachOf(missed, peak, limit)
  const ongoing = excursions.filter((excursion) =>
    traces.some(({ ts, ...series }) => causeOf(series) === causeOf(excursion) && ts[ts.length - 1] === Date.parse(excursion.to)),
  )
  const trouble: Trouble = {
    ...targetOf(run, rule),
    rule,
    causes: ongoing.map(causeOf),
    at,
    message,
    sensors: [sensor],
    source: sourceOf(missed),
    value: peak,
    limit,
    unit,
    late: now - at > LATE_AFTER_MS,
  }
  if (open?.watch.watches(rule.id, now) && ongoing.length > 0) alarms.raise(trouble)
  else alarms.report(trouble, until)
  // The first excursion times a late alarm, but a later one may be the worst.
  for (const { peak, limit, from } of trouble.late ? excursions : [])
    alarms.report({ ...trouble, value: peak, limit, at: Date.parse(from) }, until)
}

/** Whether a standing limit was broken during an excursion: by the same readings, or by the quantity that explains them. */
function brokenDuring(limit: StandingLimit, excursion: Excursion, { run, traces }: Review): boolean {
  const window = { from: Date.parse(excursion.from), to: Date.parse(excursion.to) }
  if (limit.rule.quantity === excursion.quantity) return !!observe(limit, { ...excursion, ts: window.from, value: excursion.peak }).breach
  let broken = false
  for (const trace of traces.filter(({ asset, quantity }) => asset === run.asset.id && quantity === limit.rule.quantity)) {
    eachReading(trace, window, (ts, value) => {
      broken ||= !!observe(limit, { sensor: trace.sensor, quantity: trace.quantity, ts, value }).breach
    })
  }
  return broken
}

/** Where the asset's own alarm was raised for the same cause, it names the run instead of being doubled. */
function namedOnStandingAlarm(review: Review, rule: Rule, excursion: Excursion): boolean {
  const { run, alarms } = review
  return limitsCovering(standingLimitsOf(run.asset), rule.id).some((limit) => {
    if (!brokenDuring(limit, excursion, review)) return false
    const recent = alarms.recent({ rule: limit.rule.id, asset: run.asset.id, run: null })
    const alarm =
      recent.find(({ raised_at, cleared_at }) => raised_at <= excursion.to && (cleared_at ?? excursion.to) >= excursion.from) ??
      recent.find(({ late }) => late)
    if (alarm) alarms.addRun(alarm.id, run.id)
    return alarm !== undefined
  })
}
