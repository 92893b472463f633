import { describe, expect, it } from 'vitest'
import { DAY_MS, HOUR_MS, iso, MINUTE_MS } from '../../../rules/time.ts'
import { storageFinding } from '../../../services/registers/exposure.ts'
import { openFloor } from '../../support/floor.ts'
import { START, TIMEZONE } from '../../support/yard.ts'

const COLD = { id: 'cold', kind: 'store', sensors: [{ id: 'main' }] }
const yardWith = (...assets) => ({ timezone: TIMEZONE, assets })
const at = (minutes) => iso(START + minutes * MINUTE_MS)
const resin = (id, from, to) => ({ id, material: 'resin', storage: [{ store: 'cold', from: at(from), to: at(to) }] })
const log = (minutes, air_temp_c = 14) => minutes.map((minute) => ({ ts: at(minute), air_temp_c }))
const findingOf = ({ core }, id) => storageFinding({ yard: core.yard, evidence: core.runs.evidence }, core.yard.lots.get(id), Date.now())
const nextDay = (store = COLD) => openFloor({ now: START + DAY_MS, yard: yardWith(store) })

describe('standing limits', () => {
  const maker = { ...COLD, temp_range_c: [15, 25] }
  const plates = { id: 'plates', kind: 'hdpe_area', sensors: [{ id: 'main' }] }
  const cases = (asset, quantity, rule, good, bad) => [
    ...good.map((value) => [value, asset, quantity, []]),
    ...bad.map((value) => [value, asset, quantity, [rule]]),
  ]
  it.each([
    ...cases(COLD, 'air_temp_c', 'store.temp', [10, 10.01, 17.99, 18], [9.99, 18.01]),
    ...cases(COLD, 'air_temp_f', 'store.temp', [50, 64.4], [64.5]),
    ...cases(maker, 'air_temp_c', 'store.temp', [15, 25], [14.99, 25.01]),
    ...cases(plates, 'surface_temp_c', 'hdpe.service_temp', [79.99, 80], [80.01]),
  ])('%s on %o as %s raises %j', async (value, asset, quantity, rules) => {
    const floor = openFloor({ yard: yardWith(asset) })
    await floor.publish(asset.id, 'readings', { [quantity]: value })
    expect(floor.alarms().map(({ rule }) => rule)).toEqual(rules)
  })

  it.each([COLD, plates])('a quiet $kind is silent, not good', (asset) => {
    const floor = openFloor({ yard: yardWith(asset) })
    floor.wait(1801)
    expect(floor.alarms().map(({ rule }) => rule)).toEqual(['sensor.silent'])
  })

  it('expects nothing of a sensor out of service, and ends its alarms', async () => {
    const floor = openFloor({ now: START - 9 * HOUR_MS, yard: yardWith(COLD) })
    await floor.publish('cold', 'readings', { air_temp_c: 30 })
    const sensors = [
      { id: 'main', removed: '2026-05-10' },
      { id: 'new', installed: '2026-05-12' },
    ]
    floor.core.apply({ assets: [{ ...COLD, sensors }] }, 'qa')
    floor.wait(3599)
    expect(floor.core.alarms.activeOn('cold').map(({ rule }) => rule)).toEqual(['store.temp', 'sensor.silent'])
    floor.wait(2)
    expect(floor.core.alarms.activeOn('cold')).toEqual([])
  })
})

describe("a lot's storage", () => {
  it.each(['lots', 'readings'])('shows an excursion on each lot that was there, when the %s come first', async (first) => {
    const floor = nextDay()
    const register = () =>
      floor.core.apply({ lots: [resin('before', 0, 59), resin('during', 0, 120), resin('edge', 70, 120), resin('after', 71, 120)] }, 'qa')
    if (first === 'lots') register()
    await floor.publish('cold', 'readings', [...log([120, 90, 80]), ...log([70], 19), ...log([60], 21), ...log([30, 0])])
    register()
    expect(['before', 'during', 'edge', 'after'].map((id) => findingOf(floor, id).status)).toEqual(['pass', 'fail', 'fail', 'pass'])
    expect(findingOf(floor, 'during').stays[0].excursions).toEqual([
      { sensor: 'main', quantity: 'air_temp_c', from: at(60), to: at(70), peak: 21, limit: 18 },
    ])
  })

  it('shows a gap just over the allowed one, until late readings fill it', async () => {
    const floor = nextDay()
    floor.core.apply({ lots: [resin('R', 0, 61)] }, 'qa')
    expect(findingOf(floor, 'R').status).toBe('unknown')
    await floor.publish('cold', 'readings', log([0, 30, 61]))
    expect(findingOf(floor, 'R').stays[0].gaps).toEqual([{ sensor: 'main', quantity: 'air_temp_c', from: at(30), to: at(61) }])
    await floor.publish('cold', 'readings', log([45]))
    expect(findingOf(floor, 'R').status).toBe('pass')
  })

  it('is unknown while no listed sensor was in service, or with no store named', () => {
    const floor = nextDay({ ...COLD, sensors: [{ id: 'main', installed: '2026-05-12' }] })
    floor.core.apply({ lots: [resin('R', 0, 60), { id: 'C', material: 'catalyst' }, { id: 'G', material: 'glass' }] }, 'qa')
    expect(['R', 'C', 'G'].map((id) => findingOf(floor, id)?.status)).toEqual(['unknown', 'unknown', undefined])
  })

  it("runs from delivery to being used up, in whole days of the yard's zone, and outlasts a document that leaves it out", () => {
    const floor = nextDay()
    const lot = { id: 'R', material: 'resin', received: '2026-05-01' }
    floor.core.apply({ lots: [{ ...lot, storage: [{ store: 'cold' }], used_up: '2026-05-03' }] }, 'qa')
    expect(floor.core.apply({ lots: [lot] }, 'qa').updated).toEqual([])
    expect(findingOf(floor, 'R').stays).toMatchObject([{ from: '2026-04-30T16:00:00.000Z', to: '2026-05-03T15:59:59.999Z' }])
    floor.core.apply({ lots: [{ ...lot, used_up: false }] }, 'qa')
    expect(findingOf(floor, 'R').stays[0].to).toBeNull()
  })

  it.each([
    [{ store: 'shed', from: '2026-05-01' }, 'storage[0].store: shed is not a registered store'],
    [{ store: 'cold' }, 'storage[0].from: is required'],
    [{ store: 'cold', from: '2026-05-02', to: '2026-05-01' }, 'ends before it begins'],
    [{ store: 'cold', from: '2026-05-02T08:00:00' }, 'a time with its offset'],
  ])('refuses %o', (stay, message) => {
    expect(() => nextDay().core.apply({ lots: [{ id: 'R', material: 'resin', storage: [stay] }] }, 'qa')).toThrow(message)
  })
})
