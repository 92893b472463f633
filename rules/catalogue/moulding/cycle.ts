import type { Window } from '../../reading.ts'
import type { Check } from '../../rule.ts'
import { lastInstant, type Run } from '../../run.ts'
import { hasOwnStages, type MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { isHeating, isOpenEnded, isOptional, kindOf, MOULDING_PHASES, type MouldingPhase } from '../../schemas/moulding-stage.ts'
import { SECOND_MS } from '../../time.ts'
import { awaited, unknown } from '../checks.ts'

export const TIME_TOLERANCE_S = 60

export const phaseName = (name: string): string => (name === 'after_sintering' ? 'after-sintering' : name.replaceAll('_', ' '))

/** The names that mark off a cycle of this recipe, in their order. Any other is ignored. */
export const orderOf = (recipe: MouldingRecipe): readonly string[] =>
  hasOwnStages(recipe) ? recipe.phases.map(({ name }) => name) : MOULDING_PHASES

/** The recipe's stages, less the optional ones that this run has not entered. */
export const stagesOf = (run: Run, { phases }: MouldingRecipe): MouldingPhase[] =>
  phases.filter((stage) => !isOptional(stage) || run.phases.some(({ phase }) => phase === stage.name))

/** The id of the rule that holds a stage to its time. */
export const timeRuleOf = (phase: MouldingPhase): string =>
  isHeating(phase) ? 'roto.time' : kindOf(phase) === 'cooling' ? 'roto.cooling' : 'roto.stages'

/** The time from the start of one phase to the event that should end it, or that should end a later phase. */
export interface Stretch {
  from: number
  /**
   * `ended`: that event came, at `until`. `lost`: a later one came at `until` instead, so the stretch ended by then.
   * `cut`: the run was aborted at `until`. `displaced`: another run started at `until`.
   */
  state: 'open' | 'ended' | 'lost' | 'cut' | 'displaced'
  until: number
  /** The phase that started at `until`, if one did. */
  next?: string
}

/** `phases` follow one another. */
export function stretchOf(run: Run, recipe: MouldingRecipe, phases: MouldingPhase[]): Stretch | undefined {
  const order = orderOf(recipe)
  const starts = run.phases
    .filter(({ phase }) => order.includes(phase))
    .sort((a, b) => a.ts - b.ts || order.indexOf(a.phase) - order.indexOf(b.phase))
  const index = starts.findIndex(({ phase }) => phase === phases[0]?.name)
  const from = starts[index]?.ts
  if (from === undefined) return undefined
  const stages = stagesOf(run, recipe)
  const successor = stages[stages.indexOf(phases.at(-1) as MouldingPhase) + 1]?.name
  const next = starts.slice(index + 1).find(({ phase }) => !phases.some(({ name }) => name === phase))
  if (next && next.ts <= (run.ended_at ?? next.ts))
    return { from, until: next.ts, next: next.phase, state: next.phase === successor ? 'ended' : 'lost' }
  if (run.ended_at === undefined) return { from, until: Number.POSITIVE_INFINITY, state: 'open' }
  if (!run.end) return { from, until: run.ended_at, state: 'displaced' }
  return { from, until: run.ended_at, state: run.end.type === 'run.aborted' ? 'cut' : successor ? 'lost' : 'ended' }
}

/** When a stage that began at `from` has done its work. What follows in it is waiting, which no limit holds. */
export function workDoneAt(run: Run, phase: MouldingPhase, from: number): number {
  if (phase.at_least) return from + phase.duration_s * SECOND_MS - 1
  return run.cooled?.get(phase.name)?.value ?? Number.POSITIVE_INFINITY
}

export interface PhaseWindows {
  windows: (Window & { phase: MouldingPhase })[]
  /** Stretches that a lost event leaves in doubt, each with the phases that it may have been. */
  doubtful: (Window & { phases: MouldingPhase[] })[]
  checks: Check[]
}

/**
 * The readings that belong to each phase, and what is missing from that picture. Where the event that ends a phase
 * was lost, only the part that the phase must have lasted is its own: the rest may have been the next phase.
 */
export function phaseWindows(run: Run, recipe: MouldingRecipe, phases: MouldingPhase[]): PhaseWindows {
  const found: PhaseWindows = { windows: [], doubtful: [], checks: [] }
  const rank = (name: string): number => orderOf(recipe).indexOf(name)
  for (const phase of phases.filter((one) => !isOptional(one))) {
    const stretch = stretchOf(run, recipe, [phase])
    if (!stretch) {
      found.checks.push(awaited(run, `The ${phaseName(phase.name)} phase has not started`))
      continue
    }
    const { from, until, state, next } = stretch
    const last = next === undefined ? lastInstant(run) : until - 1
    const unended = state === 'lost' || state === 'displaced'
    const to = Math.min(last, workDoneAt(run, phase, from), unended ? from + shortestMs(recipe, phase) : last)
    if (from <= to) found.windows.push({ phase, from, to })
    if (unended) found.checks.push(unknown(`The end of ${phaseName(phase.name)} was not recorded`))
    const between = recipe.phases.filter(({ name }) => rank(name) >= rank(phase.name) && (next === undefined || rank(name) < rank(next)))
    if (state === 'lost' && to < last && between.length > 1 && !between.some(isOpenEnded))
      found.doubtful.push({ phases: between, from: to + 1, to: last })
  }
  return found
}

/** A phase that ended sooner than this has broken its time limit anyway. */
function shortestMs({ limits }: MouldingRecipe, phase: MouldingPhase): number {
  const tolerance_s = phase.at_least ? 0 : (limits?.[timeRuleOf(phase)]?.tolerance_s ?? TIME_TOLERANCE_S)
  return Math.max(0, phase.duration_s - tolerance_s) * SECOND_MS - 1
}
