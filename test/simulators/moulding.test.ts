import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { judge } from '../../rules/judge.ts'
import { MODELS } from '../../simulators/models.ts'
import { moments, nominalCycle } from '../../simulators/moulding/cycle.ts'
import type { FaultName } from '../../simulators/moulding/faults.ts'
import { MACHINES } from '../../simulators/moulding/machines.ts'
import { type Moulder, moulding, spanOf } from '../../simulators/moulding/moulder.ts'
import { approvedRecipe } from '../../simulators/moulding/recipe.ts'
import { simulatedCycles } from '../support/cycles.ts'
import { amiss, judged } from './judging.ts'

const START = Date.UTC(2026, 2, 2, 1)
const ARM: Moulder = { asset: 'arm-1', machine: MACHINES.biaxial, seed: '1', start: START, interval_s: 5, faults: ['none'], cycles: 1 }

/** The rule that each fault must break. Others may follow from it. */
const FINDINGS: Record<Exclude<FaultName, 'none'>, Record<string, string>> = {
  'hot-spot': { 'roto.temperature': 'fail' },
  'weak-burner': { 'roto.temperature': 'fail' },
  'slow-drift': { 'roto.temperature': 'fail' },
  'arm-stall': { 'roto.rotation': 'fail', 'roto.temperature': 'fail' },
  'burner-out': { 'roto.temperature': 'fail' },
  'loaded-hot': { 'roto.temperature': 'fail' },
  'no-mist': { 'roto.temperature': 'fail' },
  'slow-drive': { 'roto.rotation': 'fail' },
  'probe-adrift': { 'roto.temperature': 'fail' },
  'light-charge': { 'roto.powder': 'fail' },
  overrun: { 'roto.time': 'fail', 'roto.temperature': 'fail' },
  'short-cooling': { 'roto.cooling': 'fail' },
  'probe-dropout': { 'roto.temperature': 'unknown' },
  'broken-probe': { 'roto.temperature': 'unknown' },
}

describe.each(Object.entries(MACHINES))('a %s machine', (name, machine) => {
  const recipe = approvedRecipe(machine)
  const yard = MODELS[name].yard(ARM.asset)
  const outcome = (seed: number, fault: FaultName) => judged([...moulding({ ...ARM, machine, seed: `${seed}`, faults: [fault] })], yard)

  test('a sound cycle conforms from a cold mould and a warm one', () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const cycles = simulatedCycles({ machine, recipe, seed: `${seed}`, cycles: 2 })
        expect(cycles.map(({ facts, traces }) => judge(facts, traces).verdict)).toEqual(['conforming', 'conforming'])
      }),
      { seed: 1, numRuns: 20 },
    )
  })

  test.each(Object.entries(FINDINGS))('%s gives %j', (fault, findings) => {
    for (const seed of [1, 2, 3]) expect(amiss(outcome(seed, fault as FaultName))).toMatchObject(findings)
  })

  test('its approved curves are short enough to read', () => {
    expect(Math.max(...recipe.phases.flatMap(({ temperatures }) => temperatures.map(({ curve }) => curve.length)))).toBeLessThanOrEqual(20)
  })
})

test.each(['biaxial', 'rock-and-roll'])(
  'on a %s machine the air inside dwells while the powder melts, peaks after the oven, and dwells again while it freezes',
  (name) => {
    const cycle = [...moments(nominalCycle(MACHINES[name]))]
    const secondsNear = (heating, air_c) =>
      cycle.filter((at) => (at.stage.place === 'oven') === heating && Math.abs(at.heat.air_c - air_c) < 5).length
    expect(secondsNear(true, 127)).toBeGreaterThan(2 * secondsNear(true, 160))
    expect(secondsNear(false, 115)).toBeGreaterThan(2 * secondsNear(false, 90))
    const peak = cycle.reduce((highest, at) => (at.heat.air_c > highest.heat.air_c ? at : highest))
    expect(peak.stage.name).toBe('after_sintering')
    expect(peak.heat.air_c).toBeGreaterThan(190)
    expect(peak.heat.air_c).toBeLessThan(215)
  },
)

test('a seed replays its cycle, and another seed does not', () => {
  const values = (seed) => JSON.stringify([...moulding({ ...ARM, seed })])
  expect(values('a')).toBe(values('a'))
  expect(values('a')).not.toBe(values('b'))
})

test('cycles follow each other in time order, and take the faults in turn', () => {
  const moulder: Moulder = { ...ARM, cycles: 3, faults: ['light-charge', 'none'] }
  const messages = [...moulding(moulder)]
  expect(messages.every(({ ts }, index) => ts >= (messages[index - 1]?.ts ?? START))).toBe(true)
  expect(messages.at(-1).ts).toBe(START + spanOf(moulder))
  const weighings = messages.map(({ body }) => body).filter(({ type }) => type === 'powder.weighed')
  expect(weighings.map(({ powder_kg }) => Math.round(powder_kg))).toEqual([41, 42, 41])
  expect(new Set(weighings.map(({ run }) => run)).size).toBe(3)
})
