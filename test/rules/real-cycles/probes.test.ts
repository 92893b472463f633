import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { glitchesIn } from '../../../rules/glitches.ts'
import { DINGHY, moulding } from '../../support/yard.ts'
import { at, departures, finding, isoAt, judged, off, quiet, statusTable } from '../judging.ts'

describe('a recipe that allows dropouts of 2 min', () => {
  const recipe = { max_dropout_s: 120 }
  statusTable('roto.temperature', [
    ['a dropout of 2 min', { recipe, ...quiet('keel', 100, 220) }, 'warn'],
    ['one across a change of stage', { recipe, ...quiet('keel', 550, 650) }, 'warn'],
    ['one of 130 s', { recipe, ...quiet('keel', 100, 230) }, 'unknown'],
    ['one that comes back out of band', { recipe, ...quiet('keel', 100, 200), ...off(6, 200) }, 'fail'],
    ['one with nothing after it', { recipe, ...quiet('keel', 1400, 9999) }, 'unknown'],
    ['one with nothing before it', { recipe, ...quiet('keel', -1, 100) }, 'unknown'],
    ['the same dropout with no such figure', quiet('keel', 100, 220), 'unknown'],
  ])

  it.each([
    ['far from the peak fails it', 100, 'fail'],
    ['beside the highest reading leaves it unknown', 700, 'unknown'],
  ])('with too low a peak of the air inside, a dropout %s', (_, from_s, status) => {
    const seconds = Array.from({ length: 151 }, (_, index) => index * 10).filter((s) => s <= from_s || s >= from_s + 100)
    const extra = seconds.map((s) => ({ s, sensor: 'air', quantity: 'internal_air_temp_c', value: 190 - Math.abs(s - 750) / 5 }))
    expect(finding('roto.peak_air', { recipe: { ...recipe, peak_air_c: [195, 215] }, extra }).status).toBe(status)
  })

  it('shows the dropout in the record', () => {
    expect(finding('roto.temperature', { recipe, ...quiet('keel', 100, 200) }).gaps).toEqual([
      { sensor: 'keel', quantity: 'mould_temp_c', from: isoAt(100), to: isoAt(200) },
    ])
  })
})

describe('a probe with a backup', () => {
  const phases = DINGHY.phases.map((phase) => ({ ...phase, temperatures: [{ ...phase.temperatures[0], backup: 'spare' }] }))
  const spare = (by, lost = () => false) =>
    moulding()
      .readings.filter(({ sensor, ts }) => sensor === 'keel' && !lost((ts - at(0)) / 1000))
      .map(({ ts, quantity, value }) => ({ s: (ts - at(0)) / 1000, sensor: 'spare', quantity, value: value + by }))
  const dead = { recipe: { phases }, ...quiet('keel', 200, 9999) }
  statusTable('roto.temperature', [
    ['dies, and the backup is in band', { ...dead, extra: spare(2) }, 'warn'],
    ['dies, and the backup is out of band', { ...dead, extra: spare(6) }, 'fail'],
    ['dies, and later the backup too', { ...dead, extra: spare(2, (s) => s > 900) }, 'unknown'],
    ['works, whatever the backup reads', { recipe: { phases }, extra: spare(30) }, 'pass'],
    ['is out of band, whatever the backup reads', { recipe: { phases }, ...off(6, 300), extra: spare(0) }, 'fail'],
  ])
})

