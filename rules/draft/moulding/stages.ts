// Which stages the cycles have, what each counts as, and how long it lasts.
import { phaseName, TIME_TOLERANCE_S } from '../../catalogue/moulding/cycle.ts'
import { median } from '../../numbers.ts'
import type { Window } from '../../reading.ts'
import {
  isOptional,
  kindOf,
  MOTIONS,
  type MouldingPhase,
  PROBE_QUANTITIES,
  type StageKind,
  standardKind,
} from '../../schemas/moulding-stage.ts'
import { readingsOf } from '../../trace.ts'
import { type Cycle, type Drafting, secondsIn } from './cycle.ts'

export type Kinds = Record<string, StageKind>

const WAITING = /wait|idle|hold|unload|demould|demold/i
const SOAKING = /soak|after/i
/** A mould that gains this much in a stage is being heated. */
const HEATED_BY_C = 5

/** The stages that a cycle of this kind may go without. */
function maySkip(name: string, { source }: Drafting, given: Kinds): boolean {
  const known = source?.phases.find((phase) => phase.name === name)
  if (known) return isOptional(known) || (kindOf(known) === 'neither' && known.at_least === true)
  return Object.hasOwn(given, name) ? given[name] === 'neither' : !standardKind(name) && WAITING.test(name)
}

/** The stages that most of the cycles went through, and the cycles that went through others. */
export function usualStages(drafting: Drafting, given: Kinds): { names: string[]; odd: Cycle[] } {
  const keyOf = ({ stages }: Cycle): string => JSON.stringify([...stages.keys()].filter((name) => !maySkip(name, drafting, given)))
  const keys = drafting.cycles.map(keyOf)
  const count = (key: string): number => keys.filter((other) => other === key).length
  const usual = keys.reduce((best, key) => (count(key) > count(best) ? key : best))
  const alike = drafting.cycles.filter((cycle) => keyOf(cycle) === usual)
  const fullest = alike.reduce((best, cycle) => (cycle.stages.size > best.stages.size ? cycle : best))
  return { names: [...fullest.stages.keys()], odd: drafting.cycles.filter((cycle) => !alike.includes(cycle)) }
}

function riseIn({ run, traces, stages }: Cycle, name: string): number[] {
  const window = stages.get(name)
  const trace = PROBE_QUANTITIES.flatMap((quantity) => traces.filter((one) => one.quantity === quantity))[0]
  const readings = window && trace ? readingsOf({ ...trace, asset: run.asset.id }, traces, window) : []
  const [first, last] = [readings[0], readings.at(-1)]
  return first && last ? [last.value - first.value] : []
}

function kindsOf(names: string[], drafting: Drafting, given: Kinds): StageKind[] {
  const { cycles, source, notes } = drafting
  const stated = names.map((name) => {
    const known = source?.phases.find((phase) => phase.name === name)
    return standardKind(name) ?? (Object.hasOwn(given, name) ? given[name] : known && kindOf(known))
  })
  const heats = names.map(
    (name, index) =>
      (stated[index] ?? (median(cycles.flatMap((cycle) => riseIn(cycle, name))) >= HEATED_BY_C && 'sintering')) === 'sintering',
  )
  function guess(name: string, index: number): StageKind {
    if (maySkip(name, drafting, given) || index < heats.indexOf(true)) return 'neither'
    if (heats[index]) return 'sintering'
    return index < heats.lastIndexOf(true) || SOAKING.test(name) ? 'after_sintering' : 'cooling'
  }
  return names.map((name, index) => {
    const kind = stated[index] ?? guess(name, index)
    if (!stated[index]) notes.add(`"${name}" is counted as ${phaseName(kind)}, going by its name and its temperatures. Check that`)
    return kind
  })
}

/** A last stage's work ends when the arm stops for good, however long the operator then takes. */
function untilStill({ run, traces }: Cycle, window: Window): Window {
  const readings = MOTIONS.flatMap((quantity) => readingsOf({ asset: run.asset.id, quantity }, traces, window))
  const fastest = readings.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0)
  const moving = readings.filter(({ value }) => Math.abs(value) > fastest / 2).reduce((last, { ts }) => Math.max(last, ts), 0)
  const stops = readings.some(({ ts }) => ts > moving)
  return stops && moving > (window.from + window.to) / 2 ? { ...window, to: moving } : window
}

/** The shortest length, unless a few stand well apart below the rest: those were cut short. */
function shortestUsual(lengths_s: number[]): number {
  const sorted = lengths_s.toSorted((a, b) => a - b)
  let index = Math.min(sorted.length - 1, Math.floor((sorted.length + 1) / 4))
  while (index > 0 && (sorted[index] as number) - (sorted[index - 1] as number) <= 2 * TIME_TOLERANCE_S) index--
  return sorted[index] as number
}

/** The stages with their times, and nothing else yet. */
export function draftStages(names: string[], drafting: Drafting, given: Kinds): MouldingPhase[] {
  const { cycles, source } = drafting
  const kinds = kindsOf(names, drafting, given)
  return names.map((name, index): MouldingPhase => {
    const kind = kinds[index] as StageKind
    const stage = { name, ...(!standardKind(name) && { counts_as: kind }), temperatures: [] }
    const known = source?.phases.find((phase) => phase.name === name && kindOf(phase) === kind)
    const isLast = index === kinds.lastIndexOf('cooling')
    const lengths_s = cycles.flatMap((cycle) => {
      const window = cycle.stages.get(name)
      return window ? secondsIn(isLast ? untilStill(cycle, window) : window) : []
    })
    if (known?.until) return { ...stage, until: known.until, duration_s: shortestUsual(lengths_s) }
    const betweenHeats = kinds.slice(0, index).includes('sintering') && kinds.slice(index).includes('sintering')
    const mayWait = isLast || known?.at_least || (kind === 'neither' && (!betweenHeats || lengths_s.length < cycles.length))
    if (!mayWait) return { ...stage, duration_s: Math.round(median(lengths_s)) }
    const least_s = shortestUsual(lengths_s) - TIME_TOLERANCE_S
    if (kind !== 'neither') return { ...stage, at_least: true, duration_s: Math.max(1, least_s) }
    return { ...stage, at_least: true, duration_s: lengths_s.length < cycles.length || WAITING.test(name) ? 0 : Math.max(0, least_s) }
  })
}
