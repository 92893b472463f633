import { describe, expect, it } from 'vitest'
import { DINGHY } from '../support/yard.ts'
import { adding, at, changing, departures, finding, isoAt, judged, losing, off, quiet, statusTable } from './judging.ts'

const everyPhase = (fields) => ({ phases: DINGHY.phases.map((phase) => ({ ...phase, ...fields })) })
const keel = (s, value) => ({ s, sensor: 'keel', quantity: 'mould_temp_c' as const, value })

it('finds that a clean cycle conforms, and gives the figures that the record must show', () => {
  const { verdict, findings } = judged()
  expect(verdict).toBe('conforming')
  expect(findings.map(({ rule, status }) => `${rule} ${status}`)).toEqual(
    [
      'roto.powder',
      'roto.temperature',
      'roto.time',
      'roto.cooling',
      'roto.rotation',
      'recipe.approved',
      'run.sequence',
      'lot.certificate',
      'lot.sample',
      'lot.virgin',
      'lot.expiry',
      'lot.properties',
    ].map((rule) => `${rule} pass`),
  )
  expect(Object.assign({}, ...findings.map(({ details }) => details))).toEqual({
    approved_kg: 28,
    weighed_kg: 28,
    sintering_s: 600,
    after_sintering_s: 180,
    cooling_s: 720,
    total_moulding_s: 1500,
  })
})

describe('roto.powder', () => {
  statusTable('roto.powder', [
    ['exactly 1 % light', { powder: [27.72] }, 'pass'],
    ['a gram more than that', { powder: [27.721] }, 'pass'],
    ['a gram less', { powder: [27.719] }, 'fail'],
    ['exactly 1 % heavy', { powder: [28.28] }, 'pass'],
    ['a gram heavier', { powder: [28.281] }, 'warn'],
    ['weighings that add up to the limit', { powder: [9.1, 9.2, 9.42] }, 'pass'],
    ['two equal bags', { powder: [14, 14] }, 'pass'],
    ['one bag of two, sent twice', { powder: [14], events: (events) => [...events, ...events] }, 'fail'],
    ['weighed before the run starts', changing('powder.weighed', { ts: at(-900) }), 'pass'],
    ['an empty mould', { powder: [0] }, 'fail'],
    ['no weighing', { powder: [] }, 'unknown'],
    ["only the scale's live value", { powder: [], extra: [{ s: 0, sensor: 'scale', quantity: 'powder_kg', value: 28 }] }, 'unknown'],
  ])

  it('passes every charge from 0.1 to 300 kg that is exactly 1 % light', () => {
    for (let tenths = 1; tenths <= 3000; tenths += 7) {
      const options = { recipe: { powder_kg: tenths / 10 }, powder: [(tenths * 99) / 1000], step_s: 1000, until_s: 0 }
      expect(finding('roto.powder', options).status, `${tenths / 10} kg`).toBe('pass')
    }
  })

  it('lets a light charge be topped up until heating starts', () => {
    expect(finding('roto.powder', { powder: [20], until_s: 0, ...losing('sintering') }).status).toBe('pending')
    expect(finding('roto.powder', { powder: [20], until_s: 0 })).toMatchObject({
      status: 'fail',
      worst: { value: 20, limit: 27.72, unit: 'kg' },
    })
  })

  it('does not let a weighing after the end make a light hull conform', () => {
    const judgement = judged({ powder: [20], ...adding(1600, { type: 'powder.weighed', powder_kg: 8 }) })
    expect([judgement.verdict, departures(judgement)]).toEqual(['nonconforming', { 'roto.powder': 'fail', 'run.sequence': 'unknown' }])
  })
})

