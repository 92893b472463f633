import { z } from 'zod'
import { checkBands, observe } from './band.ts'
import { fail, unknown, warn } from './catalogue/checks.ts'
import { againstStarting } from './catalogue/moulding/start.ts'
import { temperature } from './catalogue/moulding/temperature.ts'
import { sensorSilent } from './catalogue/standing/sensor.ts'
import { checkCoverage, pointName } from './coverage.ts'
import { tracesFor } from './judge.ts'
import { type Planned, planRun } from './plan.ts'
import type { Reading, Trace } from './reading.ts'
import type { Check, Coverage, RuleText } from './rule.ts'
import { type Run, recipeOf } from './run.ts'
import { Id } from './schemas/common.ts'
import type { AssetEvent } from './schemas/event.ts'
import type { Recipe } from './schemas/recipe.ts'
import { SECOND_MS, spoken } from './time.ts'
import { isAbout } from './trace.ts'
import { RunWatch } from './watch.ts'

/** A job that has not started. What it leaves out is unknown, and so a reason not to start, wherever a rule needs it. */
export const Job = z.strictObject({
  asset: Id,
  recipe: Id.optional(),
  vessel: Id.optional(),
  lots: z.array(Id).max(200).default([]),
  mould: Id.optional(),
  welder: Id.optional(),
  crew: Id.optional(),
  seam: Id.optional(),
  powder_kg: z.number().nonnegative().optional().describe('The weighed charge, or the first of several shots'),
  at: z.iso.datetime({ offset: true }).optional().describe('When it is to start; now if left out'),
})
export type Job = z.infer<typeof Job>

export const Reason = z.object({
  rule: z.string(),
  title: z.string(),
  clause: z.string(),
  status: z.enum(['fail', 'unknown', 'warn']),
  message: z.string(),
})
export type Reason = z.infer<typeof Reason>

export function reasonsOf({ id, title, clause }: Pick<RuleText, 'id' | 'title' | 'clause'>, checks: Check[]): Reason[] {
  return checks.flatMap(({ status, message }) =>
    status === 'pass' || status === 'pending' ? [] : { rule: id, title, clause, status, message },
  )
}

/** As in a verdict, a waiver excuses missing evidence and never a broken limit. */
const unwaived = ({ rule, waiver }: Planned, checks: Check[]): Reason[] =>
  reasonsOf(rule, waiver ? checks.filter(({ status }) => status === 'fail') : checks)

/** The events of the job if it began at `ts` and kept to its recipe. With heating begun the charge is final, and every phase names its sensors. */
export function plannedEvents({ at: _at, powder_kg, ...job }: Job, run: string, ts: number, recipe?: Recipe): AssetEvent[] {
  const common = { run, asset: job.asset, ts }
  const events: AssetEvent[] = [{ ...job, ...common, type: 'run.started' }]
  if (powder_kg !== undefined) events.push({ ...common, type: 'powder.weighed', powder_kg })
  // Later shots are weighed during the run, so they are taken to be right.
  for (const [index, shot] of (recipe?.process === 'rotomoulding' ? (recipe.shots ?? []) : []).entries())
    if (index > 0) events.push({ ...common, type: 'powder.weighed', powder_kg: shot.powder_kg, shot: index + 1 })
  let next = ts
  for (const phase of recipe && 'phases' in recipe ? (recipe.phases ?? []) : []) {
    events.push({ ...common, type: 'phase.started', phase: phase.name, ts: next })
    next += Math.round(('duration_s' in phase ? phase.duration_s : 1) * SECOND_MS)
  }
  return events
}

/** What the recipe, the registers and the weighing already settle against a planned run. */
export const paperworkReasons = (run: Run): Reason[] => planRun(run).flatMap((planned) => unwaived(planned, planned.plan.checks ?? []))

/** The readings that a planned run will need from its start on. */
export const sensorsNeeded = (run: Run): Coverage[] => new RunWatch(run, () => []).required.filter(({ to }) => to >= run.started_at)

export function silenceReasons(needs: Coverage[], latest: Reading[], now: number): Reason[] {
  const checks = needs.flatMap((need) => {
    const quiet_ms = now - Math.max(...latest.filter((reading) => isAbout(need, reading)).map(({ ts }) => ts))
    if (quiet_ms <= (need.max_gap_s ?? 0) * SECOND_MS) return []
    const spare = latest.find((reading) => need.backup !== undefined && isAbout({ ...need, sensor: need.backup }, reading))
    const since = Number.isFinite(quiet_ms) ? `has been silent for ${spoken(quiet_ms)}` : 'has never sent a reading'
    const covered = spare && now - spare.ts <= (need.max_gap_s ?? 0) * SECOND_MS
    return [
      covered
        ? warn(`The ${pointName(need)} ${since}. Its backup ${spare.sensor} will stand in`)
        : unknown(`The ${pointName(need)} ${since}`),
    ]
  })
  return reasonsOf(sensorSilent, checks)
}

/** Whether the mould is within its range of starting temperature. `current` are the newest readings that are not yet stale. */
export function mouldReasons(run: Run, current: Reading[]): Reason[] {
  const recipe = recipeOf(run, 'rotomoulding')
  return recipe ? reasonsOf(temperature, againstStarting(recipe, current).map(fail)) : []
}

/** Holds the hours before a planned lamination, and the newest readings, against its own limits: its recipe may have tightened them. */
export function climateReasons(run: Run, traces: Trace[], latest: Reading[]): Reason[] {
  const isPast = ({ to }: Coverage): boolean => to < run.started_at
  const atStart = latest.map(({ value, ...series }): Trace => ({ ...series, ts: [run.started_at], values: [value] }))
  return planRun(run).flatMap((planned) => {
    const { bands = [], required = [], studies = [] } = planned.plan
    const history = [
      ...checkBands(bands.filter(isPast), traces, () => true),
      ...required.filter(isPast).flatMap((coverage) => checkCoverage(coverage, traces, true)),
    ]
    const present = bands
      .filter((band) => !isPast(band))
      .flatMap((band) => latest.filter((reading) => isAbout(band, reading)).flatMap((reading) => observe(band, reading).breach ?? []))
    const studied = studies.flatMap((study) => study.judge(tracesFor(study, atStart), false))
    return unwaived(planned, [...history, ...present.map(fail), ...studied])
  })
}
