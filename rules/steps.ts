import { orderOf } from './catalogue/moulding/cycle.ts'
import { stagesCounted } from './catalogue/moulding/timing.ts'
import type { MouldingRecipe } from './schemas/moulding-recipe.ts'
import { MOULDING_PHASES } from './schemas/moulding-stage.ts'
import { type Steps, stepKey } from './schemas/steps.ts'

/** What is remembered of one step tag. It is plain JSON. */
export interface TagState {
  /** The time of the newest value, and every value that came with that time. */
  ts: number
  keys: string[]
  /** What the newest value means; null if it is not in the map. */
  step: string | null
  /** The steps of the cycle under way, in order; empty between cycles. */
  cycle: string[]
}

/** What a change of the tag does. A `doubt` goes on the event, and keeps the run from conforming. */
export type Move =
  | { do: 'start'; with_job: boolean; doubt?: string }
  | { do: 'phase'; phase: string }
  | { do: 'end' | 'abort'; reason?: string; doubt?: string }
  | { do: 'unmapped'; value: string }

const AT_REST = ['idle', 'ended', 'aborted']
/** Enough to tell a repeat among the values of one instant. */
const MAX_KEYS = 20
const MAX_VALUE_LENGTH = 40

const rankOf = (step: string, recipe?: MouldingRecipe): number =>
  ['charging', ...(recipe ? orderOf(recipe) : MOULDING_PHASES)].indexOf(step)
const isCooled = (step: string, recipe?: MouldingRecipe): boolean =>
  rankOf(step, recipe) >= rankOf((recipe && stagesCounted(recipe, 'cooling').at(-1)?.name) ?? 'cooling', recipe)
const phaseOf = (step: string): Move[] => (step === 'charging' || step === 'running' ? [] : [{ do: 'phase', phase: step }])

export const meaningOf = ({ map }: Steps, key: string): string | null =>
  Object.entries(map).find(([value]) => stepKey(value) === key)?.[1] ?? null

function goesBack(cycle: string[], step: string, recipe?: MouldingRecipe): boolean {
  if (cycle.length === 0 || cycle.at(-1) === step) return false
  const rank = rankOf(step, recipe)
  return cycle.includes(step) || step === 'charging' || (rank >= 0 && cycle.some((earlier) => rankOf(earlier, recipe) > rank))
}

function opening(before: TagState | undefined, step: string): Move[] {
  // Nothing is timed from the start of charging, so it does not matter when that was.
  if (step === 'charging') return [{ do: 'start', with_job: true }]
  if (!before) return [{ do: 'start', with_job: false, doubt: `The PLC was first heard at ${step}, so the true start is unknown` }]
  if (rankOf(step) > rankOf('sintering'))
    return [{ do: 'start', with_job: false, doubt: `The PLC began this cycle at ${step}` }, ...phaseOf(step)]
  const doubt = before.step === null ? 'The PLC came from a value that is not in its map, so the work may have begun earlier' : undefined
  return [{ do: 'start', with_job: true, doubt }, ...phaseOf(step)]
}

/** Only charging after cooling is surely a new hull. Any other way back may be the same hull again, which must not take the next job. */
function restart(cycle: string[], step: string, recipe?: MouldingRecipe): Move[] {
  const doubt = `The PLC went from ${cycle.at(-1)} back to ${step} without passing idle`
  const next_hull = step === 'charging' && isCooled(cycle.at(-1) ?? '', recipe)
  return [{ do: 'end', doubt }, { do: 'start', with_job: next_hull, doubt: next_hull ? undefined : doubt }, ...phaseOf(step)]
}

function closing(cycle: string[], step: string): Move[] {
  if (cycle.length === 0) return []
  if (step === 'aborted') return [{ do: 'abort', reason: 'The PLC aborted the cycle' }]
  return cycle.at(-1) === 'charging' ? [{ do: 'abort', reason: 'The PLC left charging without heating' }] : [{ do: 'end' }]
}

function decide(
  before: TagState | undefined,
  step: string | null,
  key: string,
  recipe?: MouldingRecipe,
): { moves: Move[]; cycle: string[] } {
  const cycle = before?.cycle ?? []
  if (step === null) {
    const value = key.replace(/[\p{Cc}\p{Cs}]/gu, ' ').replace(new RegExp(`(?<=^.{${MAX_VALUE_LENGTH}}).+`, 'su'), '…')
    return { cycle, moves: before?.step === null ? [] : [{ do: 'unmapped', value }] }
  }
  if (AT_REST.includes(step)) return { cycle: [], moves: closing(cycle, step) }
  if (cycle.length === 0) return { cycle: [step], moves: opening(before, step) }
  if (cycle.at(-1) === step) return { cycle, moves: [] }
  return goesBack(cycle, step, recipe)
    ? { cycle: [step], moves: restart(cycle, step, recipe) }
    : { cycle: [...cycle, step], moves: phaseOf(step) }
}

/** Takes one value of a step tag. Undefined if it is old news. `recipe` is that of the cycle under way, and orders its stages. */
export function follow(
  before: TagState | undefined,
  { ts, key, step }: { ts: number; key: string; step: string | null },
  recipe?: MouldingRecipe,
): { state: TagState; moves: Move[] } | undefined {
  if (before && ts < before.ts) return undefined
  // A PLC that tells whole seconds may pass two steps in one, but it does not go back in one.
  const together = before?.ts === ts
  if (together && (before.keys.includes(key) || (step !== null && goesBack(before.cycle, step, recipe)))) return undefined
  const { moves, cycle } = decide(before, step, key, recipe)
  return { moves, state: { ts, keys: [...(together ? before.keys : []), key].slice(-MAX_KEYS), step, cycle } }
}
