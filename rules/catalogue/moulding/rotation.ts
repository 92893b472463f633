import { flat } from '../../curve.ts'
import { atMost, defineRule } from '../../rule.ts'
import { maxGapOf, recipeOf } from '../../run.ts'
import { NO_RECIPE } from '../checks.ts'
import { phaseWindows } from './cycle.ts'

const MOTIONS = ['major_rpm', 'minor_rpm', 'rock_deg'] as const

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
  interpretation: 'A rock_deg reading is the amplitude of the rocking, not the angle at that instant.',
  priority: 'critical',
  advice: 'Check the drive at once: a mould that stands still pools its melt.',
  plan(run, { tolerance_pct, settling_s }) {
    const recipe = recipeOf(run, 'rotomoulding')
    if (!recipe) return NO_RECIPE
    const moving = recipe.phases.filter((phase) => MOTIONS.some((motion) => phase[motion] !== undefined))
    if (moving.length === 0) return undefined
    const { windows, checks } = phaseWindows(run, recipe, moving)
    const bands = windows.flatMap(({ phase, from: phaseStart, to }) =>
      MOTIONS.flatMap((quantity) => {
        const [approved, from] = [phase[quantity], Math.max(phaseStart, run.started_at + settling_s * 1000)]
        if (approved === undefined || from > to) return []
        const slack = (Math.abs(approved) * tolerance_pct) / 100
        return [
          {
            asset: run.asset.id,
            quantity,
            phase: phase.name,
            from,
            to,
            low: flat(approved - slack),
            high: flat(approved + slack),
            max_gap_s: maxGapOf(run),
          },
        ]
      }),
    )
    return { checks, bands }
  },
})
