import { isWithin, round } from '../../numbers.ts'
import { atLeast, atMost, type Check, defineRule, type Plan } from '../../rule.ts'
import { type Run, recipeOf } from '../../run.ts'
import type { Butt, Fillet } from '../../schemas/welding-recipe.ts'
import { fail, measured, pass, unknown, warn } from '../checks.ts'
import { permissibleLoad, throatMm } from './fillet.ts'

const limits = {
  throat_of_plate_pct: atLeast(100),
  support_min_pct: atLeast(15),
  support_max_pct: atMost(30),
  free_edge_min_pct: atLeast(70),
  free_edge_max_pct: atMost(80),
}
type Figures = Record<keyof typeof limits, number>

function penetration({ full_penetration }: Butt): Check {
  if (full_penetration === undefined) return unknown('The WPS does not say whether the butt has full penetration')
  return full_penetration ? pass('The butt has full penetration') : fail('The butt has only partial penetration')
}

function position({ from_support_pct, from_free_edge_pct }: Butt, figures: Figures): Check {
  const placed = (pct: number, from: string, low: number, high: number): Check => {
    const said = `It lies ${pct} % of the span from ${from}`
    return isWithin(pct, low, high)
      ? pass(said)
      : warn(`The butt lies ${pct} % of the span from ${from}, outside ${low}–${high} %, so the design must treat it as simply supported`)
  }
  if (from_free_edge_pct !== undefined)
    return placed(from_free_edge_pct, 'the free edge', figures.free_edge_min_pct, figures.free_edge_max_pct)
  if (from_support_pct !== undefined) return placed(from_support_pct, 'a support', figures.support_min_pct, figures.support_max_pct)
  return warn('The WPS does not say where in the span the butt lies')
}

/** The weakest of the parts being joined, if each certificate gives a yield. Filler rod is not parent material. */
function parentYield({ lots }: Run): number | undefined {
  const parents = lots.filter(({ material }) => material === 'pe_sheet' || material === 'pe_pipe')
  const yields = parents.flatMap(({ tensile_yield_n_mm2 }) => tensile_yield_n_mm2 ?? [])
  return yields.length > 0 && yields.length === parents.length ? Math.min(...yields) : undefined
}

function fillet(run: Run, joint: Fillet, figures: Figures): Plan {
  const { leg_mm, sides, thinner_plate_mm, yield_n_mm2 = parentYield(run) } = joint
  if (leg_mm === undefined || sides === undefined || thinner_plate_mm === undefined) {
    const lacking = (['leg_mm', 'sides', 'thinner_plate_mm'] as const).filter((field) => joint[field] === undefined)
    return { checks: [unknown(`The WPS does not give the fillet's ${lacking.join(', ')}`)] }
  }
  const total_throat_mm = sides * throatMm(leg_mm)
  const load = yield_n_mm2 === undefined ? undefined : permissibleLoad(yield_n_mm2, leg_mm)
  return {
    checks: [
      measured("The fillet's total throat", total_throat_mm, 'mm', { low: (thinner_plate_mm * figures.throat_of_plate_pct) / 100 }),
      ...(sides === 1 ? [warn('The fillet is welded on one side, where a double fillet is the rule')] : []),
      ...(load ? [] : [warn('Neither the WPS nor the lots give a yield stress, so the permissible load cannot be stated')]),
    ],
    details: {
      leg_mm,
      total_throat_mm: round(total_throat_mm, 2),
      yield_n_mm2: yield_n_mm2 ?? null,
      permissible_along_n_mm: load ? round(load.along_n_mm, 1) : null,
      permissible_across_n_mm: load ? round(load.across_n_mm, 1) : null,
    },
  }
}

export const joint = defineRule({
  id: 'weld.joint',
  title: 'Joint design',
  clause: 'Tasneef Sec.2 1.2.3; AMSA, Butt Welds, Location of butt welds, Fillet Welds',
  processes: ['welding'],
  window: 'Each seam whose WPS describes its joint',
  waivable: true,
  limits,
  requirement: (figures) =>
    `A butt has full penetration, and should lie ${figures.support_min_pct}–${figures.support_max_pct} % of the span from a support or ${figures.free_edge_min_pct}–${figures.free_edge_max_pct} % from a free edge. ` +
    `A fillet's total throat, leg / √2 a side, is at least ${figures.throat_of_plate_pct} % of the thinner plate`,
  interpretation:
    "A butt that lies elsewhere, or whose place is not given, is a warning: AMSA allows it if the design treats it as simply supported. In a panel with a free edge, only the distance from that edge counts. Tasneef prefers double fillets, so a single one with enough throat is a warning; its preference for butts welded from both sides is not judged. A fillet's permissible load is given for one side: 0.33 × yield × leg / √2 along it and √1.5 times that across it. AMSA's text calls these stresses, but its Table 1 shows that they are loads in N/mm. The formula is followed where the table rounds higher, by 0.1 N/mm across a 16 mm leg. With no yield stress known, the load is left out with a warning.",
  priority: 'high',
  advice: 'Stop the seam, and ask QA to have the designer correct the joint in the WPS.',
  plan(run, figures) {
    const joint = recipeOf(run, 'welding')?.joint
    if (!joint) return undefined
    return joint.type === 'butt' ? { checks: [penetration(joint), position(joint, figures)] } : fillet(run, joint, figures)
  },
})
