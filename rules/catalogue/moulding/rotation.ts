import { flat } from '../../curve.ts'
import type { Window } from '../../reading.ts'
import { atMost, type Band, defineRule } from '../../rule.ts'
import { maxGapOf, recipeOf } from '../../run.ts'
import type { MouldingPhase } from '../../schemas/moulding-recipe.ts'
import { NO_RECIPE } from '../checks.ts'
import { phaseWindows } from './cycle.ts'

export const MOTIONS = ['major_rpm', 'minor_rpm', 'rock_deg'] as const

/** The values of a motion that one or another of these phases allows. Undefined if any of them leaves it free. */
function rangeOf(phases: MouldingPhase[], motion: (typeof MOTIONS)[number], tolerance_pct: number): Pick<Band, 'low' | 'high'> | undefined {
  const approved = phases.flatMap((phase) => phase[motion] ?? [])
  if (approved.length < phases.length) return undefined
  const edges = approved.flatMap((value) => [value * (1 - tolerance_pct / 100), value * (1 + tolerance_pct / 100)])
  return { low: flat(Math.min(...edges)), high: flat(Math.max(...edges)) }
}

export const rotation = defineRule({
  id: 'roto.rotation',
  title: 'Rotation',
  clause: 'BKI-TP 4.B.2.3',
  processes: ['rotomoulding'],
  window: 'Each phase that names a motion, once the drive has had time to settle',
  waivable: true,
  limits: { tolerance_pct: atMost(5, 'yard'), settling_s: atMost(30, 'yard') },
  requirement: ({ tolerance_pct, settling_s }) =>
    `Each motion is within ±${tolerance_pct} % of the approved value, from ${settling_s} s into the run (yard)`,
  interpretation:
    "A rock_deg reading is the amplitude of the rocking, not the angle at that instant. Where a lost event leaves the phase in doubt, a motion that none of the possible phases allows still fails. The clause asks for the same rotation every time and gives no tolerance, so both figures are the yard's.",
  priority: 'critical',
  advice: 'Check the drive at once: a mould that stands still pools its melt.',
  plan(run, { tolerance_pct, settling_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const moving = recipe.phases.filter((phase) => MOTIONS.some((motion) => phase[motion] !== undefined))
    if (moving.length === 0) return undefined
    const { windows, doubtful, checks } = phaseWindows(run, recipe, moving)
    const settled = Math.min(run.started_at, ...windows.map(({ from }) => from)) + settling_s * 1000
    const bandsOver = ({ from, to }: Window, phases: MouldingPhase[], rest: Pick<Band, 'phase' | 'max_gap_s'>): Band[] =>
      MOTIONS.flatMap((quantity) => {
        const range = rangeOf(phases, quantity, tolerance_pct)
        return range && settled <= to ? [{ asset: run.asset.id, quantity, from: Math.max(from, settled), to, ...range, ...rest }] : []
      })
    const bands = [
      ...windows.flatMap((window) => bandsOver(window, [window.phase], { phase: window.phase.name, max_gap_s: maxGapOf(run) })),
      ...doubtful.flatMap((window) => bandsOver(window, window.phases, { max_gap_s: null })),
    ]
    return { checks, bands }
  },
})
