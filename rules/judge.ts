import { checkBands } from './band.ts'
import { checkCoverage } from './coverage.ts'
import { type RunEvidence, readEvidence } from './evidence.ts'
import { inForce } from './exclusion.ts'
import type { Details, Finding, Judgement, Status, Verdict } from './finding.ts'
import { type Planned, planRun } from './plan.ts'
import type { Trace } from './reading.ts'
import type { Check, Study } from './rule.ts'
import { isOpen, type Run, type RunFacts, readRun } from './run.ts'
import { iso } from './time.ts'
import { clipped } from './trace.ts'

/** Rises whenever a released rule would judge the same evidence differently. Each sealed verdict names it. */
export const RULES_VERSION = 2

const GRAVEST_FIRST = ['fail', 'pending', 'unknown', 'warn', 'pass'] as const

/** The verdict on a run: a pure function of its facts and readings. No clock has a say in it. */
export function judge(facts: RunFacts, given: Trace[]): Judgement {
  const read = readRun(facts)
  const reached = Math.max(...read.events.map(({ ts }) => ts), ...given.map(({ ts }) => ts[ts.length - 1] ?? 0))
  const findingsOf = ({ run, traces }: RunEvidence): Finding[] =>
    planRun(run).map((planned) => findingOf(planned, checksOf(planned, run, traces, reached)))
  const evidence = readEvidence(read, given)
  let findings = findingsOf(evidence)
  if (inForce(read.exclusions).length > 0) {
    const lifted = failuresLifted(findingsOf(readEvidence({ ...read, exclusions: [] }, given)), findings)
    if (lifted.length > 0) findings = findingsOf({ ...evidence, run: { ...evidence.run, lifted } })
  }
  return { verdict: verdictOf(read, findings), findings }
}

const failuresLifted = (before: Finding[], after: Finding[]): NonNullable<Run['lifted']> =>
  before
    .filter(({ rule, status }) => status === 'fail' && !after.some((finding) => finding.rule === rule && finding.status === 'fail'))
    .map(({ rule: id, title }) => ({ id, title }))

export function tracesFor(study: Study, traces: Trace[]): Trace[] {
  const own = traces.filter(({ asset, quantity }) => asset === study.asset && study.quantities.includes(quantity))
  return own.map((trace) => clipped(trace, study)).filter(({ ts }) => ts.length > 0)
}

/** `reached` is the time of the newest evidence: it shows how long an open run has gone on. */
function checksOf({ plan }: Planned, run: Run, traces: Trace[], reached: number): Check[] {
  const isOver = (to: number): boolean => !isOpen(run) || to < reached
  return [
    ...(plan.checks ?? []).map((check) => (check.overdue && reached > check.overdue.at ? overrun(check, check.overdue) : check)),
    ...checkBands(plan.bands ?? [], traces, isOver),
    ...(plan.required ?? []).flatMap((coverage) => checkCoverage(coverage, traces, isOver(coverage.to))),
    ...(plan.studies ?? []).flatMap((study) => study.judge(tracesFor(study, traces), isOver(study.to))),
  ]
}

const overrun = (check: Check, { at, message, status }: NonNullable<Check['overdue']>): Check => ({
  ...check,
  status: status ?? 'fail',
  at,
  message,
})

function findingOf({ rule, plan, limit, approval_reference, waiver }: Planned, checks: Check[]): Finding {
  const found = GRAVEST_FIRST.find((status) => checks.some((check) => check.status === status)) ?? 'unknown'
  // A waiver excuses missing evidence. It never hides evidence that breaks the limit.
  const status: Status = waiver && found !== 'fail' ? 'waived' : found
  const telling = checks.filter((check) => check.status === found || (found !== 'pass' && check.status === 'unknown'))
  const message = status === 'waived' ? `Waived by the recipe: ${waiver}` : [...new Set(telling.map((check) => check.message))].join('. ')
  // A failure never shows, as its worst value, one that kept the limit.
  const worst = (found === 'fail' ? telling : [...telling, ...checks]).find(({ value }) => value !== undefined)
  const details: Details = Object.assign({}, plan.details, ...checks.map((check) => check.details))
  const set_aside = checks.flatMap((check) => check.set_aside ?? [])
  return {
    rule: rule.id,
    title: rule.title,
    status,
    clause: rule.clause,
    limit,
    message: message || 'There is no evidence',
    worst:
      worst?.value === undefined
        ? null
        : {
            value: worst.value,
            limit: worst.limit ?? null,
            unit: worst.unit ?? '',
            ...(worst.sensor && { sensor: worst.sensor }),
            ...(worst.at && { at: iso(worst.at) }),
          },
    excursions: checks.flatMap((check) => check.excursions ?? []),
    gaps: checks.flatMap((check) => check.gaps ?? []),
    ...(set_aside.length > 0 && { set_aside }),
    ...(approval_reference && { approval_reference }),
    ...(Object.keys(details).length > 0 && { details }),
  }
}

function verdictOf(run: Run, findings: Finding[]): Verdict {
  const any = (...statuses: Status[]): boolean => findings.some(({ status }) => statuses.includes(status))
  if (run.end?.type === 'run.aborted') return 'aborted'
  if (any('fail')) return 'nonconforming'
  if (isOpen(run)) return 'in_progress'
  return any('unknown', 'pending') ? 'incomplete' : 'conforming'
}
