import { pointName } from '../../coverage.ts'
import { flat } from '../../curve.ts'
import { isAbove, round, sum } from '../../numbers.ts'
import type { Trace, Window } from '../../reading.ts'
import { slowSpells } from '../../rests.ts'
import { atMost, type Band, type Check, defineRule } from '../../rule.ts'
import { isFirstEdition, lastInstant, maxGapOf, recipeOf } from '../../run.ts'
import { MOTIONS, type MouldingPhase } from '../../schemas/moulding-stage.ts'
import { SECOND_MS, spoken } from '../../time.ts'
import { fail, NO_RECIPE, pass } from '../checks.ts'
import { phaseWindows } from './cycle.ts'
import { approvedSeconds } from './timing.ts'

/** Melt sags within about a minute of standing still, and a mould that stands for a quarter of its cycle is hardly rotating. */
export const REST_BOUNDS = { longest_s: 60, share_pct: 25 }

/** What lies within the tolerance of one or another of these values. */
function rangeOf(approved: number[], tolerance_pct: number): Pick<Band, 'low' | 'high'> {
  const edges = approved.flatMap((value) => [value * (1 - tolerance_pct / 100), value * (1 + tolerance_pct / 100)])
  return { low: flat(Math.min(...edges)), high: flat(Math.max(...edges)) }
}

/** Rests that are each short enough must not add up to a drive that keeps tripping. */
function checkResting(bands: Band[], trace: Trace, allowed_s: number): Check[] {
  const rests = slowSpells(bands, trace).filter(({ is_rest }) => is_rest)
  if (rests.length === 0) return []
  const value = round(sum(rests.map(({ from, resumed_at }) => resumed_at - from)) / SECOND_MS)
  const count = rests.length === 1 ? 'once' : `${rests.length} times`
  const said = `The ${pointName(trace)} rested ${count}, for ${spoken(value * SECOND_MS)} in all`
  if (!isAbove(value, allowed_s)) return [pass(said)]
  const figures = { value, limit: allowed_s, unit: 's', sensor: trace.sensor, at: rests.at(-1)?.from }
  return [{ ...fail(`${said}, where ${spoken(allowed_s * SECOND_MS)} is allowed`), ...figures }]
}

export const rotation = defineRule({
  id: 'roto.rotation',
  title: 'Rotation',
  clause: 'BKI-TP 4.B.2.3',
  processes: ['rotomoulding'],
  window: 'Each stage that names a motion, once the drive has had time to settle',
  waivable: true,
  limits: {
    tolerance_pct: atMost(5, 'yard'),
    settling_s: atMost(30, 'yard'),
    longest_rest_s: { ...atMost(0, 'yard'), bound: REST_BOUNDS.longest_s },
    resting_pct: { ...atMost(10, 'yard'), bound: REST_BOUNDS.share_pct },
  },
  requirement({ tolerance_pct, settling_s, longest_rest_s, resting_pct }) {
    const rests =
      longest_rest_s > 0 ? `, apart from rests of up to ${longest_rest_s} s that make up at most ${resting_pct} % of the time` : ''
    return `Each motion is within ±${tolerance_pct} % of the approved value, from ${settling_s} s into the run${rests} (yard)`
  },
  interpretation:
    "A speed is judged without its sign, so an arm may reverse. A rest is a spell below the approved speed, from its first slow reading to its last; there are none unless the recipe gives longest_rest_s. Towards resting_pct each counts until the next reading at speed. A drive's gap is never a dropout, since a drive that trips may take its transmitter with it. A rock_deg reading is the amplitude of the rocking, not the angle at that instant. Where a lost event leaves the stage in doubt, a motion that none of the possible stages allows still fails. The clause asks for the same rotation every time and gives no tolerance, so all the figures are the yard's.",
  priority: 'critical',
  advice: 'Check the drive at once: a mould that stands still pools its melt.',
  plan(run, { tolerance_pct, settling_s, longest_rest_s, resting_pct }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const moving = recipe.phases.filter((phase) => MOTIONS.some((motion) => phase[motion] !== undefined))
    if (moving.length === 0) return undefined
    const { windows, doubtful, checks } = phaseWindows(run, recipe, moving)
    const settled = Math.min(run.started_at, ...windows.map(({ from }) => from)) + settling_s * SECOND_MS
    const unsigned = !isFirstEdition(run)
    const drive = { asset: run.asset.id, unsigned, rest_s: longest_rest_s || undefined }
    const bandsOver = ({ from, to }: Window, phases: MouldingPhase[], rest: Pick<Band, 'phase' | 'max_gap_s'>): Band[] =>
      MOTIONS.flatMap((quantity) => {
        const approved = phases.flatMap((phase) => phase[quantity] ?? [])
        if (approved.length < phases.length || settled > to) return []
        const range = rangeOf(unsigned ? approved.map(Math.abs) : approved, tolerance_pct)
        return [{ ...drive, quantity, from: Math.max(from, settled), to, ...range, ...rest }]
      })
    const bands = [
      ...windows.flatMap((window) => bandsOver(window, [window.phase], { phase: window.phase.name, max_gap_s: maxGapOf(run) })),
      ...doubtful.flatMap((window) => bandsOver(window, window.phases, { max_gap_s: null })),
    ]
    if (longest_rest_s === 0) return { checks, bands }
    const allowed_s = round((approvedSeconds(moving) * resting_pct) / 100)
    const judge = (traces: Trace[]): Check[] => traces.flatMap((trace) => checkResting(bands, trace, allowed_s))
    const span = { asset: run.asset.id, from: Math.min(run.started_at, settled), to: lastInstant(run) }
    return { checks, bands, studies: [{ ...span, quantities: [...MOTIONS], judge }] }
  },
})
