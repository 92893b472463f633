import { round, sum } from '../../numbers.ts'
import { atLeast, atMost, type Check, defineRule } from '../../rule.ts'
import { recipeOf } from '../../run.ts'
import type { Ply } from '../../schemas/lamination-recipe.ts'
import { fail, measured, pass } from '../checks.ts'
import { type LaidPly, laidPlies, placesOf, plyInWords } from './schedule.ts'
import { dueInLayUp, whileLayingUp } from './stages.ts'

/** BKI-FRP 7.B.3. */
const MM_PER_G_M2 = { csm: 0.7 / 300, wr: 0.974 / 800 }

type Figures = Record<'first_mat_g_m2' | 'direction_deg' | 'overlap_mm' | 'stagger_mm', number>

/** Fibres at 179° lie 1° from those at 0°. */
function degreesApart(a: number, b: number): number {
  const apart = Math.abs(a - b) % 180
  return Math.min(apart, 180 - apart)
}

function againstGelcoat(ply: LaidPly, most_g_m2: number): Check {
  if (ply.kind !== 'csm') return fail(`The ply next to the gelcoat is ${plyInWords(ply)}, not chopped strand mat`)
  return measured('The mat next to the gelcoat', ply.weight_g_m2, 'g/m²', { high: most_g_m2 })
}

function workmanship({ ply, direction_deg, overlap_mm, stagger_mm }: LaidPly, planned: Ply | undefined, figures: Figures): Check[] {
  const checks: Check[] = []
  if (direction_deg !== undefined) {
    const off_deg = degreesApart(direction_deg, planned?.direction_deg ?? 0)
    checks.push(measured(`The error in the direction of ply ${ply}`, off_deg, '°', { high: figures.direction_deg }))
  }
  if (overlap_mm !== undefined) checks.push(measured(`The overlap in ply ${ply}`, overlap_mm, 'mm', { low: figures.overlap_mm }))
  if (stagger_mm !== undefined) checks.push(measured(`The stagger of ply ${ply}`, stagger_mm, 'mm', { low: figures.stagger_mm }))
  return checks
}

export const plies = defineRule({
  id: 'lam.plies',
  title: 'Laminate schedule',
  clause: 'BKI-FRP 6.C.5.1, 5.2, 4.3, 4.4; 7.B.3',
  processes: ['lamination'],
  window: 'Each ply, if the recipe lists plies',
  waivable: true,
  limits: { first_mat_g_m2: atMost(450), direction_deg: atMost(5), overlap_mm: atLeast(50), stagger_mm: atLeast(100) },
  requirement: ({ first_mat_g_m2, direction_deg, overlap_mm, stagger_mm }) =>
    `The plies are laid in the recipe's order, with mat of at most ${first_mat_g_m2} g/m² next to the gelcoat. Where measured: direction within ±${direction_deg}°, overlap at least ${overlap_mm} mm, stagger at least ${stagger_mm} mm`,
  interpretation:
    'A wrong, extra or misplaced ply fails; one that is not recorded is unknown. Where the recipe gives no direction it is 0°. The standard lets the first mat be left out if the laminate resists water without it, which takes a concession here.',
  priority: 'high',
  advice: 'Stop before the next ply. Lift the ply while it is wet, or tell QA.',
  plan(run, figures) {
    const schedule = recipeOf(run, 'lamination')?.plies
    if (!schedule) return undefined
    const laid = laidPlies(run)
    const broken = placesOf(schedule, laid).flatMap(({ ply, place }, index) => {
      const checks = [
        ...(place === undefined ? [fail(`Ply ${ply.ply}, ${plyInWords(ply)}, is not the next in the schedule`)] : []),
        ...(index === 0 && !place ? [againstGelcoat(ply, figures.first_mat_g_m2)] : []),
        ...workmanship(ply, schedule[place ?? index], figures),
      ]
      return checks.filter(({ status }) => status !== 'pass').map((check) => ({ ...check, at: ply.ts }))
    })
    const count =
      laid.length < schedule.length
        ? dueInLayUp(run, `Recorded: ${laid.length} of the schedule's ${schedule.length} plies`)
        : pass('Every ply was laid as the schedule says')
    return {
      checks: [...broken, count, ...whileLayingUp(run)],
      details: {
        plies_laid: laid.length,
        glass_weight_g_m2: round(sum(laid.map(({ weight_g_m2 }) => weight_g_m2))),
        nominal_thickness_mm: round(sum(laid.map(({ kind, weight_g_m2 }) => weight_g_m2 * MM_PER_G_M2[kind]))),
      },
    }
  },
})
