import { measured, unknown } from '../catalogue/checks.ts'
import { round, sum } from '../numbers.ts'
import { type InspectionOf, type Outcome, standing, type VesselRule } from './facts.ts'
import { gravest, inspected } from './inspected.ts'
import { ruleThickness } from './rule-thickness.ts'

export const SURVEY_POINTS = 20
const SHORTFALL_PCT = 15

type Survey = Pick<InspectionOf<'thickness'>, 'points_mm' | 'rule_thickness_mm' | 'scantling'>

export function judgeSurvey(area: string, { points_mm, rule_thickness_mm, scantling }: Survey): Outcome {
  const rule_mm = scantling ? round(ruleThickness(scantling), 2) : rule_thickness_mm
  if (rule_mm === undefined) return { status: 'unknown', message: `The survey of ${area} has no rule thickness` }
  const points = points_mm.length
  const mean_mm = sum(points_mm) / points
  const thinnest_mm = Math.min(...points_mm)
  const outcome = gravest([
    points < SURVEY_POINTS
      ? unknown(`The survey of ${area} has ${points} of the ${SURVEY_POINTS} points that it needs`)
      : measured(`The mean thickness of ${area}`, mean_mm, 'mm', { low: rule_mm }),
    measured(`The thinnest point of ${area}`, thinnest_mm, 'mm', { low: rule_mm * (1 - SHORTFALL_PCT / 100) }),
  ])
  return { ...outcome, details: { points, rule_thickness_mm: rule_mm, mean_mm: round(mean_mm), thinnest_mm } }
}

export const thickness: VesselRule = {
  id: 'vessel.thickness',
  title: 'Thickness',
  clause: 'BKI-TP 3.B.2, 3.C.2.1',
  window: 'Where measured',
  requirement: `At least ${SURVEY_POINTS} points, whose mean is at least the rule thickness, and none more than ${SHORTFALL_PCT} % below it`,
  interpretation:
    'Rule thickness is entered, or computed as k · s · √(P / (6.7 L)) · (14 + 3.6 L) to 0.01 mm, and 0.8 of that for an inner hull. P is interpolated linearly in speed and length. Under 10 kn or 3 m the edge of the table is used; over 45 kn or 24 m nothing is computed. The rounding to a standard thickness that 3.B.4 allows (down by 3 % at most) is not applied: enter the rounded figure to use it.',
  check: (facts) => inspected(standing(facts, 'thickness'), (one) => ({ ...judgeSurvey(one.area, one), subject: `thickness/${one.area}` })),
}
