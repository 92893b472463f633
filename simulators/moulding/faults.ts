import type { MouldingPhaseName } from '../../rules/schemas/moulding-recipe.ts'
import type { Point } from './machines.ts'

/** How the machine departs from its settings at one instant. */
export interface Upset {
  oven_offset_c?: number
  /** Multiplies the heat that reaches a point while the mould is in the oven. */
  exposure?: Partial<Record<Point, number>>
  stalled?: boolean
  probes?: Partial<Record<Point, 'silent' | 'open_circuit'>>
}

/** A fault changes a cause. The temperatures follow from the physics. */
export interface MouldingFault {
  cause: string
  /** The share of the approved charge that goes into the mould. */
  charge?: number
  extra_s?: Partial<Record<MouldingPhaseName, number>>
  /** `since_s` counts from the fault's onset. */
  upset?(since_s: number): Upset
}

/** Seconds into sintering at which a fault that comes during the cycle sets in. */
export const ONSET_S = 480

export const FAULTS = {
  none: { cause: 'a sound cycle' },
  'hot-spot': { cause: 'a baffle slips and turns the flame on the stern', upset: () => ({ exposure: { stern: 1.4 } }) },
  'weak-burner': {
    cause: 'gas pressure drops and the oven sags by 40 °C',
    upset: (since_s) => ({ oven_offset_c: -40 * (1 - Math.exp(-since_s / 90)) }),
  },
  'slow-drift': {
    cause: "the oven's controller drifts up by 2 °C a minute",
    upset: (since_s) => ({ oven_offset_c: (2 * since_s) / 60 }),
  },
  'arm-stall': {
    cause: 'the drive trips for two minutes, with the bow towards the burner',
    upset: (since_s) => (since_s < 120 ? { stalled: true, exposure: { bow: 1.3, stern: 0.7 } } : {}),
  },
  'light-charge': { cause: '3 % of the powder is left out', charge: 0.97 },
  overrun: { cause: 'the mould stays in the oven three minutes too long', extra_s: { sintering: 180 } },
  'short-cooling': { cause: 'the hull is demoulded five minutes early', extra_s: { cooling: -300 } },
  'probe-dropout': {
    cause: "the bow probe's slip ring loses contact for three minutes",
    upset: (since_s) => (since_s < 180 ? { probes: { bow: 'silent' } } : {}),
  },
  'broken-probe': { cause: 'the stern thermocouple goes open circuit', upset: () => ({ probes: { stern: 'open_circuit' } }) },
} satisfies Record<string, MouldingFault>

export type FaultName = keyof typeof FAULTS
export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[]