describe('roto.temperature', () => {
  const anySensor = everyPhase({ temperatures: [{ quantity: 'oven_temp_c', curve: [[0, 300]] }] })
  const spare = (s, value) => ({ s, sensor: 'spare', quantity: 'oven_temp_c' as const, value })

  statusTable('roto.temperature', [
    ...[130, 650, 1210].flatMap((s) =>
      [1, -1].flatMap((side) => [
        [`${4.99 * side} °C off at ${s} s`, off(4.99 * side, s), 'pass'],
        [`${5 * side} °C off at ${s} s`, off(5 * side, s), 'pass'],
        [`${5.01 * side} °C off at ${s} s`, off(5.01 * side, s), 'fail'],
      ]),
    ),
    ['5 °C off all the way, between round seconds', { step_s: 7.3, offset: () => 5 }, 'pass'],
    ['two points whose mean is on the curve', { offset: ({ sensor, s }) => (s === 200 ? (sensor === 'keel' ? 6 : -6) : 0) }, 'fail'],
    ['on the limit halfway between two points of the curve', { extra: [keel(155, 107)] }, 'pass'],
    ['past it there', { extra: [keel(155, 107.01)] }, 'fail'],
    ['held flat after the last point', { seconds: { cooling: 780 }, extra: [keel(1555, 81)] }, 'pass'],
    ['still falling after the last point', { seconds: { cooling: 780 }, extra: [keel(1555, 70)] }, 'fail'],
    ['a second value for an instant, inside', { extra: [keel(700, 224)] }, 'pass'],
    ['a second value for an instant, above', { extra: [keel(700, 226)] }, 'fail'],
    ['a second value for an instant, below', { extra: [keel(700, 214)] }, 'fail'],
    ['far off before and after the run', { extra: [keel(-0.001, 300), keel(1500.001, 300)] }, 'pass'],
    ['far off at the first instant', { extra: [keel(0, 300)] }, 'fail'],
    ['off at the last instant', { extra: [keel(1500, 90)] }, 'fail'],
    ['a sensor that the recipe does not name', { extra: [{ ...keel(100, 400), sensor: 'spare' }] }, 'pass'],
    ['a gap of 30 s', quiet('deck', 100, 130), 'pass'],
    ['a gap of 30.001 s', { ...quiet('keel', 650, 690), extra: [keel(680.001, 220)] }, 'unknown'],
    ['a first reading 30 s in', quiet('deck', -1, 30), 'pass'],
    ['a first reading 40 s in', quiet('deck', -1, 40), 'unknown'],
    ['a last reading 30 s before the end', quiet('deck', 1470, 1501), 'pass'],
    ['a last reading 40 s before the end', quiet('deck', 1460, 1501), 'unknown'],
    ['a late first reading, with one just before the run', { ...quiet('keel', -1, 40), extra: [keel(-1, 40)] }, 'unknown'],
    ['a gap of 30 s across a change of phase', quiet('deck', 590, 620), 'pass'],
    ['a gap of 20 s on each side of a change of phase', quiet('deck', 580, 620), 'unknown'],
    ['one probe never heard', quiet('deck', -1, 1501), 'unknown'],
    ['a gap and an excursion', { ...quiet('deck', 100, 400), ...off(6, 900) }, 'fail'],
    ["a gap that the recipe's max_gap_s allows", { ...quiet('deck', 100, 160), recipe: { max_gap_s: 60 } }, 'pass'],
    ['a gap that it does not', { ...quiet('deck', 100, 120), recipe: { max_gap_s: 15 } }, 'unknown'],
    [
      'no curve for sintering',
      { recipe: { phases: DINGHY.phases.map((phase, index) => (index === 0 ? { ...phase, temperatures: [] } : phase)) } },
      'unknown',
    ],
    ['no curve in the recipe', { recipe: everyPhase({ temperatures: [] }) }, 'unknown'],
    ['no sensor named, and another fills the gap', { recipe: anySensor, ...quiet('main', 100, 160), extra: [spare(130, 300)] }, 'pass'],
    ['no sensor named, and none fills it', { recipe: anySensor, ...quiet('main', 100, 160) }, 'unknown'],
    ['no sensor named, and any is off', { recipe: anySensor, extra: [spare(130, 306)] }, 'fail'],
  ])

  describe('where the set point steps from 220 °C to 180 °C', () => {
    const phases = DINGHY.phases.map((phase, index) => ({
      ...phase,
      temperatures: [{ sensor: 'keel', quantity: 'mould_temp_c', curve: [[0, index === 0 ? 220 : 180]] }],
    }))
    statusTable('roto.temperature', [
      ['the old value a millisecond before', { recipe: { phases }, extra: [keel(599.999, 220)] }, 'pass'],
      ['the old value at that instant', { recipe: { phases }, extra: [keel(600, 220)] }, 'fail'],
      ['the new value a millisecond before', { recipe: { phases }, extra: [keel(599.999, 180)] }, 'fail'],
    ])
  })

  it('lists each excursion with its peak, one that crosses a change of phase as one', () => {
    const by = { 100: -6, 590: 6, 600: 9, 610: 7, 620: -8 }
    const { worst, excursions } = finding('roto.temperature', { offset: ({ sensor, s }) => (sensor === 'keel' ? (by[s] ?? 0) : 0) })
    const series = { sensor: 'keel', quantity: 'mould_temp_c' }
    expect(worst).toEqual({ value: 229, limit: 225, unit: '°C', sensor: 'keel', at: isoAt(600) })
    expect(excursions).toEqual([
      { ...series, from: isoAt(100), to: isoAt(100), peak: 74, limit: 75 },
      { ...series, from: isoAt(590), to: isoAt(610), peak: 229, limit: 225 },
      { ...series, from: isoAt(620), to: isoAt(620), peak: 212, limit: 215 },
    ])
  })

  it('says where a gap is, also beside a failure', () => {
    const { gaps, message } = finding('roto.temperature', { ...quiet('deck', 580, 620), ...off(6, 700) })
    expect(gaps).toEqual([{ sensor: 'deck', quantity: 'mould_temp_c', from: isoAt(580), to: isoAt(620) }])
    expect(message).toBe(
      'The mould temperature at keel read 226 °C, above its limit of 225 °C. The mould temperature at deck has a gap of 40 s, where 30 s is allowed',
    )
  })
})

