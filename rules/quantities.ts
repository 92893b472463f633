export interface QuantityInfo {
  label: string
  unit: string
  /** A value outside this range is a broken probe, never a process excursion. */
  plausible: readonly [number, number]
  /** How far back inside its limit a value must come before its alarm clears. */
  deadband: number
}

const celsius = (label: string, low: number, high: number): QuantityInfo => ({ label, unit: '°C', plausible: [low, high], deadband: 0.5 })

export const QUANTITIES = {
  mould_temp_c: celsius('mould temperature', -40, 600),
  oven_temp_c: celsius('oven temperature', -40, 600),
  internal_air_temp_c: celsius('internal air temperature', -40, 450),
  major_rpm: { label: 'major axis speed', unit: 'rpm', plausible: [-100, 100], deadband: 0.02 },
  minor_rpm: { label: 'minor axis speed', unit: 'rpm', plausible: [-100, 100], deadband: 0.01 },
  rock_deg: { label: 'rocking angle', unit: '°', plausible: [-90, 90], deadband: 0.2 },
  powder_kg: { label: 'powder on the scale', unit: 'kg', plausible: [-50, 3000], deadband: 0.05 },
  air_temp_c: celsius('air temperature', -50, 100),
  rh_pct: { label: 'relative humidity', unit: '% RH', plausible: [0, 105], deadband: 1 },
  surface_temp_c: celsius('surface temperature', -50, 300),
  melt_temp_c: celsius('melt temperature', -40, 500),
  gas_temp_c: celsius('gas temperature', -40, 800),
  plate_temp_c: celsius('heater plate temperature', -40, 500),
  air_flow_lpm: { label: 'air flow', unit: 'l/min', plausible: [0, 2000], deadband: 2 },
  speed_mm_min: { label: 'welding speed', unit: 'mm/min', plausible: [0, 20000], deadband: 2 },
  pressure_bar: { label: 'pressure', unit: 'bar', plausible: [-1, 700], deadband: 0.02 },
} as const satisfies Record<string, QuantityInfo>

export type Quantity = keyof typeof QUANTITIES
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as [Quantity, ...Quantity[]]

const CLIMATE = ['air_temp_c', 'rh_pct', 'surface_temp_c'] as const

/** What each kind of asset measures. */
export const ASSET_QUANTITIES = {
  moulder: ['mould_temp_c', 'oven_temp_c', 'internal_air_temp_c', 'major_rpm', 'minor_rpm', 'rock_deg', 'powder_kg'],
  lamination_zone: CLIMATE,
  store: CLIMATE,
  hdpe_area: CLIMATE,
  cure_oven: ['oven_temp_c'],
  welding_station: ['melt_temp_c', 'gas_temp_c', 'plate_temp_c', 'air_flow_lpm', 'speed_mm_min', 'pressure_bar', 'air_temp_c'],
} as const satisfies Record<string, readonly Quantity[]>

export type AssetKind = keyof typeof ASSET_QUANTITIES
export const ASSET_KINDS = Object.keys(ASSET_QUANTITIES) as [AssetKind, ...AssetKind[]]
/** The zones and stores: whatever has a climate. */
export const CLIMATE_KINDS = ASSET_KINDS.filter((kind) => ASSET_QUANTITIES[kind] === CLIMATE)

export function isPlausible(quantity: Quantity, value: number): boolean {
  const [low, high] = QUANTITIES[quantity].plausible
  return value >= low && value <= high
}
