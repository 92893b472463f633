import { fail, NO_RECIPE, unknown } from '../../rules/catalogue/checks.ts'
import { runSequence } from '../../rules/catalogue/every-run/run-sequence.ts'
import { sensorFault } from '../../rules/catalogue/standing/sensor.ts'
import { pointName } from '../../rules/coverage.ts'
import {
  climateReasons,
  type Job,
  mouldReasons,
  paperworkReasons,
  plannedEvents,
  type Reason,
  reasonsOf,
  sensorsNeeded,
  silenceReasons,
} from '../../rules/prestart.ts'
import { LATE_AFTER_MS } from '../../rules/reading.ts'
import type { Coverage } from '../../rules/rule.ts'
import { maxGapOf, type Run, type RunFacts, readRun } from '../../rules/run.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { PROCESS_OF } from '../../rules/schemas/recipe.ts'
import { screen } from '../../rules/screening.ts'
import { iso, SECOND_MS } from '../../rules/time.ts'
import { timelineOf } from '../../rules/timeline.ts'
import { marking } from '../../rules/vessel/marking.ts'
import { quarantine, quarantineMessage } from '../../rules/vessel/quarantine.ts'
import type { ZoneStatus } from '../../rules/zone-status.ts'
import type { Core } from '../core.ts'
import { causeOf } from '../monitor/latches.ts'
import { zoneStatus } from '../monitor/zone-status.ts'

export interface Prestart {
  go: boolean
  /** The start for which dates were judged. */
  at: string
  reasons: Reason[]
  warnings: Reason[]
  /** For a lamination: its zone by the recipe's limits, with the time at which it will be safe. */
  zone?: ZoneStatus
}

const PLANNED = 'planned'
/** Far more than the runs of one vessel, or the open runs of one machine. */
const ALL = { limit: 100_000 }

/** Go or no-go for a planned job. Recipes, lots and qualifications are judged for its start; the floor is judged as it is `now`. */
export function checkPrestart(core: Core, job: Job, now: number): Prestart {
  const at = job.at === undefined ? now : Date.parse(job.at)
  const found = assetReasons(core, job) ?? jobReasons(core, job, at, now)
  const distinct = found.filter(({ message }, index) => found.findIndex((other) => other.message === message) === index)
  const reasons = distinct.filter(({ status }) => status !== 'warn')
  const answer = { go: reasons.length === 0, at: iso(at), reasons, warnings: distinct.filter(({ status }) => status === 'warn') }
  if (core.yard.assets.get(job.asset)?.kind !== 'lamination_zone') return answer
  return { ...answer, zone: zoneStatus(core, job.asset, now, plannedFacts(core, job, at).recipe) }
}

function assetReasons({ yard }: Core, { asset }: Job): Reason[] | undefined {
  const kind = yard.assets.get(asset)?.kind
  if (!kind) return reasonsOf(runSequence, [unknown(`Asset ${asset} is not registered. Check its name, or add it to the yard document`)])
  return PROCESS_OF[kind] ? undefined : reasonsOf(runSequence, [fail(`${asset} is a ${kind}, where no run takes place`)])
}

function plannedFacts({ runs }: Core, job: Job, ts: number): RunFacts {
  const registers = runs.evidence.registersFor(PLANNED, timelineOf(plannedEvents(job, PLANNED, ts)))
  return { ...registers, events: plannedEvents(job, PLANNED, ts, registers.recipe) }
}

function jobReasons(core: Core, job: Job, at: number, now: number): Reason[] {
  if (at < now - LATE_AFTER_MS)
    throw new Refusal('invalid', [{ path: 'at', message: 'is in the past; leave it out to check for a start now' }])
  const planned = plannedFacts(core, job, at)
  const run = readRun(planned)
  const facts = { ...planned, events: plannedEvents(job, PLANNED, now, planned.recipe) }
  const startingNow = readRun(facts)
  const needs = sensorsNeeded(startingNow)
  const latest = core.readings.latest(job.asset)
  const paperwork = paperworkReasons(run)
  // recipe.approved says why there is no recipe; the other rules would only repeat it.
  const telling = paperwork.filter(({ message }) => !NO_RECIPE.checks?.some((check) => check.message === message))
  const current = latest.filter(({ sensor, ts }) => now - ts <= maxGapOf(startingNow, sensor) * SECOND_MS)
  return [
    ...telling.map((reason) =>
      job.vessel === undefined && reason.rule === runSequence.id ? { ...reason, message: 'The job names no vessel' } : reason,
    ),
    ...vesselReasons(core, run),
    ...quarantineReasons(core, run),
    ...silenceReasons(needs, latest, now),
    ...faultReasons(core, job.asset, needs),
    ...(run.process === 'lamination'
      ? climateReasons(
          startingNow,
          screen(core.runs.evidence.traces(facts), core.runs.evidence.exclusionsFor(facts).exclusions).traces,
          current,
        )
      : [...busyReasons(core, job.asset), ...mouldReasons(run, current)]),
  ]
}

export function busyReasons({ runs }: Core, asset: string): Reason[] {
  // A stray event opens a run too, but one that never started holds no machine.
  const going = runs.index.list({ asset, open: true, ...ALL }).items.filter(({ id }) => runs.read(id)?.start)
  const checks = going.map(({ id, started_at }) =>
    fail(`${asset} is busy with run ${id}, since ${started_at}. If that run is over, end it first`),
  )
  return reasonsOf(runSequence, checks)
}

function faultReasons({ alarms }: Core, asset: string, needs: Coverage[]): Reason[] {
  const causes = alarms.causesOf({ rule: sensorFault.id, asset, run: null }) ?? []
  const isFaulty = (need: Pick<Coverage, 'sensor' | 'quantity'>): boolean =>
    causes.some((cause) => (need.sensor === undefined ? cause.startsWith(causeOf(need)) : cause === causeOf(need)))
  const faulty = needs.filter((need) => isFaulty(need) && (need.backup === undefined || isFaulty({ ...need, sensor: need.backup })))
  return reasonsOf(
    sensorFault,
    faulty.map((need) => unknown(`The ${pointName(need)} is sending impossible values`)),
  )
}

function quarantineReasons({ vessels }: Core, { lot_ids }: Run): Reason[] {
  const held = lot_ids.flatMap((lot) => vessels.quarantines.of(lot) ?? [])
  return reasonsOf(
    quarantine,
    held.map(quarantineMessage).map((message) => fail(message)),
  )
}

function vesselReasons({ runs, vessels }: Core, { start, process }: Run): Reason[] {
  const vessel = start?.vessel
  if (vessel === undefined) return []
  const state = vessels.get(vessel)?.state
  if (state === 'released' || state === 'scrapped') return reasonsOf(marking, [fail(`Vessel ${vessel} is ${state}. Check the number`)])
  // An aborted moulding counts too: it stays on the vessel's record, and would hold the new hull.
  const moulded = process === 'rotomoulding' ? runs.index.list({ vessel, ...ALL }).items.filter((run) => run.process === process) : []
  const checks = moulded.map(({ id }) => fail(`Vessel ${vessel} was already moulded, in run ${id}. Give this hull a number of its own`))
  return reasonsOf(marking, checks)
}
