import { isPlausible, QUANTITIES } from '../rules/quantities.ts'
import type { SeriesKey } from '../rules/reading.ts'
import type { Decoded } from './message.ts'
import { isBrokenProbe } from './units.ts'

/**
 * Adds a probe's value as a reading, or as a fault if it cannot be true, and then gives the reason. Every format ends here.
 * `sent` is the value before its unit was converted.
 */
export function addMeasurement(
  into: Decoded,
  { asset, sensor, quantity }: SeriesKey,
  ts: number,
  value: number | null,
  sent = value,
): string | undefined {
  if (value !== null && isPlausible(quantity, value) && !isBrokenProbe(sent ?? value)) {
    into.readings.push({ asset, sensor, quantity, ts, value })
    return undefined
  }
  const { unit, plausible } = QUANTITIES[quantity]
  const reason =
    value === null
      ? `${quantity} has no value: check the probe`
      : isPlausible(quantity, value)
        ? `${quantity} was sent as ${sent}, which is what a broken probe sends: check the probe`
        : `${quantity} of ${value} ${unit} is outside the plausible range, ${plausible[0]} to ${plausible[1]} ${unit}: check the probe`
  into.faults.push({ asset, sensor, quantity, ts, value: Number.isFinite(value) ? value : null, reason })
  return reason
}
