import { STANDING_RULES } from '../../../rules/catalogue/index.ts'
import { flat } from '../../../rules/curve.ts'
import { ASSET_QUANTITIES, type Quantity } from '../../../rules/quantities.ts'
import type { SeriesKey } from '../../../rules/reading.ts'
import { DEFAULT_GAP_S } from '../../../rules/run.ts'
import type { Asset } from '../../../rules/schemas/asset.ts'
import type { ChartBand } from '../../chart/model.ts'
import type { Wanted } from '../../chart/stored.ts'

/** A series' name in the address. Only a sensor's id can hold a slash, so no two are alike. */
export const nameOf = ({ asset, sensor, quantity }: SeriesKey): string => `${asset}/${sensor}/${quantity}`

function gapOf({ kind, sensors }: Asset, sensor: string): number {
  const process = kind === 'moulder' ? 'rotomoulding' : kind === 'welding_station' ? 'welding' : 'lamination'
  return sensors?.find(({ id }) => id === sensor)?.max_gap_s ?? DEFAULT_GAP_S[process]
}

/** Every series of an asset that has been heard, then those of registered sensors that have not. */
export function seriesOf(asset: Asset, heard: SeriesKey[]): Wanted[] {
  const own = heard.filter((key) => key.asset === asset.id).sort((a, b) => nameOf(a).localeCompare(nameOf(b)))
  const silent = (asset.sensors ?? [])
    .filter(({ id }) => !own.some(({ sensor }) => sensor === id))
    .flatMap(({ id, quantities }) => (quantities ?? ASSET_QUANTITIES[asset.kind]).map((quantity) => ({ sensor: id, quantity })))
  return [...own, ...silent].map(({ sensor, quantity }) => ({ asset: asset.id, sensor, quantity, gapS: gapOf(asset, sensor) }))
}

export function standingBands(asset: Asset, quantity: Quantity): ChartBand[] {
  const curve = (limit: number | undefined) => (limit === undefined ? undefined : flat(limit))
  return STANDING_RULES.filter((rule) => rule.quantity === quantity && rule.kinds.includes(asset.kind))
    .map((rule) => rule.range(asset))
    .filter(({ low, high }) => (low ?? high) !== undefined)
    .map(({ low, high }) => ({ from: 0, to: Number.POSITIVE_INFINITY, low: curve(low), high: curve(high) }))
}
