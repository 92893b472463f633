import { isAbove, isBelow, round } from '../../numbers.ts'
import type { Window } from '../../reading.ts'
import type { Check } from '../../rule.ts'
import { lastInstant, type Run } from '../../run.ts'
import { MOULDING_PHASES, type MouldingPhase, type MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { spoken } from '../../time.ts'
import { awaited, fail, pass, pending, unknown } from '../checks.ts'

export const TIME_TOLERANCE_S = 60

const rank = (phase: string): number => (MOULDING_PHASES as readonly string[]).indexOf(phase)

export const phaseName = (name: string): string => name.replace('_', '-')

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

export function stretchOf(run: Run, recipe: MouldingRecipe, phases: MouldingPhase[]): Stretch | undefined {
  const starts = run.phases.filter(({ phase }) => rank(phase) >= 0).sort((a, b) => a.ts - b.ts || rank(a.phase) - rank(b.phase))
  const index = starts.findIndex(({ phase }) => phase === phases[0]?.name)
  const from = starts[index]?.ts
  if (from === undefined) return undefined
  const successor = recipe.phases[recipe.phases.indexOf(phases.at(-1) as MouldingPhase) + 1]?.name
  const next = starts.slice(index + 1).find(({ phase }) => !phases.some(({ name }) => name === phase))
  if (next && next.ts <= (run.ended_at ?? next.ts))
    return { from, until: next.ts, next: next.phase, state: next.phase === successor ? 'ended' : 'lost' }
  if (run.ended_at === undefined) return { from, until: Number.POSITIVE_INFINITY, state: 'open' }
  if (!run.end) return { from, until: run.ended_at, state: 'displaced' }
  return { from, until: run.ended_at, state: run.end.type === 'run.aborted' ? 'cut' : successor ? 'lost' : 'ended' }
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
  for (const phase of phases) {
    const stretch = stretchOf(run, recipe, [phase])
    if (!stretch) {
      found.checks.push(awaited(run, `The ${phaseName(phase.name)} phase has not started`))
      continue
    }
    const { from, until, state, next } = stretch
    const last = next === undefined ? lastInstant(run) : until - 1
    const unended = state === 'lost' || state === 'displaced'
    const to = unended ? Math.min(last, from + shortestMs(recipe, phase)) : last
    if (from <= to) found.windows.push({ phase, from, to })
    if (unended) found.checks.push(unknown(`The end of ${phaseName(phase.name)} was not recorded`))
    const between = recipe.phases.filter(({ name }) => rank(name) >= rank(phase.name) && (next === undefined || rank(name) < rank(next)))
    if (state === 'lost' && to < last && between.length > 1) found.doubtful.push({ phases: between, from: to + 1, to: last })
  }
  return found
}

/** A phase that ended sooner than this has broken its time limit anyway. */
function shortestMs({ limits }: MouldingRecipe, { name, duration_s }: MouldingPhase): number {
  const tolerance_s = limits?.[name === 'cooling' ? 'roto.cooling' : 'roto.time']?.tolerance_s ?? TIME_TOLERANCE_S
  return Math.max(0, duration_s - tolerance_s) * 1000 - 1
}

export function secondsOf(stretch: Stretch | undefined): number | null {
  return stretch?.state === 'ended' ? round((stretch.until - stretch.from) / 1000) : null
}

/** Holds the length of one phase, or of several together, against its approved time. `what` starts the sentence. */
export function timed(run: Run, recipe: MouldingRecipe, phases: MouldingPhase[], what: string, tolerance_s: number): Check {
  const stretch = stretchOf(run, recipe, phases)
  if (!stretch) return awaited(run, `${what} has not started`)
  const approved_s = phases.reduce((total, { duration_s }) => total + duration_s, 0)
  const [shortest, longest] = [approved_s - tolerance_s, approved_s + tolerance_s]
  const approved = `the approved ${spoken(approved_s * 1000)}`
  if (stretch.state === 'open') {
    const overdue = { at: stretch.from + longest * 1000, message: `${what} has run more than ${tolerance_s} s past ${approved}` }
    return { ...pending(`${what} is under way`), limit: longest, unit: 's', overdue }
  }
  const value = round((stretch.until - stretch.from) / 1000)
  const figures = { value, limit: value < approved_s ? shortest : longest, unit: 's', at: stretch.until }
  const took = `${what} took ${stretch.state === 'lost' ? 'at most ' : ''}${spoken(value * 1000)} against ${approved}`
  const tooShort = isBelow(value, shortest) && (stretch.state === 'ended' || stretch.state === 'lost')
  const tooLong = isAbove(value, longest) && (stretch.state === 'ended' || stretch.state === 'cut')
  if (tooShort || tooLong) return { ...fail(took), ...figures }
  return stretch.state === 'ended' ? { ...pass(took), ...figures } : unknown(`${what} has no recorded end`)
}

/** Puts the measurement nearest to its limit, or furthest past it, first: the finding shows that one as its worst. */
export function worstFirst(checks: Check[]): Check[] {
  const slack = ({ status, value, limit }: Check): number =>
    value === undefined || limit === undefined ? Number.MAX_VALUE : Math.abs(value - limit) * (status === 'fail' ? -1 : 1)
  return checks.toSorted((a, b) => slack(a) - slack(b))
}
