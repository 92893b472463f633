/** The sample recipe with a range of starting temperature, and runs that start anywhere. */
import { MouldingRecipe } from '../../rules/schemas/moulding-recipe.ts'
import { DINGHY, type MouldingOptions, type Place } from './yard.ts'

const [COLD_C, WARM_C] = [30, 60]

/** A head start fades away over sintering. */
const leadAt = (s: number, start_c: number): number => (start_c - COLD_C) * Math.max(0, 1 - s / 600)

const curveFrom = (start_c: number) => [0, 300, 600].map((s, index) => [s, [COLD_C, 150, 220][index] + leadAt(s, start_c)])

export const RANGED = MouldingRecipe.parse({
  ...DINGHY,
  start_c: [COLD_C, WARM_C],
  phases: DINGHY.phases.map((phase, index) =>
    index > 0
      ? phase
      : { ...phase, temperatures: ['keel', 'deck'].map((sensor) => ({ sensor, curve: curveFrom(COLD_C), warm_curve: curveFrom(WARM_C) })) },
  ),
})

/** A run that follows the curve of this start, but for what `off` adds. */
export const startingAt = (start_c: number, off: (place: Place) => number = () => 0): MouldingOptions => ({
  recipe: RANGED,
  offset: (place) => leadAt(place.s, start_c) + off(place),
})
