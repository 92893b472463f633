// What sound cycles show of the drive and the radio link: speeds, rests and dropouts.
import { REST_BOUNDS, rotation } from '../../catalogue/moulding/rotation.ts'
import { approvedSeconds } from '../../catalogue/moulding/timing.ts'
import { gapsIn, joined } from '../../coverage.ts'
import { median, round, sum } from '../../numbers.ts'
import { figuresOf, planRun } from '../../plan.ts'
import { slowSpells } from '../../rests.ts'
import type { Band } from '../../rule.ts'
import { DEFAULT_GAP_S } from '../../run.ts'
import { LONGEST_DROPOUT_S, type MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { isOptional, MOTIONS, type Motion, type MouldingPhase } from '../../schemas/moulding-stage.ts'
import { SECOND_MS } from '../../time.ts'
import { isAbout } from '../../trace.ts'
import { valuesIn } from '../samples.ts'
import { type Cycle, type Drafting, roundedUp, usualStepS } from './cycle.ts'

/** A score of runs seldom shows the longest rest or dropout that a sound one can have. */
const ROOM = { rest: 1.5, resting: 2, dropout: 2 }
const LEAST_RESTING_PCT = 5

export function motionsOf(phase: MouldingPhase, { cycles, source }: Drafting): Partial<Record<Motion, number>> {
  const { settling_s = 0 } = figuresOf(rotation, source)
  const usualIn = ({ run, traces, stages }: Cycle, motion: Motion): number[] => {
    const window = stages.get(phase.name)
    if (!window || isOptional(phase)) return []
    const from = Math.max(window.from, run.started_at + settling_s * SECOND_MS)
    const values = valuesIn(traces, motion, { from, to: Math.min(window.to, window.from + phase.duration_s * SECOND_MS) })
    return values.length > 0 ? [median(values.map(Math.abs))] : []
  }
  return Object.fromEntries(
    MOTIONS.flatMap((motion) => {
      const speeds = cycles.flatMap((cycle) => usualIn(cycle, motion))
      const fastest = Math.max(
        0,
        ...cycles.flatMap(({ run, traces }) => valuesIn(traces, motion, { from: run.started_at, to: Number.POSITIVE_INFINITY }).slice(-1)),
      )
      const speed = round(median(speeds), 2)
      // What a drive at rest reads is noise, and no speed to hold it to.
      return 2 * speeds.length >= cycles.length && speed > Math.max(0.05, fastest / 20) ? [[motion, speed]] : []
    }),
  )
}

/** The bands that a recipe would hold a cycle to. */
const bandsOf = ({ run }: Cycle, recipe: MouldingRecipe): Band[] =>
  planRun({ ...run, rules_version: undefined, recipe: { ...recipe, revision: 0 } }).flatMap(({ plan }) => plan.bands ?? [])

const isMotion = ({ quantity }: { quantity: string }): boolean => MOTIONS.some((motion) => motion === quantity)

/** Undefined if the drive never rests. A rest that is far longer than the other cycles' is a stall, and sets no figure. */
export function restsOf(recipe: MouldingRecipe, { cycles }: Drafting): Record<string, number> | undefined {
  const step_s = usualStepS(cycles.flatMap(({ traces }) => traces.filter(isMotion)))
  const seen = cycles.map((cycle) => {
    const bands = bandsOf(cycle, recipe).filter(isMotion)
    const spells = cycle.traces.filter(isMotion).map((trace) => slowSpells(bands, trace))
    return {
      count: spells.flat().length,
      longest_s: Math.max(0, ...spells.flat().map(({ from, to }) => to - from)) / SECOND_MS,
      total_s: Math.max(0, ...spells.map((own) => sum(own.map(({ from, resumed_at }) => resumed_at - from)))) / SECOND_MS,
    }
  })
  const usual_s = Math.min(REST_BOUNDS.longest_s, 2 * median(seen.map(({ longest_s }) => longest_s)) + 2 * step_s)
  const resting = seen.filter(({ count, longest_s }) => count > 0 && longest_s <= usual_s)
  if (resting.length === 0) return undefined
  const turning_s = approvedSeconds(recipe.phases.filter((phase) => MOTIONS.some((motion) => phase[motion] !== undefined)))
  const share_pct = (100 * median(resting.map(({ total_s }) => total_s))) / turning_s
  return {
    longest_rest_s: Math.min(
      REST_BOUNDS.longest_s,
      roundedUp(ROOM.rest * Math.max(...resting.map(({ longest_s }) => longest_s)) + step_s, 5),
    ),
    resting_pct: Math.min(REST_BOUNDS.share_pct, Math.max(LEAST_RESTING_PCT, Math.ceil(ROOM.resting * share_pct))),
  }
}

/** For probes that report so seldom that the usual gap would leave no room for one late reading. */
export function gapFor({ cycles, source }: Drafting): number | undefined {
  const step_s = Math.max(
    0,
    ...cycles
      .slice(0, 1)
      .flatMap(({ traces }) => traces.filter(({ quantity }) => quantity !== 'powder_kg').map((trace) => usualStepS([trace]))),
  )
  const isSlow = 1.5 * step_s > DEFAULT_GAP_S.rotomoulding && step_s < LONGEST_DROPOUT_S
  return source?.max_gap_s ?? (isSlow ? Math.min(LONGEST_DROPOUT_S, roundedUp(2 * step_s, 5)) : undefined)
}

/** Undefined if no probe dropped out. A gap past the outer bound sets no figure. */
export function dropoutOf(recipe: MouldingRecipe, { cycles, source }: Drafting): number | undefined {
  const gaps_s = cycles
    .flatMap((cycle) =>
      joined(bandsOf(cycle, recipe).filter((band) => !isMotion(band) && cycle.traces.some((trace) => isAbout(band, trace)))).flatMap(
        (coverage) => gapsIn(coverage, cycle.traces),
      ),
    )
    .map(({ from, to }) => (to - from) / SECOND_MS)
    .filter((gap_s) => gap_s <= LONGEST_DROPOUT_S)
  const seen_s = gaps_s.length > 0 ? Math.min(LONGEST_DROPOUT_S, roundedUp(ROOM.dropout * Math.max(...gaps_s), 5)) : 0
  return Math.max(seen_s, source?.max_dropout_s ?? 0) || undefined
}
