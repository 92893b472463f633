import { CLOCKS_APART_S, chargesOf } from '../../catalogue/moulding/shots.ts'
import { median, round, sum } from '../../numbers.ts'
import type { EventOf } from '../../schemas/event.ts'
import type { MouldingRecipe, Shot } from '../../schemas/moulding-recipe.ts'
import { kindOf, type MouldingPhase } from '../../schemas/moulding-stage.ts'
import { Refusal } from '../../schemas/problems.ts'
import { SECOND_MS } from '../../time.ts'
import { eventsOf } from '../../timeline.ts'
import type { Cycle, Drafting } from './cycle.ts'

type Weighing = EventOf<'powder.weighed'>

/** With no recipe to list the shots, a weighing is for the next stage that sinters, or for the one that its number counts to. */
function weighedFor({ run, stages }: Cycle, stage: string, sintering: string[]): Weighing[] {
  const isAhead = (name: string, ts: number): boolean => ts <= (stages.get(name)?.from ?? 0) + CLOCKS_APART_S * SECOND_MS
  return eventsOf(run.events, 'powder.weighed').filter(
    ({ ts, shot }) => stage === (shot === undefined ? sintering.find((name) => isAhead(name, ts)) : sintering[shot - 1]),
  )
}

/** What every lot of a shot was, if they agree. */
function materialOf(weighed: { cycle: Cycle; weighings: Weighing[] }[]): string | undefined {
  const lots = weighed.flatMap(({ cycle, weighings }) => weighings.map(({ lot }) => cycle.run.lots.find(({ id }) => id === lot)))
  const agreed = (field: 'type' | 'grade'): string | undefined =>
    new Set(lots.map((lot) => lot?.[field])).size === 1 ? lots[0]?.[field] : undefined
  return agreed('type') ?? agreed('grade')
}

export function draftCharge(phases: MouldingPhase[], { cycles, source }: Drafting): Pick<MouldingRecipe, 'powder_kg' | 'shots'> {
  const sintering = phases.filter((phase) => kindOf(phase) === 'sintering').map(({ name }) => name)
  const listed = source?.shots?.every(({ phase }) => phases.some(({ name }) => name === phase)) ? source : undefined
  const shots = (listed?.shots?.map(({ phase }) => phase) ?? sintering).flatMap((phase, index): Shot[] => {
    const weighed = cycles
      .map((cycle) => ({
        cycle,
        weighings: listed ? (chargesOf(cycle.run, listed).charges[index]?.weighings ?? []) : weighedFor(cycle, phase, sintering),
      }))
      .filter(({ weighings }) => weighings.length > 0)
    if (2 * weighed.length < cycles.length) return listed?.shots?.slice(index, index + 1) ?? []
    const powder_kg = round(median(weighed.map(({ weighings }) => sum(weighings.map((one) => one.powder_kg)))), 2)
    return [{ phase, powder_kg, material: listed ? listed.shots?.[index]?.material : materialOf(weighed) }]
  })
  const [first] = shots
  if (!first) {
    const whose = cycles.length === 1 ? `Run ${cycles[0]?.run.id} has` : 'Most of these runs have'
    throw new Refusal('conflict', `${whose} no weighing to take the charge from`)
  }
  const isUsual = !listed && shots.length === 1 && first.phase === sintering[0]
  return { powder_kg: round(sum(shots.map(({ powder_kg }) => powder_kg)), 2), shots: isUsual ? undefined : shots }
}
