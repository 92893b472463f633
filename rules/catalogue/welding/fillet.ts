const ALLOWABLE_SHARE_OF_YIELD = 0.33

/** The throat of one side of a fillet with equal legs. */
export const throatMm = (leg_mm: number): number => leg_mm / Math.SQRT2

/** What one side of a fillet may carry for each millimetre of its length (AMSA, Fillet Welds). */
export function permissibleLoad(yield_n_mm2: number, leg_mm: number): { along_n_mm: number; across_n_mm: number } {
  const along_n_mm = ALLOWABLE_SHARE_OF_YIELD * yield_n_mm2 * throatMm(leg_mm)
  return { along_n_mm, across_n_mm: Math.sqrt(1.5) * along_n_mm }
}