describe('roto.time', () => {
  const straight = { phases: DINGHY.phases.filter(({ name }) => name !== 'after_sintering') }
  statusTable('roto.time', [
    ...[1, -1].flatMap((side) =>
      [
        [59.9, 'pass'],
        [60, 'pass'],
        [60.001, 'fail'],
      ].flatMap(([by, status]) => [
        [
          `sintering ${by * side} s off, made up afterwards`,
          { seconds: { sintering: 600 + by * side, after_sintering: 180 - 30 * side } },
          status,
        ],
        [
          `after-sintering ${by * side} s off, made up beforehand`,
          { seconds: { sintering: 600 - 30 * side, after_sintering: 180 + by * side } },
          status,
        ],
        [
          `the two together ${by * side} s off`,
          { seconds: { sintering: 600 + 30 * side, after_sintering: 180 + (by - 30) * side } },
          status,
        ],
      ]),
    ),
    ['a cycle with no after-sintering', { recipe: straight, seconds: { sintering: 660 } }, 'pass'],
    ['such a cycle, too long', { recipe: straight, seconds: { sintering: 661 } }, 'fail'],
  ])

  it('fails an overrun when the minute is up, while the phase goes on', () => {
    const status = (until_s) => finding('roto.time', { seconds: { sintering: 900 }, step_s: 1, until_s }).status
    expect([status(660), status(661)]).toEqual(['pending', 'fail'])
  })

  it('never shows a time that kept its limit as the worst of a failure', () => {
    expect(finding('roto.time', { seconds: { after_sintering: 400 }, until_s: 900 })).toMatchObject({ status: 'fail', worst: null })
    expect(finding('roto.time', { seconds: { sintering: 590, after_sintering: 400 } }).worst).toMatchObject({ value: 400, limit: 240 })
  })
})

