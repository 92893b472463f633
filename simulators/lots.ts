import type { Lot } from '../rules/schemas/lot.ts'
import { APPROVED_ON } from './job.ts'

const delivery = (id: string) => ({ id: `SIM-${id}`, supplier: 'Simulated supplier', certificate: `SIM-CERT-${id}`, received: APPROVED_ON })

const polyethylene = (id: string) => ({
  ...delivery(id),
  recycled: false,
  sample: { id: `SIM-SAMPLE-${id}`, location: 'Simulated sample cabinet' },
})

const batch = (id: string, type: string) => ({ ...delivery(id), type, batch: `SIM-BATCH-${id}`, manufactured: APPROVED_ON })

const HDPE = { grade: 'HDPE', density_g_cm3: 0.956, melt_index_g_10min: 0.3, tensile_yield_n_mm2: 24 } as const

export const POWDER_LOT: Lot = {
  ...polyethylene('PE-1'),
  material: 'pe_powder',
  grade: 'MDPE',
  density_g_cm3: 0.939,
  melt_index_g_10min: 3.2,
  stated_melt_index_g_10min: 3,
}
export const FOAM_LOT: Lot = { ...POWDER_LOT, ...polyethylene('FOAM-1'), type: 'Foam grade', grade: 'LDPE', density_g_cm3: 0.924 }
export const SHEET_LOT: Lot = { ...polyethylene('SHEET-1'), material: 'pe_sheet', ...HDPE }
export const ROD_LOT: Lot = { ...polyethylene('ROD-1'), material: 'pe_rod', ...HDPE }
export const RESIN_LOT: Lot = { ...batch('RESIN-1', 'Isophthalic polyester'), material: 'resin', expires: '2099-12-31' }
export const GLASS_LOT: Lot = { ...batch('GLASS-1', 'E-glass mat and roving'), material: 'glass' }
