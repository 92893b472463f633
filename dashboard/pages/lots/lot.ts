import { lackingParticulars } from '../../../rules/catalogue/every-run/lot-certificate.ts'
import { gradeOf } from '../../../rules/catalogue/every-run/lot-properties.ts'
import { isPolyethylene, type Lot } from '../../../rules/schemas/lot.ts'
import { label } from '../../format/values.ts'

export const materialLabel = (material: Lot['material']): string => label(material.replace('pe_', 'PE '))

export const PARTICULARS = {
  supplier: 'Maker',
  certificate: 'Certificate or approval',
  type: 'Type',
  batch: 'Batch',
  control_test: 'Control test',
} as const
export const DAYS = { manufactured: 'Manufactured', received: 'Received', expires: 'Expires' } as const
export const PROPERTIES = {
  density_g_cm3: 'Density (g/cm³)',
  melt_index_g_10min: 'Melt index (g/10 min)',
  stated_melt_index_g_10min: 'Stated melt index',
  pigment_pct: 'Pigment (%)',
  tensile_yield_n_mm2: 'Tensile yield (N/mm²)',
  hardness_shore_d: 'Hardness (Shore D)',
  stated_hardness_shore_d: 'Stated hardness',
  drop_impact_j_mm: 'Drop impact (J/mm)',
  water_absorption_pct: 'Water absorption (%)',
} as const

export const labelled = <Field extends string>(labels: Record<Field, string>) => Object.entries(labels) as [Field, string][]

/** What the lot rules would ask for and not find. It says nothing of whether the figures given are in range. */
export function missingOf(lot: Lot): string[] {
  const particulars = lackingParticulars(lot)
  if (particulars.length > 0) return lot.control_test ? [] : particulars
  const certificate = lot.certificate ? [] : ['certificate']
  if (!isPolyethylene(lot)) return certificate
  const asked = {
    density: lot.density_g_cm3,
    'melt index': lot.melt_index_g_10min,
    ...(gradeOf(lot) !== 'HDPE' && { 'stated melt index': lot.stated_melt_index_g_10min }),
    'whether recycled': lot.recycled,
    'retained sample': lot.sample?.id && lot.sample.location,
  }
  return [...certificate, ...Object.entries(asked).flatMap(([name, value]) => (value === undefined ? name : []))]
}
