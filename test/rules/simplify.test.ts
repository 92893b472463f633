import fc from 'fast-check'
import { expect, test } from 'vitest'
import { type Curve, valueAt } from '../../rules/curve.ts'
import { simplify } from '../../rules/simplify.ts'

const sampled = (values: number[]): Curve => values.map((value, index) => [index * 10, value])

test('a ramp and a hold come down to their corners', () => {
  expect(simplify(sampled([20, 40, 60.2, 80, 79.9, 80.1, 80]), 0.5).flat()).toEqual([0, 20, 30, 80, 60, 80])
})

test('curves too short to simplify are left alone', () => {
  for (const values of [[], [5], [5, 9]]) expect(simplify(sampled(values), 1)).toEqual(sampled(values))
})

test('no dropped point lies further from the result than the tolerance', () => {
  const values = fc.array(fc.integer({ min: 0, max: 300 }), { minLength: 1, maxLength: 200, size: 'max' })
  fc.assert(
    fc.property(values, fc.integer({ min: 0, max: 100 }), (trace, tolerance) => {
      const few = simplify(sampled(trace), tolerance)
      return sampled(trace).every(([time, value]) => Math.abs(valueAt(few, time) - value) <= tolerance + 1e-9)
    }),
    { seed: 1 },
  )
})
