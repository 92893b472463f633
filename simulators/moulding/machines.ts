import type { MouldingPhaseName } from '../../rules/schemas/moulding-recipe.ts'

export const POINTS = ['bow', 'stern'] as const
export type Point = (typeof POINTS)[number]

export const atEachPoint = <T>(value: (point: Point) => T): Record<Point, T> => ({ bow: value('bow'), stern: value('stern') })

export type Motion = Partial<Record<'major_rpm' | 'minor_rpm' | 'rock_deg', number>>

/** A machine with one mould on it, and the cycle that it is set to run. */
export interface Machine {
  recipe: { id: string; name: string }
  powder_kg: number
  mould_area_m2: number
  oven_c: number
  /** How well the oven's draught reaches each end of the mould, as a share of the mean. */
  exposure: Record<Point, number>
  motion: Motion
  durations_s: Record<MouldingPhaseName, number>
}

export const MACHINES = {
  biaxial: {
    recipe: { id: 'sim-skiff', name: '3 m skiff (simulated)' },
    powder_kg: 42,
    mould_area_m2: 8,
    oven_c: 290,
    exposure: { bow: 1.05, stern: 0.95 },
    motion: { major_rpm: 4, minor_rpm: 1 },
    durations_s: { sintering: 1380, after_sintering: 300, cooling: 1380 },
  },
  'rock-and-roll': {
    recipe: { id: 'sim-workboat', name: '5 m workboat (simulated)' },
    powder_kg: 150,
    mould_area_m2: 20,
    oven_c: 285,
    exposure: { bow: 0.96, stern: 1.04 },
    motion: { major_rpm: 3, rock_deg: 32 },
    durations_s: { sintering: 1800, after_sintering: 360, cooling: 1860 },
  },
} satisfies Record<string, Machine>
