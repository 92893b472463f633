import { describe, expect, it } from 'vitest'
import { wantsAttention } from '../../../rules/alarm.ts'
import { DAY_MS, HOUR_MS, iso } from '../../../rules/time.ts'
import { statusOf } from '../../../services/api/status.ts'
import { historyOf } from '../../../services/monitor/alarm-history.ts'
import { MAX_OPEN } from '../../../services/monitor/alarms.ts'
import { openFloor } from '../../support/floor.ts'
import { lamination, spell } from '../../support/lamination.ts'
import { messageOf, moulding, START, YARD } from '../../support/yard.ts'

const store = (id, max_gap_s, gateway?) => ({ id, kind: 'store', gateway, sensors: [{ id: 'main', max_gap_s }] })
const floorOf = (assets = [store('cold', 1800)], now = START) => openFloor({ yard: { assets }, now })
const moulders = { ...YARD, assets: YARD.assets.filter(({ kind }) => kind === 'moulder') }
const status = ({ core }, asset = 'cold') => statusOf(asset, core.alarms.active(), core.alarms.table.waitingOn(asset, 10))
const RULE = { id: 'warn.test', title: 'Test', clause: 'Yard', window: '', priority: 'low', advice: 'Look' }

async function read(floor, ...values) {
  for (const air_temp_c of values) {
    await floor.publish('cold', 'readings', { air_temp_c })
    floor.wait(20)
  }
}

describe('shelving', () => {
  it('holds over clearing, raising and a restart, then ends by the clock unacknowledged', async () => {
    const floor = floorOf()
    await read(floor, 25)
    expect(status(floor)).toMatchObject({ light: 'amber', horn: true })
    floor.core.alarms.ack('1', 'supervisor')
    floor.core.alarms.shelve('1', 'supervisor', 'Defrosting', 600)
    await read(floor, 14, 14, 14)
    floor.restart()
    await read(floor, 26)
    expect(floor.alarms().map(wantsAttention)).toEqual([false])
    expect(status(floor)).toMatchObject({ state: 'ok', light: 'green', horn: false, shelved: 1, unacked: 0 })
    floor.core.alarms.ack('1', 'supervisor')
    floor.wait(521)
    expect(floor.alarms()).toMatchObject([{ state: 'active_unacked', shelved: null, acked_by: null }])
    expect(
      historyOf(floor.core.ledger, '1')
        .map(({ change }) => change)
        .join(' '),
    ).toBe('raised acknowledged shelved cleared raised_again acknowledged unshelved')
  })

  it('ends when the trouble becomes graver', () => {
    const { alarms } = floorOf().core
    const trouble = { rule: RULE, asset: 'cold', run: null, causes: ['a'], at: START, message: '' }
    alarms.raise(trouble)
    alarms.shelve('1', 'supervisor', 'Known', 600)
    alarms.raise({ ...trouble, causes: ['b'], priority: 'critical' })
    expect(alarms.open().map(wantsAttention)).toEqual([true])
  })
})

describe('a sensor out of service', () => {
  it('ends its alarm, raises none over a restart, and alarms again on its return', async () => {
    const floor = floorOf()
    await read(floor, 25)
    floor.core.monitor.takeOutOfService('cold', 'main', 'Probe cracked', 'supervisor')
    floor.restart()
    await read(floor, 30, -127)
    floor.wait(2000)
    expect(floor.core.alarms.outages.current()).toMatchObject([{ sensor: 'main', reason: 'Probe cracked' }])
    floor.core.alarms.outages.end('cold', 'main', 'supervisor')
    floor.wait(5)
    expect(floor.alarms()).toMatchObject([{ state: 'cleared_unacked' }])
    await read(floor, 30)
    expect(floor.core.alarms.active()).toMatchObject([{ rule: 'store.temp' }])
  })

  it('still fails its run', async () => {
    const floor = openFloor({ yard: moulders })
    const messages = moulding({ offset: ({ s, sensor }) => (sensor === 'keel' && s === 300 ? 9 : 0) }).messages()
    await floor.live(messages.slice(0, 20))
    floor.core.monitor.takeOutOfService('oven-a', 'keel', 'Loose', 'supervisor')
    await floor.live(messages.slice(20, -5))
    floor.core.alarms.outages.end('oven-a', 'keel', 'supervisor')
    await floor.live(messages.slice(-5))
    expect(floor.core.runs.get('R-1').verdict).toBe('nonconforming')
    expect(floor.alarms()).toEqual([])
  })
})

