import type { Lot } from '../../rules/schemas/lot.ts'
import type { MouldingPhase } from '../../rules/schemas/moulding-stage.ts'
import { FOAM_LOT, POWDER_LOT } from '../lots.ts'

export const POINTS = ['bow', 'stern'] as const
export type Point = (typeof POINTS)[number]

export const atEachPoint = <T>(value: (point: Point) => T): Record<Point, T> => ({ bow: value('bow'), stern: value('stern') })

export type Motion = Partial<Record<'major_rpm' | 'minor_rpm' | 'rock_deg', number>>

/** Where the mould is: in the oven's draught, in still air, under fans, or under fans with water mist. */
export type Place = 'oven' | 'still' | 'fan' | 'mist'

export interface Stage extends Pick<MouldingPhase, 'name' | 'counts_as'> {
  place: Place
  seconds: number
  /** The powder that goes in as it begins. */
  shot?: { powder_kg: number; lot: Lot }
}

/** A machine with one mould on it, and the cycle that it is set to run. */
export interface Machine {
  recipe: { id: string; name: string }
  mould_area_m2: number
  oven_c: number
  /** How well the oven's draught reaches each end of the mould, as a share of the mean. */
  exposure: Record<Point, number>
  motion: Motion
  /** A carousel's arm reverses this often, and stands while it is indexed to the next place. */
  reverses_s?: number
  stages: Stage[]
}

const oneShot = (powder_kg: number, [sintering_s, after_s, cooling_s]: [number, number, number]): Stage[] => [
  { name: 'sintering', place: 'oven', seconds: sintering_s, shot: { powder_kg, lot: POWDER_LOT } },
  { name: 'after_sintering', place: 'still', seconds: after_s },
  { name: 'cooling', place: 'fan', seconds: cooling_s },
]

const CAROUSEL = {
  mould_area_m2: 8,
  oven_c: 290,
  exposure: { bow: 1.05, stern: 0.95 },
  motion: { major_rpm: 4, minor_rpm: 1 },
  reverses_s: 300,
}

export const MACHINES = {
  biaxial: { ...CAROUSEL, recipe: { id: 'sim-skiff', name: '3 m skiff (simulated)' }, stages: oneShot(42, [1380, 300, 1380]) },
  'rock-and-roll': {
    recipe: { id: 'sim-workboat', name: '5 m workboat (simulated)' },
    mould_area_m2: 20,
    oven_c: 285,
    exposure: { bow: 0.96, stern: 1.04 },
    motion: { major_rpm: 3, rock_deg: 32 },
    stages: oneShot(150, [1800, 360, 1860]),
  },
  'two-shot': {
    ...CAROUSEL,
    recipe: { id: 'sim-foam-skiff', name: '3 m foam-cored skiff (simulated)' },
    stages: [
      { name: 'skin', counts_as: 'sintering', place: 'oven', seconds: 840, shot: { powder_kg: 30, lot: POWDER_LOT } },
      { name: 'foam', counts_as: 'sintering', place: 'oven', seconds: 540, shot: { powder_kg: 12, lot: FOAM_LOT } },
      { name: 'after_sintering', place: 'still', seconds: 240 },
      { name: 'fan', counts_as: 'cooling', place: 'fan', seconds: 480 },
      { name: 'mist', counts_as: 'cooling', place: 'mist', seconds: 600 },
    ],
  },
} satisfies Record<string, Machine>

export const lotsOf = ({ stages }: Machine): Lot[] => stages.flatMap(({ shot }) => shot?.lot ?? [])
