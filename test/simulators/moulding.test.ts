import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { MODELS } from '../../simulators/models.ts'
import { moments, nominalCycle } from '../../simulators/moulding/cycle.ts'
import type { FaultName } from '../../simulators/moulding/faults.ts'
import { MACHINES } from '../../simulators/moulding/machines.ts'
import { type Moulder, moulding, spanOf } from '../../simulators/moulding/moulder.ts'
import { approvedRecipe } from '../../simulators/moulding/recipe.ts'
import { amiss, judged } from './judging.ts'

const START = Date.UTC(2026, 2, 2, 1)
const ARM: Moulder = { asset: 'arm-1', machine: MACHINES.biaxial, seed: '1', start: START, interval_s: 5, faults: ['none'], cycles: 1 }

const FINDINGS: Record<Exclude<FaultName, 'none'>, Record<string, string>> = {
  'hot-spot': { 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'weak-burner': { 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'slow-drift': { 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'arm-stall': { 'roto.rotation': 'fail', 'roto.temperature': 'fail' },
  'light-charge': { 'roto.powder': 'fail' },
  overrun: { 'roto.time': 'fail', 'roto.temperature': 'fail', 'roto.peak_air': 'fail' },
  'short-cooling': { 'roto.cooling': 'fail' },
  'probe-dropout': { 'roto.temperature': 'unknown' },
  'broken-probe': { 'roto.temperature': 'unknown' },
}

describe.each(Object.entries(MACHINES))('a %s machine', (name, machine) => {
  const recipe = approvedRecipe(machine)
  const yard = MODELS[name].yard(ARM.asset)
  const outcome = (seed: number, fault: FaultName) => judged([...moulding({ ...ARM, machine, seed: `${seed}`, faults: [fault] })], yard)

  test('a sound cycle conforms, with nothing amiss, whatever the seed', () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const judgement = outcome(seed, 'none')
        expect([judgement.verdict, amiss(judgement)]).toEqual(['conforming', {}])
      }),
      { seed: 1, numRuns: 40 },
    )
  })

  test.each(Object.entries(FINDINGS))('%s gives %j and nothing else', (fault, findings) => {
    for (const seed of [1, 2, 3]) expect(amiss(outcome(seed, fault as FaultName))).toEqual(findings)
  })

  test('the air inside dwells while the powder melts, peaks after the oven, and dwells again while it freezes', () => {
    const cycle = [...moments(nominalCycle(machine))]
    const secondsNear = (phase, air_c) => cycle.filter((at) => at.phase === phase && Math.abs(at.heat.air_c - air_c) < 5).length
    expect(secondsNear('sintering', 127)).toBeGreaterThan(2 * secondsNear('sintering', 160))
    expect(secondsNear('cooling', 115)).toBeGreaterThan(2 * secondsNear('cooling', 90))
    const peak = cycle.reduce((highest, at) => (at.heat.air_c > highest.heat.air_c ? at : highest))
    expect(peak.phase).toBe('after_sintering')
    expect(peak.heat.air_c).toBeGreaterThan(190)
    expect(peak.heat.air_c).toBeLessThan(215)
  })

  test('its approved curves are short enough to read', () => {
    expect(Math.max(...recipe.phases.flatMap(({ temperatures }) => temperatures.map(({ curve }) => curve.length)))).toBeLessThan(20)
  })
})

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