describe('silence', () => {
  const hear = (floor, ...assets) => Promise.all(assets.map((asset) => floor.publish(asset, 'readings', { air_temp_c: 14 })))

  it.each(['gw-1', undefined])('of gateway %s is one alarm, acknowledged once, that lights every asset', async (gateway) => {
    const floor = floorOf([store('a', 30, gateway), store('b', 300, gateway)])
    await hear(floor, 'a', 'b')
    floor.wait(40)
    floor.core.alarms.ack('1', 'supervisor')
    floor.wait(300)
    floor.restart()
    floor.wait(5)
    expect(floor.alarms()).toMatchObject([{ state: 'active_acked', assets: ['a', 'b'] }])
    await hear(floor, 'a')
    floor.wait(1)
    expect(['a', 'b'].map((asset) => status(floor, asset).light)).toEqual(['green', 'red'])
    await hear(floor, 'b')
    floor.wait(1)
    expect(floor.core.alarms.list({ asset: 'b', limit: 9 }).items).toMatchObject([{ state: 'cleared' }])
  })

  it.each([
    ['on different gateways', ['gw-1', 'gw-2'], 0],
    ['that stopped at different times', [], 100],
  ])('of assets %s is two alarms', async (_, gateways, apart_s) => {
    const floor = floorOf([store('a', 300, gateways[0]), store('b', 300, gateways[1])])
    await hear(floor, 'a')
    floor.wait(apart_s)
    await hear(floor, 'b')
    floor.wait(310)
    expect(floor.alarms().map(({ asset }) => asset)).toEqual(['a', 'b'])
  })

  it('does not count towards the clearing delay', async () => {
    const floor = floorOf([store('cold', 60)])
    await read(floor, 20, 27, 22, 14)
    floor.wait(600)
    await read(floor, 14)
    expect(floor.alarms('store.temp')).toMatchObject([{ state: 'active_unacked', value: 20, worst: { value: 27, limit: 18 } }])
    await read(floor, 14, 14)
    expect(floor.alarms('store.temp')).toMatchObject([{ state: 'cleared_unacked' }])
  })
})

describe.each([
  ['zone.humidity', { rh: (h) => (h < 3 || h > 5 ? 55 : h < 4 ? 85 : 91), surface: () => 21 }],
  ['zone.air_temp', { air: spell(3, 5, 12, 23) }],
])('%s over three laminations', (rule, options) => {
  const runs = () => ['L-1', 'L-2', 'L-3'].map((id) => lamination({ id, until_h: 7, ...options }))
  const climateAlarms = (floor) => floor.alarms().map(({ rule, runs }) => [rule, runs.toSorted()])

  it.each(['live', 'late'])('is the only alarm, %s', async (how) => {
    const all = runs()
    const floor = openFloor({ now: START + (how === 'late' ? 7.2 : -0.25) * HOUR_MS, yard: all[0].yard })
    const items = [...all[0].readings, ...all.flatMap(({ events }) => events)]
    for (const ts of [...new Set(items.map((item) => item.ts))].sort((a, b) => a - b)) {
      floor.skipTo(Math.max(ts, Date.now()))
      await floor.send(...items.filter((item) => item.ts === ts).map((item) => messageOf([item])))
      floor.wait(1)
    }
    for (const { id } of all) expect(floor.core.runs.get(id).verdict).toBe('nonconforming')
    expect(climateAlarms(floor)).toEqual([[rule, ['L-1', 'L-2', 'L-3']]])
  })
})

describe('a week of late data', () => {
  it('is one alarm though acknowledged midway, and calls again only for trouble now', async () => {
    const floor = floorOf(undefined, START + 8 * DAY_MS)
    for (let day = 0; day < 7; day++) {
      const values = [14, 20 + day, 14, 14, 14, ...(day === 6 ? [20] : [])]
      await floor.publish(
        'cold',
        'readings',
        values.map((air_temp_c, i) => ({ ts: iso(START + day * DAY_MS + i * 60_000), air_temp_c })),
      )
      if (day === 2) floor.core.alarms.ack('1', 'supervisor')
      if (day === 4) floor.restart(60)
    }
    expect(floor.alarms()).toMatchObject([{ late: true, state: 'active_acked', value: 20, worst: { value: 26 } }])
    await read(floor, 21)
    expect(floor.alarms()).toMatchObject([{ state: 'active_unacked' }])
  })
})

it('keeps the active alarms in a bounded list during a flood, and counts them all', async () => {
  const floor = floorOf()
  const { db, alarms } = floor.core
  await read(floor, 25)
  db.transaction(() => {
    for (let i = 0; i < 2000; i++) alarms.report({ rule: RULE, asset: 'cold', run: `R-${i}`, causes: [], at: START, message: '' }, START)
  })
  expect(alarms.open()).toHaveLength(MAX_OPEN)
  expect(alarms.open().at(-1)).toMatchObject({ rule: 'store.temp' })
  expect(status(floor)).toMatchObject({ active: 1, unacked: 2001 })
  expect(alarms.table.frequent({}, 1)).toMatchObject([{ rule: 'warn.test', count: 2000 }])
})

it("leaves a run's trend warning to its own watcher", async () => {
  const floor = openFloor({ yard: moulders })
  const messages = moulding().messages()
  await floor.live(messages.slice(0, 20))
  floor.core.alarms.raise({ rule: RULE, asset: 'oven-a', run: 'R-1', causes: ['a'], at: Date.now(), message: '' })
  await floor.live(messages.slice(20))
  floor.wait(5)
  expect(floor.alarms()).toMatchObject([{ rule: 'warn.test', state: 'active_unacked' }])
})
