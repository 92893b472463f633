import type { Point } from './machines.ts'

/** How the machine departs from its settings at one instant. */
export interface Upset {
  oven_offset_c?: number
  /** Multiplies the heat that reaches a point while the mould is in the oven. */
  exposure?: Partial<Record<Point, number>>
  /** Multiplies the drive's speed. */
  pace?: number
  probes?: Partial<Record<Point, 'silent' | 'open_circuit'>>
  /** Added to what a probe reads. */
  probe_offset_c?: Partial<Record<Point, number>>
}

/** A fault changes a cause. The temperatures follow from the physics. */
export interface MouldingFault {
  cause: string
  /** The share of the approved charge that goes into the mould. */
  charge?: number
  /** Added to the last stage in the oven, and to the last of all. */
  extra_s?: { oven?: number; last?: number }
  /** The mould's temperature as it goes in. */
  start_c?: number
  /** Multiplies the heat that the last stage takes away. */
  cooling?: number
  /** `since_s` counts from the fault's onset. */
  upset?(since_s: number): Upset
}

/** Seconds into the cycle at which a fault that comes during the cycle sets in. */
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
    upset: (since_s) => (since_s < 120 ? { pace: 0, exposure: { bow: 1.3, stern: 0.7 } } : {}),
  },
  'burner-out': { cause: 'the flame goes out for two minutes', upset: (since_s) => (since_s < 120 ? { oven_offset_c: -120 } : {}) },
  'loaded-hot': { cause: 'the mould is charged and sent in at 100 °C', start_c: 100 },
  'no-mist': { cause: 'the mist, or one of two fans, does not come on', cooling: 0.55 },
  'slow-drive': { cause: "the drive's belt slips, and it loses 15 % of its speed", upset: () => ({ pace: 0.85 }) },
  'probe-adrift': {
    cause: 'the bow probe works loose, and reads up to 12 °C low',
    upset: (since_s) => ({ probe_offset_c: { bow: -12 * (1 - Math.exp(-since_s / 120)) } }),
  },
  'light-charge': { cause: '3 % of the powder is left out', charge: 0.97 },
  overrun: { cause: 'the mould stays in the oven three minutes too long', extra_s: { oven: 180 } },
  'short-cooling': { cause: 'the hull is demoulded five minutes early', extra_s: { last: -300 } },
  'probe-dropout': {
    cause: "the bow probe's slip ring loses contact for three minutes",
    upset: (since_s) => (since_s < 180 ? { probes: { bow: 'silent' } } : {}),
  },
  'broken-probe': { cause: 'the stern thermocouple goes open circuit', upset: () => ({ probes: { stern: 'open_circuit' } }) },
} satisfies Record<string, MouldingFault>

export type FaultName = keyof typeof FAULTS
export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[]
