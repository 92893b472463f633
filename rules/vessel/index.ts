import { airTanks } from './air-tanks.ts'
import type { VesselRule } from './facts.ts'
import { laminateSample } from './laminate-sample.ts'
import { marking } from './marking.ts'
import { productionLot } from './production-lot.ts'
import { quarantine } from './quarantine.ts'
import { sectioning } from './sectioning.ts'
import { thickness } from './thickness.ts'
import { visual } from './visual.ts'
import { welds } from './welds.ts'

/** The conditions of release, as the rules page lists them. */
export const VESSEL_RULES: VesselRule[] = [
  marking,
  visual,
  welds,
  thickness,
  airTanks,
  sectioning,
  laminateSample,
  productionLot,
  quarantine,
]
