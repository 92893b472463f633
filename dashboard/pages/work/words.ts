import type { RunSummary } from '../../../rules/finding.ts'
import { HOUR_MS, spoken } from '../../../rules/time.ts'
import type { Due } from '../../../services/floor/progress.ts'
import { stopwatch } from '../../format/time.ts'
import { label } from '../../format/values.ts'

type Named = Partial<Record<'mould' | 'crew' | 'welder' | 'seam', string | null>> & { lots: string[] }

export function particulars(recipe: string | undefined, job: Named): string {
  const named = (['mould', 'crew', 'welder', 'seam'] as const).map((name) => job[name] && `${name} ${job[name]}`)
  const lots = job.lots.length > 0 && `${job.lots.length > 1 ? 'lots' : 'lot'} ${job.lots.join(', ')}`
  return [recipe, ...named, lots].filter(Boolean).join(' · ')
}

const BEFORE_PHASES = { rotomoulding: 'Charging', lamination: 'Lay-up', welding: 'Welding' }

export function stageOf({ process, phases }: RunSummary): string {
  const current = phases.at(-1)
  return current ? label(current.name) : BEFORE_PHASES[process]
}

export const lengthOf = (ms: number): string => (ms < HOUR_MS ? stopwatch(ms) : spoken(ms))

/** How a step taken now would lie against its window. */
export function timingOf({ from, to }: Due, now: number): { side?: 'early' | 'late'; words: string } {
  if (now < from) return { side: 'early', words: `${to === undefined ? 'Complete' : 'Window opens'} in ${lengthOf(from - now)}` }
  if (to === undefined) return { words: 'Complete' }
  return now > to
    ? { side: 'late', words: `Window closed ${lengthOf(now - to)} ago` }
    : { words: `In the window for ${lengthOf(to - now)} more` }
}
