import { QUANTITIES, type Quantity } from '../../rules/quantities.ts'

const F_PER_C = 1.8
/** Above the error of a conversion, and below any logger's last digit. */
const NOISE = 1e-7
/** A whole number counts as tenths: 18 may well be 18.0, and must not swallow 17.6. */
const STEPS = [0.1, 0.01, 0.001, 0.0001]

const stepOf = (value: number): number => STEPS.find((step) => Math.abs(value - Math.round(value / step) * step) < NOISE) ?? 0

/** How far rounding may have moved a value, in whichever unit it was written. */
function slackOf(quantity: Quantity, value: number): number {
  const inFahrenheit = QUANTITIES[quantity].unit === '°C' ? stepOf(value * F_PER_C + 32) / F_PER_C : 0
  return Math.max(stepOf(value), inFahrenheit) / 2
}

/** Whether two values could be one measurement, rounded in two ways. */
export const sameMeasurement = (quantity: Quantity, one: number, other: number): boolean =>
  one === other || Math.abs(one - other) < slackOf(quantity, one) + slackOf(quantity, other) - NOISE
