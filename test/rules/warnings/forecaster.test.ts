import { expect, test } from 'vitest'
import { flat } from '../../../rules/curve.ts'
import { Forecaster, MOULDING_PACE } from '../../../rules/warnings/forecaster.ts'
import { SCENES, scoreWarnings } from '../../../simulators/drifts.ts'
import { seeded } from '../../../simulators/random.ts'

const BAND = { low: flat(-5), high: flat(5) }

/** The forecast after each reading that left a warning standing. */
function warnings(valueAt, limits = {}) {
  const forecaster = new Forecaster(MOULDING_PACE, 'mould_temp_c')
  return Array.from({ length: 300 }, (_, index) => index * 2).flatMap((s) => {
    forecaster.hear({ ...BAND, ...limits }, s * 1000, valueAt(s), s * 1000)
    return forecaster.warning ? [{ s, ...forecaster.warning }] : []
  })
}

test.each([1, -1])('a straight drift of sign %i is timed to within a few seconds', (sign) => {
  const found = warnings((s) => (sign * s) / 50)
  expect(found[0]?.rising).toBe(sign > 0)
  expect(found[0]?.s).toBeLessThan(180)
  for (const { s, in_ms } of found) expect(Math.abs(s + in_ms / 1000 - 250)).toBeLessThan(8)
})

const random = seeded('steady')
test.each([
  ['a steady value near the limit', () => 4.5 + random.jitter(0.45)],
  ['a single spike', (s) => (s === 100 ? 4.9 : 3)],
  ['a step that stays inside', (s) => (s < 100 ? 0 : 4.5)],
  ['a last digit that flickers', (s) => (s > 100 && s % 14 < 6 ? 4 : 3)],
])('%s gives no warning', (_, valueAt) => expect(warnings(valueAt)).toEqual([]))

test('a crossing that would come after the phase has ended gives no warning', () => {
  expect(warnings((s) => s / 50, { ends: { due_at: 180_000, closes_at: 240_000 } })).toEqual([])
})

test.each(Object.entries(SCENES))('simulated %s drifts are warned of in time, and clean runs left alone', (_, scene) => {
  const score = scoreWarnings(scene, 'test', 200)
  expect(score.excursions).toBeGreaterThan(190)
  expect(score.warned_in_time / score.excursions).toBeGreaterThanOrEqual(0.9)
  expect(score.falsely_warned / score.clean_runs).toBeLessThanOrEqual(0.05)
})
