import type { Check, Plan } from '../../rule.ts'
import type { Run } from '../../run.ts'
import { isPolyethylene, type Lot } from '../../schemas/lot.ts'
import { unknown } from '../checks.ts'

/** Nothing can be said of a lot that is not named, or is named and not registered. */
export function missingLots({ lot_ids, lots }: Run): Check[] {
  if (lot_ids.length === 0) return [unknown('The run names no material lot')]
  return lot_ids.filter((id) => !lots.some((lot) => lot.id === id)).map((id) => unknown(`Lot ${id} is not registered`))
}

/** Plans a rule about each polyethylene lot. It does not apply to a lamination that has none. */
export function eachPolyethyleneLot(run: Run, check: (lot: Lot) => Check[]): Plan | undefined {
  const lots = run.lots.filter(isPolyethylene)
  if (run.process === 'lamination' && lots.length === 0) return undefined
  const checks = [...missingLots(run), ...lots.flatMap(check)]
  return { checks: checks.length > 0 ? checks : [unknown('The run names no polyethylene lot')] }
}
