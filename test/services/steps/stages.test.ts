import { expect, test } from 'vitest'
import { staged } from '../../support/staged.ts'
import { moulding } from '../../support/yard.ts'
import { load, openPlant, PLC, SCALE } from './plant.ts'

test("a PLC steps through a recipe's own stages, and the scale weighs each shot", async () => {
  const run = moulding(staged())
  const map = { 0: 'idle', 1: 'pre-heat', 2: 'skin', 3: 'foam', 4: 'soak', 5: 'fan', 6: 'mist', 7: 'wait' }
  const { floor, queue, send, steps, scale, runs, finding } = openPlant([{ ...PLC, steps: { path: 'step', map } }, SCALE])
  floor.core.apply(run.yard, 'qa')
  queue({ lots: run.yard.lots.map(({ id }) => id) })
  send(-500, 0)
  scale(-100, load(20))
  steps([0, 1], [120, 2])
  scale(300, load(10))
  steps([520, 3], [820, 4], [1000, 5], [1300, 6], [1700, 7], [2400, 0])
  await floor.send(run.batches()[0])
  expect(finding('roto.powder').message).toMatch(/Shot 2 \(foam\): 10 kg was weighed/)
  expect(floor.core.runs.get(runs()[0].id).findings.filter(({ status }) => status !== 'pass')).toEqual([])
})
