import { type Amendment, eventsToJudge } from './amendment.ts'
import type { Acceptance, Exclusion } from './exclusion.ts'
import type { AmendmentNote, RunSummary } from './finding.ts'
import type { Reading } from './reading.ts'
import type { Asset } from './schemas/asset.ts'
import type { AssetEvent } from './schemas/event.ts'
import type { Lot } from './schemas/lot.ts'
import { isInForce, PROCESS_OF, type Process, type RecipeRevision } from './schemas/recipe.ts'
import type { Welder } from './schemas/welder.ts'
import { dayOf, iso } from './time.ts'
import { lotsNamed, type Timeline, timelineOf } from './timeline.ts'

/** Everything but the readings that a verdict rests on. It is plain JSON, so that it can be sealed and judged again elsewhere. */
export interface RunFacts {
  id: string
  timezone: string
  asset: Asset
  /** As they were received. */
  events: AssetEvent[]
  /** Oldest first; left out if there are none. */
  amendments?: Amendment[]
  recipe?: RecipeRevision
  /** Those of the named lots that are registered. */
  lots: Lot[]
  /** Those of its lots whose retained sample had been disposed of when it started. */
  disposed_samples?: { lot: string; at: number }[]
  welder?: Welder
  /** The asset that the recipe names for a hot cure, if it is registered. */
  oven?: Asset
  /** On an asset that holds one run: the next run, if it started no later than this one ended. */
  next_run?: { id: string; started_at: number }
  /** On an asset that holds one run: an earlier run that ended after this one started. */
  overlapped_by?: string
  /** Those that touch its evidence, withdrawn ones too. Left out if there are none, as are the acceptances. */
  exclusions?: Exclusion[]
  acceptances?: Acceptance[]
  /** Present if an earlier version of the rules judges it. That is no evidence, so no digest covers it. */
  rules_version?: number
}

/** Something that a probe's readings settle about a run's limits. */
export interface Landmark {
  /** Undefined until the readings show it. */
  value: number | undefined
  /** A reading from after this instant cannot change it. */
  settled_at: number
}

/** The facts, read for the rules. */
export interface Run extends Omit<RunFacts, 'events'>, Omit<Timeline, 'asset'> {
  process: Process
  /** The day on which it started, in the yard's zone. */
  day: string
  lot_ids: string[]
  /** Amendments have voided or moved every one of its events. */
  withdrawn: boolean
  /** Its own end or, where it has none, the start of the run that took its place. Undefined while it is open. */
  ended_at: number | undefined
  /** These three come from its readings, through `readEvidence`. */
  glitches?: Reading[]
  /** By probe, the temperature at which it started. */
  starts?: Map<string, Landmark>
  /** By stage, the instant at which it was down to its temperature. */
  cooled?: Map<string, Landmark>
  /** The rules that it would fail with its excluded readings in place. */
  lifted?: { id: string; title: string }[]
}

export function readRun(facts: RunFacts): Run {
  const { events, withdrawn } = eventsToJudge(facts.events, facts.amendments)
  const timeline = timelineOf(events)
  return {
    ...facts,
    ...timeline,
    asset: facts.asset,
    withdrawn,
    process: PROCESS_OF[facts.asset.kind] ?? facts.recipe?.process ?? 'rotomoulding',
    day: dayOf(timeline.started_at, facts.timezone),
    lot_ids: lotsNamed(timeline),
    ended_at: timeline.end?.ts ?? facts.next_run?.started_at,
  }
}

/** Version 1 of the rules believes every plausible reading, minds the sign of a speed, and counts a weighing whenever it was made. */
export const isFirstEdition = ({ rules_version }: Pick<RunFacts, 'rules_version'>): boolean => rules_version === 1

/** A stage's event may be stamped before the run's own start. */
export const firstInstant = ({ started_at, phases }: Run): number => Math.min(started_at, ...phases.map(({ ts }) => ts))

export const isOpen = (run: Run): boolean => run.ended_at === undefined

/** The last instant whose readings are this run's. The instant at which the next run starts is that run's. */
export function lastInstant({ ended_at, next_run }: Run): number {
  if (ended_at === undefined) return Number.POSITIVE_INFINITY
  return next_run?.started_at === ended_at ? ended_at - 1 : ended_at
}

/** The run's recipe, provided that it is one for this process. */
export function recipeOf<P extends Process>(run: Run, process: P): Extract<RecipeRevision, { process: P }> | undefined {
  return run.recipe?.process === process ? (run.recipe as Extract<RecipeRevision, { process: P }>) : undefined
}

/** Why the yard does not record a rule. Only a recipe that is in force can say so. */
export function waiverOf(run: Run, rule: string): string | undefined {
  const recipe = recipeOf(run, run.process)
  return recipe && isInForce(recipe, run.day) ? recipe.waivers?.[rule] : undefined
}

/** The longest gap in seconds that still counts as complete evidence. The recipe's word comes before the sensor's. */
export const DEFAULT_GAP_S: Record<Process, number> = { rotomoulding: 30, welding: 10, lamination: 1800 }

export function maxGapOf(run: Run, sensor?: string): number {
  return run.recipe?.max_gap_s ?? run.asset.sensors?.find(({ id }) => id === sensor)?.max_gap_s ?? DEFAULT_GAP_S[run.process]
}

export const noteOf = ({ removed: _removed, added: _added, at, ...note }: Amendment): AmendmentNote => ({ ...note, at: iso(at) })

export function describeRun(run: Run): Omit<RunSummary, 'revision' | 'verdict'> {
  const { start } = run
  const reuses = run.restarts.map(({ asset, vessel, lots, ts }) => ({ asset, vessel: vessel ?? null, lots, started_at: iso(ts) }))
  return {
    id: run.id,
    process: run.process,
    asset: run.asset.id,
    vessel: start?.vessel ?? null,
    recipe: start?.recipe === undefined ? null : { id: start.recipe, revision: run.recipe?.revision ?? null },
    lots: run.lot_ids,
    mould: start?.mould ?? null,
    crew: start?.crew ?? null,
    welder: start?.welder ?? null,
    seam: start?.seam ?? null,
    operator: start?.operator ?? null,
    started_at: iso(run.started_at),
    ended_at: run.ended_at === undefined ? null : iso(run.ended_at),
    phases: run.phases.map(({ phase, ts }) => ({ name: phase, started_at: iso(ts) })),
    ...(run.amendments && { amendments: run.amendments.map(noteOf) }),
    ...(reuses.length > 0 && { reuses }),
  }
}
