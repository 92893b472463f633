import { measured } from '../catalogue/checks.ts'
import { type InspectionOf, type Outcome, standing, timeOf, type VesselRule } from './facts.ts'
import { gravest, inspected, madeAt, outstanding, stated } from './inspected.ts'

const PORES_PCT = { structural: 15, other: 20 }

function judgeVisual(visual: InspectionOf<'visual'>): Outcome {
  const pores = (where: string, pct: number | undefined, high: number) =>
    pct === undefined ? [] : [measured(`Pore content ${where}`, pct, '%', { high })]
  return gravest([
    stated('The visual check', visual),
    ...pores('in structural parts', visual.pores_structural_pct, PORES_PCT.structural),
    ...pores('elsewhere', visual.pores_other_pct, PORES_PCT.other),
  ])
}

export const visual: VesselRule = {
  id: 'vessel.visual',
  title: 'Visual check',
  clause: 'BKI-TP 4.B.3, 4.B.4.3, Table 2.2',
  window: 'Every vessel',
  requirement: `A passed check for surface flaws and tight joints. Where measured, pores are at most ${PORES_PCT.structural} % of the thickness in structural parts and ${PORES_PCT.other} % elsewhere`,
  interpretation:
    'The check is of the finished vessel, so a moulding, weld or lay-up that ends after it calls for another. Laminated vessels get it too.',
  check(facts) {
    const visuals = standing(facts, 'visual')
    const last = facts.runs.toSorted((a, b) => madeAt(a) - madeAt(b)).at(-1)
    const current = visuals.some((one) => !last || timeOf(one) >= madeAt(last))
    const wanted = visuals.length > 0 ? `The visual check is to be repeated after run ${last?.id}` : 'The visual check is still to be done'
    return [
      ...inspected(visuals, (one) => ({ ...judgeVisual(one), subject: 'visual' })),
      ...inspected(standing(facts, 'reinspection'), (one) => stated(`The re-inspection of repair ${one.repair}`, one)),
      ...(current ? [] : [outstanding('visual', wanted)]),
    ]
  },
}
