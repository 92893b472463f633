/** Where a first-order lag stands after `step` of its time constant's units. It is exact, so any step is stable. */
export const lag = (value: number, target: number, step: number, constant: number): number =>
  target + (value - target) * Math.exp(-step / constant)
