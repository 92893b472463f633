import type { Asset } from '../../rules/schemas/asset.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import type { YardDocument } from '../../rules/schemas/yard.ts'
import { ROOMS, roomAsset } from '../climate/rooms.ts'
import { ovenAsset } from '../lamination/oven.ts'
import { FISHER, hotCured } from '../lamination/recipes.ts'
import { FOAM_LOT, GLASS_LOT, POWDER_LOT, RESIN_LOT, ROD_LOT, SHEET_LOT } from '../lots.ts'
import { MACHINES, POINTS } from '../moulding/machines.ts'
import { approvedRecipe } from '../moulding/recipe.ts'
import { PROCEDURES, welder } from '../welding/procedures.ts'
import { type Demo, dayIn } from './calendar.ts'
import { SECOND_POWDER, SECOND_POWDER_DAYS_AGO } from './moulding-shop.ts'

const simulated = (name: string): string => `${name} (simulated)`

export function demoDocument(demo: Demo): YardDocument {
  return {
    timezone: demo.timezone,
    assets: assets().map((asset) => calibrated(asset, demo)),
    lots: lots(demo),
    moulds: [
      { id: 'SIM-M1', name: simulated('Skiff mould 1'), vessel_type: '3 m skiff', vessels_before: 20 },
      { id: 'SIM-M2', name: simulated('Skiff mould 2'), vessel_type: '3 m foam-cored skiff', vessels_before: 107 },
      { id: 'SIM-M3', name: simulated('Workboat mould'), vessel_type: '5 m workboat', vessels_before: 6 },
      { id: 'SIM-F1', name: simulated('Fishing boat mould'), vessel_type: '8 m fishing boat' },
    ],
    welders: [welder(3, dayIn(demo, 400)), welder(7, dayIn(demo, 75))],
    recipes: [
      ...Object.values(MACHINES).map(approvedRecipe),
      FISHER,
      hotCured('oven-1'),
      ...Object.values(PROCEDURES).map(({ recipe }) => recipe),
    ],
  }
}

function assets(): Asset[] {
  const probes = [...POINTS.map((id) => ({ id, quantities: ['mould_temp_c' as const] })), { id: 'air' }, { id: 'oven' }, { id: 'drive' }]
  const moulder = (id: string, name: string): Asset => ({ id, kind: 'moulder', name: simulated(name), sensors: probes })
  const station = (id: string, name: string): Asset => ({ id, kind: 'welding_station', name: simulated(name), sensors: [{ id: 'main' }] })
  return [
    moulder('arm-1', 'Carousel arm 1'),
    moulder('arm-2', 'Carousel arm 2'),
    moulder('rocker-1', 'Rock-and-roll oven'),
    roomAsset(ROOMS.shop, 'bay-1', 'Lamination bay 1'),
    roomAsset(ROOMS.shop, 'bay-2', 'Lamination bay 2'),
    ovenAsset('oven-1', 'Cure oven'),
    roomAsset(ROOMS.store, 'resin-store', 'Resin store'),
    roomAsset(ROOMS['hdpe-stock'], 'hdpe-stock', 'HDPE stock yard'),
    station('extruder-1', 'Extrusion welder'),
    station('hot-gas-1', 'Hot gas welder'),
    station('fusion-1', 'Butt fusion machine'),
  ]
}

function calibrated(asset: Asset, demo: Demo): Asset {
  const calibration = (sensor: string) => ({
    date: dayIn(demo, -120),
    valid_until: dayIn(demo, 245),
    certificate: `SIM-CAL-${asset.id}-${sensor}`,
  })
  return { ...asset, sensors: asset.sensors?.map((sensor) => ({ ...sensor, calibrations: [calibration(sensor.id)] })) }
}

function lots(demo: Demo): Lot[] {
  const delivered = { received: dayIn(demo, -40) }
  const made = { ...delivered, manufactured: dayIn(demo, -60) }
  return [
    { ...POWDER_LOT, ...delivered, used_up: dayIn(demo, -SECOND_POWDER_DAYS_AGO) },
    {
      ...POWDER_LOT,
      id: SECOND_POWDER,
      certificate: 'SIM-CERT-PE-2',
      received: dayIn(demo, -SECOND_POWDER_DAYS_AGO - 3),
      sample: { ...POWDER_LOT.sample, id: 'SIM-SAMPLE-PE-2' },
      density_g_cm3: 0.938,
      melt_index_g_10min: 2.9,
    },
    { ...FOAM_LOT, ...delivered },
    { ...SHEET_LOT, ...delivered },
    { ...ROD_LOT, ...delivered },
    { ...RESIN_LOT, ...made, expires: dayIn(demo, 120), storage: [{ store: 'resin-store' }] },
    { ...GLASS_LOT, ...made },
  ]
}
