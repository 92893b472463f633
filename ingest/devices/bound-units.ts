import type { Quantity } from '../../rules/quantities.ts'
import { type BindingUnit, type BoundValue, unitKey } from '../../rules/schemas/binding.ts'
import { quoted, refuse } from '../refuse.ts'
import { spellingsOf } from '../units.ts'
import type { Field } from './field.ts'

const ZERO_C_IN_K = 273.15
const SPELLINGS = spellingsOf(['_c', '_kg'])

/** The units in which a quantity may come. None for a quantity that has only its own. */
export const unitsOf = (quantity: Quantity): BindingUnit[] =>
  quantity.endsWith('_c') ? ['c', 'f', 'k'] : quantity.endsWith('_kg') ? ['kg', 'g', 'lb'] : []

/** A key such as `temp_f` states its unit. */
export const unitInName = (path = ''): string | undefined =>
  /(?:temp(?:erature)?_([cf])|_(kg|lb))$/i.exec(path)?.slice(1).join('').toLowerCase()

export function inOwnUnit(value: number, bound: BoundValue, field: Field): number {
  const units = unitsOf(bound.quantity)
  if (units.length === 0) return value
  // What a device says of its raw value does not hold for one that has been scaled.
  const said = bound.unit && bound.scale !== undefined ? undefined : (field.unit ?? unitInName(field.path))
  const stated = units.find((unit) => unit === unitKey(said ?? ''))
  if (stated && bound.unit && stated !== bound.unit)
    refuse(`the device sends ${bound.quantity} in ${quoted(said)}, and the binding says ${bound.unit}`)
  const unit = bound.unit ?? stated ?? refuse(`the unit of ${bound.quantity} is not known: give it in the binding, as ${units.join(', ')}`)
  return SPELLINGS.get(`_${unit}`)?.convert(value) ?? value - ZERO_C_IN_K
}
