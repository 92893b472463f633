const MAGNUS_A = 17.625
const MAGNUS_B_C = 243.04
/** Bone-dry air has no dew point, and the logarithm no value. */
const DRIEST_PCT = 0.1

/** By the Magnus formula. */
export function dewPointC(air_temp_c: number, rh_pct: number): number {
  const gamma = Math.log(Math.max(rh_pct, DRIEST_PCT) / 100) + (MAGNUS_A * air_temp_c) / (MAGNUS_B_C + air_temp_c)
  return (MAGNUS_B_C * gamma) / (MAGNUS_A - gamma)
}
