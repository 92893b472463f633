import { round } from '../rules/numbers.ts'
import type { Process } from '../rules/schemas/recipe.ts'
import type { InspectionInput } from '../rules/vessel/schemas.ts'
import { seeded } from './random.ts'

const SURVEY_POINTS = 20
/** A rotomoulded wall, as a share of the thickness that the rule asks for. */
const WALL = { rule_mm: 5, mean: 1.12, scatter: 0.12 }

/** What an inspector finds on a sound hull, apart from its seams. */
export function hullInspections(seed: string, vessel: string, process: Process): InspectionInput[] {
  const random = seeded(seed, vessel, 'inspection')
  const always: InspectionInput[] = [
    { kind: 'marking', passed: true, ...(process !== 'lamination' && { material_plate: true }) },
    { kind: 'visual', passed: true },
  ]
  if (process !== 'rotomoulding') return always
  const points_mm = Array.from({ length: SURVEY_POINTS }, () => round(WALL.rule_mm * (WALL.mean + random.jitter(WALL.scatter)), 1))
  return [...always, { kind: 'thickness', area: 'bottom', points_mm, rule_thickness_mm: WALL.rule_mm }]
}

/** A sound seam's visual check, and the tests that its WPS asks for. */
export const seamInspections = (seam: string, ndt: string[] = []): InspectionInput[] =>
  ['visual', ...ndt].map((method) => ({ kind: 'weld', seam, method, passed: true }))