describe('roto.cooling', () => {
  statusTable('roto.cooling', [
    ['59 s long', { seconds: { cooling: 779 } }, 'pass'],
    ['60 s long', { seconds: { cooling: 780 } }, 'pass'],
    ['61 s long', { seconds: { cooling: 781 } }, 'fail'],
    ['60 s short', { seconds: { cooling: 660 } }, 'pass'],
    ['61 s short', { seconds: { cooling: 659 } }, 'fail'],
  ])
})

describe('roto.rotation', () => {
  const turning = (motion, factor, when = 400) => ({ speed: ({ quantity, s }) => (quantity === motion && s === when ? factor : 1) })
  const rocking = everyPhase({ minor_rpm: undefined, rock_deg: 35 })
  const reversed = everyPhase({ major_rpm: -6 })
  const stillWhileCooling = {
    phases: DINGHY.phases.map((phase) => (phase.name === 'cooling' ? { ...phase, major_rpm: undefined, minor_rpm: undefined } : phase)),
  }

  statusTable('roto.rotation', [
    ...[
      ['major_rpm', {}],
      ['minor_rpm', {}],
      ['rock_deg', rocking],
      ['major_rpm', reversed],
    ].flatMap(([motion, recipe]) =>
      [
        [1.049, 'pass'],
        [1.05, 'pass'],
        [1.051, 'fail'],
        [0.95, 'pass'],
        [0.949, 'fail'],
        [-1, 'pass'],
        [-0.949, 'fail'],
      ].map(([factor, status]) => [
        `${motion} at ${factor} of ${(recipe.phases ?? DINGHY.phases)[0][motion]}`,
        { recipe, ...turning(motion, factor) },
        status,
      ]),
    ),
    ['still at 20 s', turning('major_rpm', 0, 20), 'pass'],
    ['still at 30 s', turning('major_rpm', 0, 30), 'fail'],
    ['still as a later phase starts', turning('major_rpm', 0, 780), 'fail'],
    [
      'still at 100 s, with run.started stamped later',
      { ...turning('major_rpm', 0, 100), ...changing('run.started', { ts: at(200) }) },
      'fail',
    ],
    [
      'still in a phase that names no motion',
      { recipe: stillWhileCooling, extra: [{ s: 780, sensor: 'drive', quantity: 'major_rpm', value: 0 }] },
      'pass',
    ],
    ['first heard at 60 s', quiet('drive', -1, 60), 'pass'],
    ['first heard at 70 s', quiet('drive', -1, 70), 'unknown'],
    ['one axis never heard', { silent: ({ quantity }) => quantity === 'minor_rpm' }, 'unknown'],
  ])

  it('does not apply to a recipe that names no motion', () => {
    const { verdict, findings } = judged({ recipe: everyPhase({ major_rpm: undefined, minor_rpm: undefined }) })
    expect([verdict, findings.some(({ rule }) => rule === 'roto.rotation')]).toEqual(['conforming', false])
  })
})

describe('roto.peak_air', () => {
  const peaking = (peak, heard = (_s) => true) => ({
    recipe: { peak_air_c: [190, 205] },
    extra: Array.from({ length: 150 }, (_, i) => i * 10)
      .filter(heard)
      .map((s) => ({ s, sensor: 'air', quantity: 'internal_air_temp_c', value: peak - Math.abs(s - 800) / 10 })),
  })
  const withGap = (s) => s < 100 || s > 200

  statusTable('roto.peak_air', [
    ['on the lower limit', peaking(190), 'pass'],
    ['just under it', peaking(189.9), 'fail'],
    ['on the upper limit', peaking(205), 'pass'],
    ['just over it', peaking(205.1), 'fail'],
    ['inside, with a gap', peaking(200, withGap), 'unknown'],
    ['low, with a gap that may hide the peak', peaking(180, withGap), 'unknown'],
    ['high, with a gap', peaking(210, withGap), 'fail'],
    ['never measured', peaking(200, () => false), 'unknown'],
  ])

  it('waits for the end to call a peak low, but not to call it high', () => {
    const status = (peak) => finding('roto.peak_air', { ...peaking(peak), until_s: 1000 }).status
    expect([status(180), status(210)]).toEqual(['pending', 'fail'])
  })
})
