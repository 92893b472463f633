import { expect, test } from 'vitest'
import { startJob } from '../../../services/floor/start-job.ts'
import { takeFromScale, viewScale } from '../../../services/steps/scale.ts'
import { load, openPlant, PLC, SCALE } from './plant.ts'

function ready(weighing: object = SCALE.weighing, job = {}) {
  const plant = openPlant([PLC, { ...SCALE, weighing }])
  plant.queue(job)
  plant.send(-500, 0)
  return plant
}

const held = (kg) => Array(5).fill(kg)

test.each([
  ['one load', load(28), [28]],
  ['two portions', [...load(14), ...load(14.05)], [14, 14.05]],
  ['a load that is topped up', [0, ...held(20), ...held(28), 0], [28]],
  ['a load that is scooped out', [0, ...held(28), ...held(27), 0], [27]],
  ['numbers as text', [0, ...held('28.05'), 'n/a', 0], [28.05]],
  ['an empty scale', [...held(0), ...held(0.2), 0], []],
  ['a moving scale', [0, 27, 28, 27.5, 28.4, 27.8, 28.2, 27.6, 0], []],
  ['a load that is still on the scale', [0, ...held(28)], []],
])('%s, before the PLC starts', (_name, values, expected) => {
  const { scale, send, weighings } = ready()
  scale(-100, values)
  send(0, 20)
  expect(weighings()).toEqual(expected)
})

test('a load counts once over a restart and a redelivery, and the cycle conforms', async () => {
  const { floor, scale, send, cycle, weighings, runs } = ready({ unit: 'g' })
  send(-200, 10)
  scale(-100, [0, 13_370, ...held(28_010)])
  floor.restart()
  scale(-93, [0])
  scale(-100, [0, 13_370, ...held(28_010), 0])
  await cycle()
  expect([weighings(), runs()[0].verdict]).toEqual([[28.01], 'conforming'])
})

test('a load weighed during one cycle is for the next, and waits four hours at most', () => {
  const { floor, tag, scale, steps, weighings, runs } = ready()
  steps([0, 20])
  scale(100, load(27.9))
  steps([1500, 0], [1600, 20])
  scale(1700, load(28))
  floor.core.steps.take([tag(3100, 0), tag(20_000, 20)], 'plc')
  expect(runs().map((run) => weighings(run))).toEqual([[], [27.9], []])
})

test('a load that left the scale unseen is not recorded', () => {
  const { scale, send, weighings } = ready()
  scale(-100, [0, ...held(28)])
  scale(-50, [0])
  send(0, 20)
  expect(weighings()).toEqual([])
})

test('a load joins a job that is started from the form', () => {
  const { floor, scale, weighings } = ready()
  scale(-100, load(28))
  startJob(floor.core, 1, { override_reason: 'The controller is silent while idle' }, 'supervisor')
  expect(weighings()).toEqual([28])
})

test.each([
  ['weighed twice', SCALE.weighing, {}, [...load(27), ...load(27)], 'weighed twice'],
  ['also given with the job', SCALE.weighing, { powder_kg: 27 }, load(27), 'may be the same powder'],
  ['from a coarse scale', {}, {}, [0, 13, ...held(28), 0], 'too coarse'],
])('a charge %s does not conform', async (_name, weighing, job, values, cause) => {
  const { scale, cycle, runs, finding } = ready(weighing, job)
  scale(-100, values)
  await cycle()
  expect(runs()[0].verdict).toBe('incomplete')
  expect(finding('run.sequence').message).toContain(cause)
})

test('a load taken by the button is not captured again, and `button` captures nothing by itself', () => {
  const { floor, scale, send, weighings, runs } = ready()
  send(-200, 10)
  scale(-100, [0, ...held(14)])
  takeFromScale(floor.core, floor.core.runs.read(runs()[0].id), 'supervisor')
  scale(-90, [...held(14), 0])
  floor.core.apply({ bindings: [{ ...SCALE, weighing: { capture: 'button' } }] }, 'qa')
  scale(-50, load(14))
  expect(weighings()).toEqual([14])
})

test('the button reads `powder_kg`, and says why it cannot take it', async () => {
  const { floor, send, weighings, runs } = openPlant([PLC])
  const run = () => floor.core.runs.read(runs()[0].id)
  const take = () => takeFromScale(floor.core, run(), 'supervisor')
  async function show(values) {
    for (const powder_kg of values) {
      floor.wait(1)
      await floor.publish('oven-a', 'readings', { powder_kg })
    }
    return viewScale(floor.core, run()).refusal
  }
  send(-600, 10)
  expect(take).toThrow('No scale')
  expect(await show(held(0))).toBe('The scale is empty')
  expect(await show([9, 20])).toBe('The scale has not settled')
  expect(await show(held(28))).toContain('steps of 1 kg, too coarse')
  expect(await show(held(28.1))).toBeNull()
  floor.wait(11)
  expect(take).toThrow('11 s old')
  await show(held(28.1))
  expect(take()).toEqual({ powder_kg: 28.1 })
  expect(await show(Array(700).fill(28.1))).toContain('already recorded')
  expect(await show([0, ...held(28.1)])).toBeNull()
  send(200, 20)
  expect(await show(held(28.1))).toBeNull()
  expect(take).toThrow('past charging')
  expect(weighings()).toEqual([28.1])
})
