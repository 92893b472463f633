import { valueAt } from '../curve.ts'
import type { Scantling } from './schemas.ts'

const MATERIAL_FACTOR = { LDPE: 1, MDPE: 0.85, HDPE: 0.72 }
const INNER_HULL_SHARE = 0.8

/** BKI-TP Tables 3.1 (bottom) and 3.2 (side). Rows run from 10 to 45 kn in steps of 5, columns from 3 to 24 m in steps of 3. */
const PRESSURE_FACTORS = {
  bottom: [
    [18, 28, 40, 54, 70, 85, 98, 110],
    [25, 38, 50, 65, 80, 95, 109, 120],
    [37, 51, 66, 82, 97, 112, 125, 138],
    [52, 69, 87, 104, 120, 134, 150, 163],
    [70, 91, 112, 131, 150, 165, 182, 197],
    [93, 119, 142, 166, 185, 202, 220, 238],
    [120, 150, 179, 205, 227, 248, 268, 287],
    [150, 185, 219, 251, 275, 298, 320, 342],
  ],
  side: [
    [17, 25, 37, 54, 71, 89, 109, 129],
    [17, 26, 38, 55, 72, 90, 110, 130],
    [19, 28, 40, 57, 74, 92, 113, 133],
    [21, 30, 43, 60, 77, 97, 118, 138],
    [26, 36, 48, 66, 83, 102, 124, 144],
    [32, 42, 56, 72, 90, 109, 131, 151],
    [40, 51, 63, 80, 98, 118, 140, 160],
    [50, 61, 73, 90, 108, 128, 150, 171],
  ],
}

/** Reads between evenly spaced values. Below the first, the first holds. */
function between(values: number[], first: number, step: number, at: number): number {
  const points = values.map((value, index): [number, number] => [first + index * step, value])
  return valueAt(points, at)
}

export function pressureFactor({ panel, length_m, speed_kn }: Pick<Scantling, 'panel' | 'length_m' | 'speed_kn'>): number {
  const bySpeed = PRESSURE_FACTORS[panel].map((row) => between(row, 3, 3, length_m))
  return between(bySpeed, 10, 5, speed_kn)
}

/** BKI-TP 3.C.2.1, in millimetres. */
export function ruleThickness(scantling: Scantling): number {
  const { grade, spacing_m, length_m, inner_hull } = scantling
  const outer = MATERIAL_FACTOR[grade] * spacing_m * Math.sqrt(pressureFactor(scantling) / (6.7 * length_m)) * (14 + 3.6 * length_m)
  return inner_hull ? INNER_HULL_SHARE * outer : outer
}
