import { expect, test } from 'vitest'
import { readRun } from '../../rules/run.ts'
import { characteristicsOf } from '../../rules/statistics/characteristics.ts'
import { chartOf } from '../../rules/statistics/chart.ts'
import { capability, controlLimits } from '../../rules/statistics/individuals.ts'
import { signalsOf } from '../../rules/statistics/run-rules.ts'
import { outcomeOf } from '../../rules/statistics/yield.ts'
import { DINGHY, moulding } from '../support/yard.ts'

const near = (value, decimals) => expect.closeTo(value, decimals)
const chart = (values) =>
  chartOf(
    characteristicsOf(DINGHY)[0],
    values.map((value, i) => ({ run: `R-${i}`, started_at: '', value })),
    values.length,
  )

// SAS/QC User's Guide, SHEWHART procedure, IRCHART statement: the data set Jets and its table under "Saving Control Limits".
test('the published jet engine example, to every printed digit', () => {
  const cm = [78.4, 80.1, 84.4, 79.1, 80.4, 83.5, 73.8, 83.5, 75, 76.8, 70.5, 80.3, 82.4, 79.4, 86.4, 90.5, 77.7, 82.5, 79.9, 83.2]
  expect(controlLimits(cm)).toMatchObject({
    mean: near(80.39, 6),
    lower: near(66.229, 4),
    upper: near(94.551, 4),
    range_mean: near(5.32632, 5),
    range_upper: near(17.3986, 4),
    sigma_within: near(4.72032, 5),
  })
})

// The figures of the NIST/SEMATECH e-Handbook of Statistical Methods, 6.1.6.
test('the published capability example, on both sides and on each', () => {
  expect(capability(16, 2, { low: 8, high: 20 })).toBeCloseTo(0.6667, 4)
  expect(capability(16, 2, { low: null, high: 20 })).toBeCloseTo(0.6667, 4)
  expect(capability(16, 2, { low: 8, high: null })).toBeCloseTo(1.3333, 4)
})

test('a shift lowers Ppk far more than Cpk', () => {
  // The mean is 0.38 above the least charge. One moving range in nine is 0.2, and every value is 0.1 from the mean.
  const { cpk, ppk, points } = chart([...Array(5).fill(28), ...Array(5).fill(28.2)])
  expect([cpk, ppk]).toEqual([near(0.38 / ((3 * 0.2) / 9 / 1.128379), 4), near(0.38 / (3 * Math.sqrt(0.1 / 9)), 4)])
  expect(points.filter(({ range_signal }) => range_signal).map(({ run }) => run)).toEqual(['R-5'])
})

test.each([
  ['too_few', []],
  ['too_few', [1, 2, 3, 4, 5, 6, 7, 8, 9]],
  ['no_spread', [...Array(20).fill(0.3), 0.1 + 0.2]],
])('%s gives no number', (shortfall, values) => {
  expect(chart(values)).toMatchObject({ shortfall, limits: null, cpk: null, ppk: null, signals: 0 })
})

test.each([
  [[0, 3.1], ['1 beyond_limits']],
  [[0, 3], []],
  [[2.1, 0, 2.1], ['2 two_of_three']],
  [[2.1, 2.1, 0.5], ['1 two_of_three']],
  [[2.1, 0, -2.1], []],
  [[2.1, 0, 0, 2.1], []],
  [[1.1, 1.1, 0, 1.1, 1.1], ['4 four_of_five']],
  [[1.1, 1.1, 0, 0, 1.1, 1.1], []],
  [Array(8).fill(0.1), ['7 eight_in_a_row']],
  [[...Array(7).fill(0.1), 0, 0.1], []],
])('run rules on %j, above and below', (values, expected) => {
  for (const side of [1, -1]) {
    const signals = signalsOf(
      values.map((value) => 10 + side * 2 * value),
      10,
      2,
    )
    expect(signals.flatMap((own, i) => own.map((signal) => `${i} ${signal}`))).toEqual(expected)
  }
})

test("the limits are the rules' own, as the recipe tightens them", () => {
  const recipe = { ...DINGHY, peak_air_c: [190, 210], limits: { 'roto.time': { tolerance_s: 30 } } }
  expect(characteristicsOf(recipe).map(({ id, tolerance }) => [id, tolerance.low, tolerance.high])).toEqual([
    ['charge', 27.72, null],
    ['sintering', 570, 630],
    ['after_sintering', 150, 210],
    ['cooling', 660, 780],
    ['heating', 750, 810],
    ['peak_air', 190, 210],
    ['peak/mould_temp_c/keel', 215, 225],
    ['peak/mould_temp_c/deck', 207, 217],
  ])
})

test('a run is measured, but gives no peak across a gap and no time without its event', () => {
  const measure = (options) => {
    const { facts, traces } = moulding({ ...options, recipe: { peak_air_c: [190, 210] } })
    return characteristicsOf(facts.recipe).map((one) => one.measure(readRun(facts), traces))
  }
  const extra = Array.from({ length: 152 }, (_, i) => ({
    s: i * 10,
    sensor: 'air',
    quantity: 'internal_air_temp_c',
    value: 200 - Math.abs(i - 80),
  }))
  const silent = ({ sensor, phase }) => sensor === 'deck' && phase === 'after_sintering'
  expect(measure({ powder: [20, 8.1], seconds: { sintering: 610 }, extra, silent })).toEqual([28.1, 610, 180, 720, 790, 200, 220, null])
  const events = (all) => all.filter(({ phase }) => phase !== 'after_sintering')
  expect(measure({ powder: [], events })).toEqual([null, null, null, 720, 780, null, null, null])
})

test.each([
  ['rotomoulding', 'repair', undefined, 'repaired'],
  ['welding', 'repair', undefined, 'first_pass'],
  ['welding', 'concession', 'R-1', 'conceded'],
  ['rotomoulding', 'concession', 'R-2', 'first_pass'],
  ['rotomoulding', 'scrap', 'R-2', 'scrapped'],
])('a conforming %s run, after a %s about run %s, is %s', (process, kind, run, outcome) => {
  expect(outcomeOf({ id: 'R-1', process, verdict: 'conforming' }, [{ kind, covers: [{ run }] }])).toBe(outcome)
})
