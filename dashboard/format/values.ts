import { isAbove, isBelow, round } from '../../rules/numbers.ts'
import { QUANTITIES, type Quantity } from '../../rules/quantities.ts'
import type { Asset } from '../../rules/schemas/asset.ts'

export interface Limits {
  low?: number
  high?: number
}

export function sideOf(value: number, { low, high }: Limits): 'low' | 'high' | undefined {
  if (low !== undefined && isBelow(value, low)) return 'low'
  return high !== undefined && isAbove(value, high) ? 'high' : undefined
}

const decimalsOf = (quantity: Quantity): number => (QUANTITIES[quantity].deadband < 0.1 ? 2 : 1)

/** A value to its quantity's usual decimals, or more where rounding would put it on the other side of a limit. */
export function figure(quantity: Quantity, value: number, limits: Limits = {}): string {
  let decimals = decimalsOf(quantity)
  while (decimals < 4 && sideOf(round(value, decimals), limits) !== sideOf(value, limits)) decimals++
  return round(value, decimals).toFixed(decimals).replace('-', '−')
}

export const measure = (quantity: Quantity, value: number, limits?: Limits): string =>
  `${figure(quantity, value, limits)}\u00a0${QUANTITIES[quantity].unit}`

/** "10 to 18 °C", "≥ 18 °C", or nothing where there is no limit. */
export function allowed(quantity: Quantity, { low, high }: Limits): string {
  const { unit } = QUANTITIES[quantity]
  const short = (value: number): number => round(value, decimalsOf(quantity))
  if (low !== undefined && high !== undefined) return `${short(low)} to ${short(high)}\u00a0${unit}`
  if (low !== undefined) return `≥ ${short(low)}\u00a0${unit}`
  return high === undefined ? '' : `≤ ${short(high)}\u00a0${unit}`
}

/** One of our own names as a label: `after_sintering` gives "After sintering". Not for users' ids. */
export const label = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ')

export const quantityLabel = (quantity: Quantity): string => label(QUANTITIES[quantity].label)
export const assetName = (asset: Asset): string => asset.name ?? asset.id

export const KIND_LABELS: Record<Asset['kind'], string> = {
  moulder: 'Moulder',
  lamination_zone: 'Lamination zone',
  store: 'Store',
  hdpe_area: 'HDPE area',
  cure_oven: 'Cure oven',
  welding_station: 'Welding station',
}
