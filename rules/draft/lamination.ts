import { laidPlies } from '../catalogue/lamination/schedule.ts'
import { type Run, recipeOf } from '../run.ts'
import type { LaminationRecipe } from '../schemas/lamination-recipe.ts'
import { Refusal } from '../schemas/problems.ts'
import { eventsOf } from '../timeline.ts'
import { windowAround } from './samples.ts'

const CATALYST_MARGIN_PCT = 0.25

/** The window between plies and a cure cycle are the resin supplier's to give, so no run can supply them. */
export function draftLamination(run: Run, given_s?: [number, number]): Pick<LaminationRecipe, 'catalyst_pct' | 'plies' | 'ply_interval_s'> {
  const source = recipeOf(run, 'lamination')
  const doses_pct = eventsOf(run.events, 'resin.mixed').flatMap(({ resin_kg, catalyst_g }) =>
    catalyst_g === undefined ? [] : catalyst_g / (10 * resin_kg),
  )
  const plies = laidPlies(run).map(({ kind, weight_g_m2, direction_deg }) => ({
    kind,
    weight_g_m2,
    ...(direction_deg !== undefined && { direction_deg }),
  }))
  const ply_interval_s = given_s ?? source?.ply_interval_s
  if (plies.length > 1 && !ply_interval_s && !source?.plies)
    throw new Refusal('invalid', [{ path: 'ply_interval_s', message: "is required for the plies: take it from the resin's data sheet" }])
  return {
    ply_interval_s,
    ...(doses_pct.length > 0 && { catalyst_pct: windowAround(doses_pct, CATALYST_MARGIN_PCT, 2, source?.catalyst_pct) }),
    ...(plies.length > 0 && !source?.plies && { plies }),
  }
}