describe('a lone reading', () => {
  it.each([
    ['180, 0, 180', off(-180, 400), { 'run.readings': 'warn' }],
    ['twice, with one true reading between', { offset: ({ s }) => (s === 400 || s === 420 ? -170 : 0) }, { 'run.readings': 'warn' }],
    ['as the last of the run', off(200, 1490), { 'run.readings': 'warn' }],
    ['of 10 K', off(10, 400), { 'roto.temperature': 'fail' }],
    ['of 10 K that lasts a minute', off(10, 400, 460), { 'roto.temperature': 'fail' }],
    ['that is not alone', off(-170, 400, 410), { 'roto.temperature': 'fail' }],
    ['that leaves too long a gap', { ...off(-180, 420), step_s: 30 }, { 'roto.temperature': 'unknown', 'run.readings': 'warn' }],
  ])('%s', (_, options, expected) => expect(departures(judged(options))).toEqual(expected))

  it.each([
    ['a brown-out', 'air_temp_c', 60, [24, 24.2, 85, 24.1, 24], [2]],
    ['a brown-out on a slow logger', 'air_temp_c', 1800, [24, 24.2, 85, 24.1, 24], [2]],
    ['a draught from a door', 'air_temp_c', 60, [21, 21, 9, 20, 21], []],
    ['a puff of steam', 'rh_pct', 60, [60, 60, 97, 62, 60], []],
    ['a dead humidity sensor', 'rh_pct', 60, [70, 70, 0, 71, 70], [2]],
    ['a step that stays', 'mould_temp_c', 5, [180, 180, 60, 60, 60], []],
    ['a drive at rest', 'major_rpm', 5, [6, 6, 0, 6, 6], []],
  ])('is told from the real thing: %s', (_, quantity, step_s, values, expected) => {
    expect(glitchesIn({ quantity, ts: values.map((_, index) => at(index * step_s)), values })).toEqual(expected)
  })

  it('never hides an excursion of two readings or more', () => {
    const excursion = fc.record({ by: fc.integer({ min: 6, max: 200 }), from: fc.nat(140), more: fc.integer({ min: 1, max: 8 }) })
    fc.assert(
      fc.property(excursion, ({ by, from, more }) => judged(off(by, from * 10, (from + more) * 10)).verdict === 'nonconforming'),
      { seed: 10, numRuns: 200 },
    )
  })
})

describe('an exclusion', () => {
  const decided = { by: 'qa', at: at(9000), reason: 'The probe lay loose' }
  const exclusion = { id: 1, asset: 'oven-a', sensor: 'keel', from: at(400), to: at(410), ...decided }
  const accepted = { ...decided, exclusions: [1], rules: ['roto.temperature'] }
  const loose = (facts) => ({ ...off(15, 400, 410), facts })

  it.each([
    ['holds the run until QA accepts the change', { exclusions: [exclusion] }, 'incomplete'],
    ['lets it conform once that is accepted', { exclusions: [exclusion], acceptances: [accepted] }, 'conforming'],
    [
      'needs accepting again after a further one',
      { exclusions: [exclusion, { ...exclusion, id: 2 }], acceptances: [accepted] },
      'incomplete',
    ],
    ['counts as a gap', { exclusions: [{ ...exclusion, to: at(700) }], acceptances: [accepted] }, 'incomplete'],
    ['does nothing for another sensor', { exclusions: [{ ...exclusion, sensor: 'deck' }] }, 'nonconforming'],
    ['does nothing once withdrawn', { exclusions: [{ ...exclusion, withdrawn: decided }], acceptances: [accepted] }, 'nonconforming'],
  ])('%s', (_, facts, verdict) => expect(judged(loose(facts)).verdict).toBe(verdict))

  it("tells who, when and why, in the yard's time", () => {
    expect(finding('run.readings', { facts: { exclusions: [exclusion] } })).toMatchObject({
      status: 'warn',
      message: expect.stringMatching(
        /sensor keel from 2026-05-11 08:06:40 to 2026-05-11 08:06:50 were excluded by qa on .*\(The probe lay loose\)/,
      ),
    })
  })
})

describe('a run that was sealed under version 1 of the rules', () => {
  it.each([
    ['still fails on a glitch', off(-180, 400), { 'roto.temperature': 'fail' }],
    ['still fails in reverse', { speed: () => -1 }, { 'roto.rotation': 'fail' }],
  ])('%s', (_, options, expected) => expect(departures(judged({ ...options, facts: { rules_version: 1 } }))).toEqual(expected))
})
