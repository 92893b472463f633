import { temperature } from '../../rules/catalogue/moulding/temperature.ts'
import { figuresOf } from '../../rules/plan.ts'
import type { Run } from '../../rules/run.ts'
import type { Asset } from '../../rules/schemas/asset.ts'
import { CLIMATE_PACE, MOULDING_PACE } from '../../rules/warnings/forecaster.ts'
import type { PhaseEnd } from '../../rules/warnings/phase-end.ts'
import { CLIMATE_WARNINGS, warnTemperature } from '../../rules/warnings/texts.ts'
import type { Target } from '../monitor/alarms.ts'
import { standingLimitsOf } from '../monitor/asset-watch.ts'
import type { Brief } from './lookout.ts'

export const standingBriefs = (asset: Asset): Brief[] =>
  standingLimitsOf(asset).flatMap(({ rule: { id, quantity }, low, high }) => {
    const rule = CLIMATE_WARNINGS[id]
    return rule ? [{ rule, pace: CLIMATE_PACE, real: [{ rule: id, asset: asset.id, run: null }], limits: [{ quantity, low, high }] }] : []
  })

/** The bands of the phase under way, as the verdict will use them. */
export function phaseBrief(run: Run, end: PhaseEnd): Brief {
  const { bands = [], advisory = [] } = temperature.plan(run, figuresOf(temperature, run.recipe)) ?? {}
  const own = [...bands, ...advisory.map((band) => ({ ...band, advisory: true }))].filter(({ phase }) => phase === end.phase)
  const target = (rule: string): Target => ({ rule, asset: run.asset.id, run: run.id })
  return {
    rule: warnTemperature,
    pace: MOULDING_PACE,
    real: [temperature, ...(temperature.follows ?? [])].map(({ id }) => target(id)),
    limits: own.map((band) => ({ ...band, ends: { due_at: Math.min(end.due_at, band.to), closes_at: Math.min(end.closes_at, band.to) } })),
  }
}
