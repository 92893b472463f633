import { type Check, defineRule } from '../../rule.ts'
import type { Run } from '../../run.ts'
import { isPolyethylene, type Lot } from '../../schemas/lot.ts'
import { EVERY_PROCESS, pass, unknown } from '../checks.ts'
import { missingLots } from './lots.ts'

const PARTICULARS = {
  supplier: 'maker',
  type: 'type',
  certificate: 'approval reference',
  batch: 'batch number',
  manufactured: 'date of manufacture',
} as const

/** What a resin, gelcoat or glass lot should state and does not. */
export function lackingParticulars(lot: Lot): string[] {
  if (lot.material !== 'resin' && lot.material !== 'gelcoat' && lot.material !== 'glass') return []
  return Object.entries(PARTICULARS).flatMap(([field, name]) => (lot[field as keyof typeof PARTICULARS] === undefined ? [name] : []))
}

function check(lot: Lot): Check {
  const lacking = lackingParticulars(lot)
  if (lacking.length > 0) {
    return lot.control_test
      ? pass(`Lot ${lot.id} has control test ${lot.control_test}`)
      : unknown(`Lot ${lot.id} lacks its ${lacking.join(', ')}, and has no control test`)
  }
  return lot.certificate ? pass(`Lot ${lot.id} has certificate ${lot.certificate}`) : unknown(`Lot ${lot.id} has no supplier's certificate`)
}

/** A run whose lots leave out what the hull is made of is as undocumented as one that names none. */
function mainMaterial({ process, lots }: Run): Check[] {
  if (process === 'lamination') return lots.some(({ material }) => material === 'resin') ? [] : [unknown('The run names no resin lot')]
  if (process === 'rotomoulding')
    return lots.some(({ material }) => material === 'pe_powder') ? [] : [unknown('The run names no powder lot')]
  return lots.some(isPolyethylene) ? [] : [unknown('The run names no polyethylene lot')]
}

export const lotCertificate = defineRule({
  id: 'lot.certificate',
  title: 'Material certificates',
  clause: 'BKI-TP 4.B.4.1, 4.C.4.2; BKI-FRP 6.A.2, 6.A.3',
  processes: EVERY_PROCESS,
  window: 'Every lot that the run names',
  waivable: true,
  limits: {},
  requirement: () =>
    "Each lot is registered with a supplier's certificate. Resin and glass also have maker, type, batch and date of manufacture, or else a control test",
  interpretation:
    'The lots must include the material of the hull: powder for moulding, polyethylene for welding, resin for lamination. Gelcoat counts as resin for its particulars. BKI-FRP lets a control test replace the marking only when a recognised institution has verified it, so control_test should name that report.',
  priority: 'medium',
  advice: 'Check the lot numbers on the job. Ask QA to register the delivery with its certificate.',
  plan(run) {
    const missing = missingLots(run)
    return { checks: [...(missing.length > 0 ? missing : mainMaterial(run)), ...run.lots.map(check)] }
  },
})
