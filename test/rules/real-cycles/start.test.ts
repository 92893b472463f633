import { describe, expect, it } from 'vitest'
import { readEvidence } from '../../../rules/evidence.ts'
import { chartedBands } from '../../../rules/plan.ts'
import { readRun } from '../../../rules/run.ts'
import { MouldingRecipe } from '../../../rules/schemas/moulding-recipe.ts'
import { RANGED, startingAt } from '../../support/ranged.ts'
import { DINGHY, moulding } from '../../support/yard.ts'
import { finding, quiet, statusTable } from '../judging.ts'

const problemsWith = (recipe) => MouldingRecipe.safeParse(recipe).error?.issues.map(({ path, message }) => `${path.join('.')} ${message}`)
const withPoints = (change) => RANGED.phases.map((phase) => ({ ...phase, temperatures: phase.temperatures.map((point) => change(point)) }))

describe('a mould with an approved range of 30 to 60 °C', () => {
  statusTable('roto.temperature', [
    ['starts at the bottom', startingAt(30), 'pass'],
    ['starts in the middle', startingAt(47), 'pass'],
    ['starts at the top', startingAt(60), 'pass'],
    ['starts just above', startingAt(60.2), 'fail'],
    ['starts just below', startingAt(29.8), 'fail'],
    ['is 5 °C off ten seconds in', startingAt(45, ({ s }) => (s === 10 ? 5 : 0)), 'pass'],
    ['is 5.1 °C off ten seconds in', startingAt(45, ({ s }) => (s === 10 ? 5.1 : 0)), 'fail'],
    ['starts cold and then follows a warmer curve', startingAt(40, ({ s }) => (s === 0 ? -10 : 0)), 'fail'],
    ['is first heard after 20 s', { ...startingAt(58), ...quiet('keel', -1, 20) }, 'pass'],
    ['is first heard after 2 min', { ...startingAt(58), ...quiet('keel', -1, 120) }, 'unknown'],
  ])

  it('says where it started', () => {
    expect(finding('roto.temperature', startingAt(63))).toMatchObject({
      message: expect.stringContaining('The mould temperature at keel started at 63 °C, outside the approved 30 to 60 °C'),
      worst: { value: 63, limit: 60 },
    })
  })

  it('takes its start from the second reading when the first is a glitch', () => {
    const glitched = startingAt(45, ({ s, sensor }) => (s === 0 && sensor === 'keel' ? 140 : 0))
    expect(finding('roto.temperature', glitched).status).toBe('pass')
    expect(finding('run.readings', glitched).set_aside).toHaveLength(1)
  })

  it('charts the band of its own start', () => {
    const { facts, traces } = moulding(startingAt(45))
    const [band] = chartedBands(readEvidence(readRun(facts), traces).run).filter(({ sensor }) => sensor === 'keel')
    expect([band.low[0][1], band.high[0][1]]).toEqual([40, 50])
  })
})

describe('an advisory point', () => {
  const recipe = { ...RANGED, phases: withPoints((point) => ({ ...point, advisory: point.sensor === 'deck' })) }
  const offAt = (sensor) => ({ ...startingAt(30, (place) => (place.sensor === sensor && place.s > 100 ? 12 : 0)), recipe })
  statusTable('roto.temperature', [
    ['is off its curve', offAt('deck'), 'pass'],
    ['is silent', { ...startingAt(30), ...quiet('deck', -1, 9999), recipe }, 'pass'],
    ['leaves the other judged', offAt('keel'), 'fail'],
  ])

  it('cannot be all that a heating stage has', () => {
    expect(problemsWith({ ...RANGED, phases: withPoints((point) => ({ ...point, advisory: true })) })).toEqual([
      'phases.0.temperatures needs a measuring point that is judged, as every heating stage does',
      'phases.1.temperatures needs a measuring point that is judged, as every heating stage does',
    ])
  })
})

it('refuses a warm curve with no range, and a dropout past the outer bound', () => {
  expect(problemsWith({ ...RANGED, start_c: undefined })?.[0]).toMatch(/warm_curve needs a range of starting temperature/)
  expect(problemsWith({ ...DINGHY, max_dropout_s: 121 })?.[0]).toMatch(/max_dropout_s must be at most 120 s/)
})
