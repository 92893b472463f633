import type { Asset } from '../../rules/schemas/asset.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import type { YardDocument } from '../../rules/schemas/yard.ts'
import type { Yard } from '../store/yard.ts'

function keepCalibrations(asset: Asset, before: Asset | undefined): Asset {
  const sensors = asset.sensors?.map((sensor) => {
    const calibrations = sensor.calibrations ?? before?.sensors?.find(({ id }) => id === sensor.id)?.calibrations
    return { ...sensor, ...(calibrations && { calibrations }) }
  })
  return { ...asset, ...(sensors && { sensors }) }
}

function keepStock({ storage, used_up, ...lot }: Lot, before: Lot | undefined): Lot {
  const [stays, day] = [storage ?? before?.storage, used_up ?? before?.used_up]
  return { ...lot, ...(stays && { storage: stays }), ...(day && { used_up: day }) }
}

/** Fills in the day-to-day upkeep that a document leaves out, so that sending the yard's file again does not undo it. */
export function withUpkeep(document: YardDocument, yard: Yard): YardDocument {
  return {
    ...document,
    assets: document.assets?.map((asset) => keepCalibrations(asset, yard.assets.get(asset.id))),
    lots: document.lots?.map((lot) => keepStock(lot, yard.lots.get(lot.id))),
  }
}
