import type { Metric } from './payload.ts'

/** Widths by data type: Int8 to Int64 are 1 to 4, UInt8 to UInt64 are 5 to 8, and 13 is a DateTime. */
const INTEGER_BITS: Record<number, number> = { 1: 8, 2: 16, 3: 32, 4: 64, 5: 8, 6: 16, 7: 32, 8: 64, 13: 64 }
const LAST_SIGNED = 4
const FLOAT32_DIGITS = 9

/** The shortest decimal that is this float32: 41.58, where its bits say 41.58000183105469. */
function shortest(value: number): number {
  for (let digits = 1; digits <= FLOAT32_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}

/** Gateways often widen a PLC's float32 to a double, noise and all. */
const isWidened = (value: number): boolean => Math.fround(value) === value && !Number.isInteger(value) && String(value).length > 14

/** Signed integers travel unsigned, in their own width or in the field's. One too large for a number stays exact as text. */
function integer(raw: bigint, datatype: number): number | string | undefined {
  const bits = INTEGER_BITS[datatype]
  if (!bits) return undefined
  const value = datatype <= LAST_SIGNED ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw)
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value)
}

/** Null for no value, and undefined for an integer whose sign cannot be told without its data type. */
export function scalarOf(metric: Metric, datatype = 0): unknown {
  const { isNull, intValue, longValue, floatValue, doubleValue, booleanValue, stringValue } = metric
  if (isNull) return null
  if (floatValue != null) return shortest(floatValue)
  if (doubleValue != null) return isWidened(doubleValue) ? shortest(doubleValue) : doubleValue
  const whole = intValue ?? longValue
  if (whole != null) return integer(BigInt(String(whole)), datatype)
  if (metric.datasetValue || metric.bytesValue) return '(a data set, array or file)'
  return booleanValue ?? stringValue ?? null
}
