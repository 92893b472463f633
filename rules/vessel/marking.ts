import { fail, unknown } from '../catalogue/checks.ts'
import { type InspectionOf, type Outcome, standing, timeOf, type Unruled, type VesselFacts, type VesselRule } from './facts.ts'
import { gravest, inspected, madeAt, outstanding, stated } from './inspected.ts'

function judgeMarking(marking: InspectionOf<'marking'>, { runs }: VesselFacts): Outcome {
  const plated = marking.material_plate
  const processes = runs.map(({ process }) => process)
  const needsPlate = processes.includes('rotomoulding') || (runs.length > 0 && !processes.includes('lamination'))
  const plate = plated === false ? fail('The material plate is missing') : unknown('The material plate was not checked')
  return gravest([stated('The marking check', marking), ...(needsPlate && !plated ? [plate] : [])])
}

function uniqueness({ runs }: VesselFacts): Unruled[] {
  const ids = runs.filter(({ process, verdict }) => process === 'rotomoulding' && verdict !== 'aborted').map(({ id }) => id)
  if (ids.length < 2) return []
  return [{ key: 'marking/unique', status: 'fail', message: `Mouldings ${ids.join(', ')} carry the same vessel number` }]
}

export const marking: VesselRule = {
  id: 'vessel.marking',
  title: 'Marking',
  clause: 'BKI-TP 4.A.2.1, 4.B.4.4; VTT 1.9.1',
  window: 'Every vessel',
  requirement:
    'A unique, durable production number that identifies the mould (or the yard number or CIN). On polyethylene, a material plate',
  interpretation:
    'The inspector confirms the number on the hull; the record ties it to the mould. Two mouldings under one number hold the vessel, unless one was aborted. A check made before the hull was moulded was not of that hull, and is repeated. A vessel that was moulded, or has no lamination run, is taken to be polyethylene.',
  check(facts) {
    const markings = standing(facts, 'marking')
    const hull = facts.runs.findLast(({ process }) => process === 'rotomoulding')
    const current = markings.some((one) => !hull || timeOf(one) >= madeAt(hull))
    const wanted = markings.length > 0 ? `The marking is to be checked again after run ${hull?.id}` : 'The marking is still to be checked'
    return [
      ...uniqueness(facts),
      ...inspected(markings, (one) => ({ ...judgeMarking(one, facts), subject: 'marking' })),
      ...(current ? [] : [outstanding('marking', wanted)]),
    ]
  },
}
