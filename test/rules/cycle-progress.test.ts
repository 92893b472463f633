import { expect, test } from 'vitest'
import { cycleProgress } from '../../rules/cycle-progress.ts'
import { readRun } from '../../rules/run.ts'
import { moulding, START } from '../support/yard.ts'

const progress = (options) => cycleProgress(readRun(moulding(options).facts))
const seconds = (at) => (Date.parse(at) - START) / 1000

test.each([
  ['sintering', { until_s: 100 }, [540, 660]],
  ['after-sintering, when sintering was 40 s long', { seconds: { sintering: 640 }, until_s: 700 }, [760, 840]],
  ['after-sintering, when sintering was 40 s short', { seconds: { sintering: 560 }, until_s: 700 }, [720, 800]],
  ['after-sintering, when the sum is already lost', { seconds: { sintering: 800 }, until_s: 810 }, [920, 1040]],
  ['cooling', { until_s: 800 }, [1440, 1560]],
  ['sintering, with a tighter recipe', { recipe: { limits: { 'roto.time': { tolerance_s: 20 } } }, until_s: 100 }, [580, 620]],
])('gives the window for ending %s', (_name, options, window) => {
  const { earliest, latest } = progress(options).phase_end
  expect([earliest, latest].map(seconds)).toEqual(window)
})

test('a finished cycle has no window, and keeps its charge', () => {
  expect(progress({ powder: [20, 7] })).toEqual({ phase_end: null, charge: { status: 'fail', weighed_kg: 27, approved_kg: 28 } })
})
