import { atEachPoint, type Place, POINTS, type Point } from './machines.ts'

/** A square metre of wall: the steel mould and the polyethylene on it. */
interface Wall {
  mould_c: number
  polymer_c: number
}

/** Three lumped masses: mould and polymer at each measuring point, and the air that they enclose. */
export interface Heat {
  walls: Record<Point, Wall>
  air_c: number
}

/** What acts on the mould during one second. */
export interface Surroundings {
  place: Place
  /** The gas around the mould. */
  gas_c: number
  exposure: Record<Point, number>
  polymer_kg_m2: number
}

const MOULD_J_M2_K = 11_700 // 3 mm of steel
const POLYMER_J_KG_K = 2300
const LATENT_J_KG = 170_000
const MOULD_TO_POLYMER_W_M2_K = 130
const AIR_J_M2_K = 300
const POLYMER_TO_AIR_W_M2_K = 6

const GAS_TO_MOULD_W_M2_K: Record<Place, number> = { oven: 28, still: 6, fan: 42, mist: 75 }

/** Polyethylene melts over a wide range, and freezes over a lower, narrower one. */
const MELTING = { centre_c: 127, spread_c: 5 }
const FREEZING = { centre_c: 115, spread_c: 2.5 }

/** A mould that may still be warm from the last hull, charged with powder from the shop. */
export const charged = (mould_c: number, shop_c: number): Heat => ({
  walls: atEachPoint(() => ({ mould_c, polymer_c: shop_c })),
  air_c: shop_c,
})

/** A further shot, which is `share` of all the polymer, chills the melt that it lands on. */
export const withShot = ({ walls, air_c }: Heat, share: number, shop_c: number): Heat => ({
  walls: atEachPoint((point) => ({ ...walls[point], polymer_c: walls[point].polymer_c + share * (shop_c - walls[point].polymer_c) })),
  air_c,
})

/** The latent heat is spread over its range as a bell curve, and added to the specific heat. */
function apparentHeatCapacity(polymer_c: number, place: Place): number {
  const { centre_c, spread_c } = place === 'fan' || place === 'mist' ? FREEZING : MELTING
  const bell = Math.exp(-0.5 * ((polymer_c - centre_c) / spread_c) ** 2) / (spread_c * Math.sqrt(2 * Math.PI))
  return POLYMER_J_KG_K + LATENT_J_KG * bell
}

/** One explicit Euler step. The shortest time constant is about 50 s, so a second is stable. */
export function afterOneSecond({ walls, air_c }: Heat, { place, gas_c, exposure, polymer_kg_m2 }: Surroundings): Heat {
  const toAir = (point: Point): number => POLYMER_TO_AIR_W_M2_K * (walls[point].polymer_c - air_c)
  return {
    walls: atEachPoint((point) => {
      const { mould_c, polymer_c } = walls[point]
      const toMould = GAS_TO_MOULD_W_M2_K[place] * exposure[point] * (gas_c - mould_c)
      const toPolymer = MOULD_TO_POLYMER_W_M2_K * (mould_c - polymer_c)
      return {
        mould_c: mould_c + (toMould - toPolymer) / MOULD_J_M2_K,
        polymer_c: polymer_c + (toPolymer - toAir(point)) / (polymer_kg_m2 * apparentHeatCapacity(polymer_c, place)),
      }
    }),
    air_c: air_c + POINTS.reduce((total, point) => total + toAir(point), 0) / POINTS.length / AIR_J_M2_K,
  }
}
