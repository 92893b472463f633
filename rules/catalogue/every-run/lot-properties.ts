import { isBelow, round } from '../../numbers.ts'
import { atLeast, atMost, type Check, defineRule } from '../../rule.ts'
import type { Grade, Lot } from '../../schemas/lot.ts'
import { EVERY_PROCESS, measured, unknown } from '../checks.ts'
import { eachPolyethyleneLot } from './lots.ts'

/** To three decimals, so "below 0.930" is "at most 0.929". */
const DENSITY_G_CM3: Record<Grade, { low?: number; high: number }> = {
  LDPE: { high: 0.929 },
  MDPE: { low: 0.93, high: 0.945 },
  HDPE: { low: 0.946, high: 0.972 },
}
const YIELD_N_MM2: Record<Grade, number> = { LDPE: 7.5, MDPE: 13, HDPE: 17 }
const HDPE_MELT_INDEX = { low: 0.03, high: 10 }
const HDPE_WATER_PCT = { low: 0.01, high: 0.017 }

const limits = {
  melt_index_tolerance_g_10min: atMost(1),
  melt_index_g_10min: atMost(3.5),
  pigment_pct: atMost(4),
  hardness_tolerance_shore_d: atMost(3),
  drop_impact_j_mm: atLeast(15),
}
type Figures = Record<keyof typeof limits, number>

/** Half a thousandth rounds up, even where its binary value falls just short. */
const toThreeDecimals = (value: number): number => round(value + 1e-9, 3)

export function gradeOf({ grade, density_g_cm3 }: Lot): Grade | undefined {
  if (grade || density_g_cm3 === undefined) return grade
  const density = toThreeDecimals(density_g_cm3)
  return isBelow(density, 0.93) ? 'LDPE' : isBelow(density, 0.946) ? 'MDPE' : 'HDPE'
}

function meltIndex(lot: Lot, grade: Grade, figures: Figures): Check[] {
  const { id, melt_index_g_10min: value, stated_melt_index_g_10min: stated } = lot
  if (value === undefined) return [unknown(`Lot ${id} has no melt index`)]
  const against = (range: { low?: number; high: number }): Check => measured(`The melt index of lot ${id}`, value, 'g/10 min', range)
  if (grade === 'HDPE') return [against(HDPE_MELT_INDEX)]
  const tolerance = figures.melt_index_tolerance_g_10min
  const nearStated =
    stated === undefined ? unknown(`Lot ${id} has no stated melt index`) : against({ low: stated - tolerance, high: stated + tolerance })
  return [against({ high: figures.melt_index_g_10min }), nearStated]
}

function whereGiven(lot: Lot, grade: Grade | undefined, figures: Figures): Check[] {
  const given = (what: string, value: number | undefined, unit: string, range: { low?: number; high?: number } | undefined): Check[] =>
    value === undefined || !range ? [] : [measured(`The ${what} of lot ${lot.id}`, value, unit, range)]
  const [stated, tolerance] = [lot.stated_hardness_shore_d, figures.hardness_tolerance_shore_d]
  return [
    ...given('pigment content', lot.pigment_pct, '%', { high: figures.pigment_pct }),
    ...given('tensile yield', lot.tensile_yield_n_mm2, 'N/mm²', grade && { low: YIELD_N_MM2[grade] }),
    ...given(
      'hardness',
      lot.hardness_shore_d,
      'Shore D',
      stated === undefined ? undefined : { low: stated - tolerance, high: stated + tolerance },
    ),
    ...given('drop impact', lot.drop_impact_j_mm, 'J/mm', { low: figures.drop_impact_j_mm }),
    ...given('water absorption', lot.water_absorption_pct, '%', grade === 'HDPE' ? HDPE_WATER_PCT : undefined),
  ]
}

function check(lot: Lot, figures: Figures): Check[] {
  const grade = gradeOf(lot)
  const density =
    grade && lot.density_g_cm3 !== undefined
      ? measured(`The density of ${grade} lot ${lot.id}`, toThreeDecimals(lot.density_g_cm3), 'g/cm³', DENSITY_G_CM3[grade])
      : unknown(`Lot ${lot.id} has no density`)
  return [density, ...(grade ? meltIndex(lot, grade, figures) : []), ...whereGiven(lot, grade, figures)]
}

export const lotProperties = defineRule({
  id: 'lot.properties',
  title: 'Polyethylene properties',
  clause: 'BKI-TP 2.A.3, 2.B.1, Tables 2.2 and 2.3; Tasneef Sec.2 1.2.2',
  processes: EVERY_PROCESS,
  window: 'Every polyethylene lot that the run names',
  waivable: true,
  limits,
  requirement: (figures) =>
    `Density in g/cm³: LDPE below 0.930, MDPE 0.930–0.945, HDPE 0.946–0.972. Melt index in g/10 min: LDPE and MDPE within ±${figures.melt_index_tolerance_g_10min} of the stated value and at most ${figures.melt_index_g_10min}; HDPE 0.03–10. ` +
    `Where given: pigment at most ${figures.pigment_pct} %, tensile yield at least 7.5 / 13 / 17 N/mm², hardness within ±${figures.hardness_tolerance_shore_d} Shore D of stated, drop impact at least ${figures.drop_impact_j_mm} J/mm, HDPE water absorption 0.010–0.017 %`,
  interpretation:
    "Density is rounded to three decimals first, which closes the gap between the grades. A lot with no stated grade takes the grade of its density. LDPE or MDPE with no stated melt index is unknown; hardness is judged only where a stated value is given. A note calls the HDPE figures of Table 2.3 typical, but 2.B.1 calls them requirements, so they are limits here. The 22 N/mm² yield in Tasneef's Table 1 is a design value for HDPE whose maker has given none, and is not applied. The tables' other rows, such as modulus, creep and ageing, are left to the material's approval.",
  priority: 'high',
  advice: "Stop using this lot, and ask QA to check the supplier's certificate.",
  plan: (run, figures) => eachPolyethyleneLot(run, (lot) => check(lot, figures)),
})
