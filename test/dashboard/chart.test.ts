import { expect, test } from 'vitest'
import { aligned, asDeviation, columns, extent, limitsAt, withoutOverlap } from '../../dashboard/chart/model.ts'
import { figure } from '../../dashboard/format/values.ts'
import { flat, placed } from '../../rules/curve.ts'

const ramp = [
  [0, 100],
  [10, 200],
]
const bands = [
  { from: 0, to: 10_000, low: placed(ramp, 0, -5), high: placed(ramp, 0, 5) },
  { from: 10_000, to: Number.POSITIVE_INFINITY, low: flat(50), high: flat(60) },
]
const at = (...times) => times.map((ts, index) => [ts, index])

test('a gap is left open only when it is longer than allowed', () => {
  expect(columns({ points: at(0, 30, 61), maxGapMs: 30 })[1]).toEqual([0, 1, null, 2])
})

test('a gap stays open all the way while another sensor carries on', () => {
  const lines = [at(0, 100), at(0, 20, 40, 60, 80, 100)].map((points) => ({ points, maxGapMs: 30 }))
  const [times, silent, steady] = aligned(lines, { from: 0, to: 100 })
  expect(times).toEqual([0, 20, 40, 50, 60, 80, 100])
  expect(silent).toEqual([0, null, null, null, null, null, 1])
  expect(steady).not.toContain(null)
})

test('two values for one instant are both drawn', () => {
  const [times, values] = columns({ points: at(5, 5, 5), maxGapMs: 30 })
  expect(new Set(times).size).toBe(3)
  expect(values).toEqual([0, 1, 2])
})

test('a reading at the start of a phase is held against that phase', () => {
  expect(limitsAt(bands, 5000)).toEqual({ low: 145, high: 155 })
  expect(limitsAt(bands, 10_000)).toEqual({ low: 50, high: 60 })
})

test('where rules overlap, only what all of them allow is allowed', () => {
  const both = [
    { from: 0, to: 20, low: flat(18) },
    { from: 10, to: 30, low: flat(17), high: flat(27) },
  ]
  expect(limitsAt(both, 15)).toEqual({ low: 18, high: 27 })
  expect(withoutOverlap(both)).toEqual([
    { from: 0, to: 10, low: flat(18) },
    { from: 10, to: 20, low: flat(18), high: flat(27) },
    { from: 20, to: 30, low: flat(17), high: flat(27) },
  ])
  expect(withoutOverlap(bands)).toEqual(bands)
})

test('deviation is measured from the middle of the band', () => {
  const line = asDeviation({ points: [[5000, 157]], bands })
  expect(line.points).toEqual([[5000, 7]])
  expect(limitsAt(line.bands, 5000)).toEqual({ low: -5, high: 5 })
})

test('the axis takes in the limit as well as the readings', () => {
  const [low, high] = extent([{ points: [[1, 60]], bands: [{ from: 0, to: 9, high: flat(80) }] }], { from: 0, to: 9 })
  expect([low, high]).toEqual([58, 82])
})

test('rounding never shows a value on the wrong side of its limit', () => {
  expect(figure('rh_pct', 80.04, { high: 80 })).toBe('80.04')
  expect(figure('air_temp_c', 17.996, { low: 18 })).toBe('17.996')
  expect(figure('rh_pct', 79.96, { high: 80 })).toBe('80.0')
})
