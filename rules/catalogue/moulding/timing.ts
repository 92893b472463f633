import { capital } from '../../capital.ts'
import { isAbove, isBelow, round, sum } from '../../numbers.ts'
import type { Check } from '../../rule.ts'
import type { Run } from '../../run.ts'
import type { MouldingRecipe } from '../../schemas/moulding-recipe.ts'
import { isHeating, isOpenEnded, kindOf, type MouldingPhase, type StageKind } from '../../schemas/moulding-stage.ts'
import { SECOND_MS, spoken } from '../../time.ts'
import { awaited, fail, pass, pending, unknown } from '../checks.ts'
import { phaseName, type Stretch, stagesOf, stretchOf } from './cycle.ts'

/** Stages whose time is held to a limit together. `name` starts a sentence. */
export interface Timed {
  name: string
  phases: MouldingPhase[]
}

export const stagesCounted = ({ phases }: MouldingRecipe, kind: StageKind): MouldingPhase[] =>
  phases.filter((phase) => kindOf(phase) === kind)

export const stageTitle = ({ name }: Pick<MouldingPhase, 'name'>): string => capital(phaseName(name))

/** Each stage, and then each total that is not just one stage again. A total that may run on has no limit of its own. */
export function timedParts(recipe: MouldingRecipe): Timed[] {
  const after = stagesCounted(recipe, 'after_sintering')
  const totals: Timed[] = [
    { name: 'Sintering in all', phases: stagesCounted(recipe, 'sintering') },
    { name: 'After-sintering in all', phases: after },
    { name: 'Sintering with after-sintering', phases: after.length > 0 ? recipe.phases.filter(isHeating) : [] },
    { name: 'Cooling in all', phases: stagesCounted(recipe, 'cooling') },
  ]
  return [
    ...recipe.phases.map((phase) => ({ name: stageTitle(phase), phases: [phase] })),
    ...totals.filter(({ phases }) => phases.length > 1 && !phases.some(isOpenEnded)),
  ]
}

/** The stages' time as one stretch: their last unbroken run, with the time of the earlier ones put before it. */
export function totalStretch(run: Run, recipe: MouldingRecipe, phases: MouldingPhase[]): Stretch | undefined {
  const stages = stagesOf(run, recipe)
  const blocks: MouldingPhase[][] = []
  for (const [index, stage] of stages.entries()) {
    if (!phases.includes(stage)) continue
    if (phases.includes(stages[index - 1] as MouldingPhase)) blocks.at(-1)?.push(stage)
    else blocks.push([stage])
  }
  const earlier = blocks.map((block) => stretchOf(run, recipe, block))
  const last = earlier.pop()
  if (!last || earlier.some((stretch) => stretch?.state !== 'ended')) return undefined
  return { ...last, from: last.from - sum(earlier.map((stretch) => (stretch ? stretch.until - stretch.from : 0))) }
}

/** How long the stages took together; null unless the events say. */
export function secondsOf(run: Run, recipe: MouldingRecipe, phases: MouldingPhase[]): number | null {
  const stretch = totalStretch(run, recipe, phases)
  return stretch?.state === 'ended' ? round((stretch.until - stretch.from) / SECOND_MS) : null
}

export const approvedSeconds = (phases: MouldingPhase[]): number => sum(phases.map(({ duration_s }) => duration_s))

/** Holds the length of one stage, or of several together, against its approved time. */
export function timed(run: Run, recipe: MouldingRecipe, { name: what, phases }: Timed, tolerance_s: number): Check {
  const stretch = totalStretch(run, recipe, phases)
  if (!stretch) return awaited(run, `${what} has not started`)
  const approved_s = approvedSeconds(phases)
  const atLeast = phases.some(({ at_least }) => at_least)
  const [shortest, longest] = atLeast ? [approved_s, Number.POSITIVE_INFINITY] : [approved_s - tolerance_s, approved_s + tolerance_s]
  const approved = `${atLeast ? 'a least time of' : 'the approved'} ${spoken(approved_s * SECOND_MS)}`
  if (stretch.state === 'open') {
    const overdue = { at: stretch.from + longest * SECOND_MS, message: `${what} has run more than ${tolerance_s} s past ${approved}` }
    return { ...pending(`${what} is under way`), ...(!atLeast && { limit: longest, unit: 's', overdue }) }
  }
  const value = round((stretch.until - stretch.from) / SECOND_MS)
  const figures = { value, limit: atLeast || value < approved_s ? shortest : longest, unit: 's', at: stretch.until }
  const took = `${what} took ${stretch.state === 'lost' ? 'at most ' : ''}${spoken(value * SECOND_MS)} against ${approved}`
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
