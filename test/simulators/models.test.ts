import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { HOUR_MS } from '../../rules/time.ts'
import { MODELS } from '../../simulators/models.ts'
import { amiss, judged } from './judging.ts'

const START = Date.UTC(2026, 2, 2)

function play(name: string, seed: number, fault: string, hour = 0) {
  const { asset, interval_s, stream } = MODELS[name]
  const sparse_s = interval_s < 60 ? interval_s : 1200
  return [...stream({ asset, interval_s: sparse_s, seed: `${seed}`, faults: [fault], cycles: 1 }, START + hour * HOUR_MS)]
}

const outcome = (name: string, seed: number, fault: string, hour: number) =>
  judged(play(name, seed, fault, hour), MODELS[name].yard(MODELS[name].asset))

const LAYUP = {
  'over-catalysed': { 'lam.catalyst': 'fail' },
  'cold-resin': { 'lam.resin_temp': 'fail' },
  'missed-ply': { 'lam.plies': 'unknown', 'lam.ply_interval': 'unknown' },
  'left-early': { 'lam.hold': 'fail' },
}
const WELDING = { 'cold-melt': { 'weld.parameters': 'fail' }, 'drop-out': { 'weld.parameters': 'unknown' } }
const FINDINGS = {
  lamination: {
    ...LAYUP,
    'rainy-spell': { 'lam.humidity': 'fail' },
    'failed-heater': { 'lam.cure': 'fail' },
    'flat-battery': { 'lam.cure': 'unknown', 'lam.humidity': 'unknown' },
  },
  'hot-cure': { ...LAYUP, 'failed-element': { 'lam.cure': 'fail' } },
  extrusion: WELDING,
  'hot-gas': WELDING,
  'butt-fusion': WELDING,
}
/** What else these bring depends on the weather. */
const OF_THE_SHOP = ['rainy-spell', 'failed-heater', 'flat-battery']

describe.each(Object.entries(FINDINGS))('%s', (name, findings) => {
  test('a sound run conforms, with nothing amiss, whatever the seed and the hour', () => {
    fc.assert(
      fc.property(fc.integer(), fc.nat(5000), (seed, hour) => {
        const judgement = outcome(name, seed, 'none', hour)
        expect([judgement.verdict, amiss(judgement)]).toEqual(['conforming', {}])
      }),
      { seed: 1, numRuns: 25 },
    )
  })

  test.each(Object.keys(MODELS[name].faults).slice(1))('%s gives its finding', (fault) => {
    for (const seed of [1, 2, 3, 4]) {
      const found = amiss(outcome(name, seed, fault, seed * 6))
      if (OF_THE_SHOP.includes(fault)) expect(found).toMatchObject(findings[fault])
      else expect(found).toEqual(findings[fault])
    }
  })
})

test.each(Object.keys(MODELS))('%s replays from its seed, in time order, and ends when it says', (name) => {
  const messages = play(name, 1, 'none')
  expect(messages).toEqual(play(name, 1, 'none'))
  expect(messages).not.toEqual(play(name, 2, 'none'))
  const times = messages.map(({ ts }) => ts)
  expect(times).toEqual(times.toSorted((a, b) => a - b))
  expect(times.at(-1)).toBe(START + MODELS[name].span({ asset: MODELS[name].asset, seed: '1', faults: ['none'], cycles: 1 }))
})

test('a shop cools over hours when its heater fails, and its humidity rises as it does', () => {
  const low = play('shop', 1, 'failed-heater', 18).filter(({ body }) => body.sensor === 'low')
  const [before, soon, dawn] = [0, 1, 30].map((index) => low[index].body)
  expect(soon.air_temp_c).toBeGreaterThan(20)
  expect(dawn.air_temp_c).toBeLessThan(15)
  expect(dawn.rh_pct).toBeGreaterThan(before.rh_pct + 20)
})
