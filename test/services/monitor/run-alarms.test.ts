import { describe, expect, it } from 'vitest'
import { nothingDecoded } from '../../../ingest/message.ts'
import { DAY_MS, iso } from '../../../rules/time.ts'
import { openFloor } from '../../support/floor.ts'
import { messageOf, moulding, START, YARD } from '../../support/yard.ts'

/** Without the zone and the store, whose sensors would fall silent during these runs. */
const yard = { ...YARD, assets: YARD.assets.filter(({ kind }) => kind === 'moulder') }
const hot =
  (from, to, by = 7) =>
  ({ s, sensor }) =>
    sensor === 'keel' && s >= from && s <= to ? by : 0
const after =
  (s) =>
  ({ payload }) =>
    Date.parse(JSON.parse(payload).ts) > START + s * 1000

describe('a live run', () => {
  it('raises nothing when it is clean', async () => {
    const floor = openFloor({ yard })
    await floor.live(moulding().messages())
    floor.wait(120)
    expect(floor.alarms()).toEqual([])
    expect(floor.core.runs.get('R-1')).toMatchObject({ verdict: 'conforming', revision: 1 })
  })

  it('alarms on the first reading past the limit, before the message is acknowledged', async () => {
    const floor = openFloor({ yard })
    await floor.live(moulding({ offset: hot(300, 300), until_s: 300 }).messages())
    expect(floor.pushed).toMatchObject([
      {
        rule: 'roto.temperature',
        run: 'R-1',
        state: 'active_unacked',
        value: 167,
        limit: 165,
        raised_at: iso(START + 300_000),
        late: false,
      },
    ])
    floor.wait(1)
    expect(floor.core.runs.open()).toMatchObject([{ verdict: 'nonconforming' }])
  })

  it('alarms on a bad reading that its device marks as historical, however recent', async () => {
    const floor = openFloor({ yard })
    await floor.live(moulding({ until_s: 300 }).messages())
    floor.wait(1)
    const { core } = floor
    const readings = [{ asset: 'oven-a', sensor: 'keel', quantity: 'mould_temp_c', ts: START + 295_000, value: 170, historical: true }]
    core.intake.commit([{ decoded: { ...nothingDecoded(), readings }, received_at: Date.now(), actor: 'plc' }])
    floor.wait(1)
    expect(floor.alarms()).toMatchObject([{ rule: 'roto.temperature', value: 170 }])
    expect(core.runs.open()).toMatchObject([{ verdict: 'nonconforming' }])
  })

  it('gives one alarm for noise around the limit, and clears it after a good spell', async () => {
    const floor = openFloor({ yard })
    const offset = ({ s, sensor }) => (sensor === 'keel' && s >= 100 && s <= 200 ? (s % 20 ? 4.8 : 5.2) : 0)
    await floor.live(moulding({ offset }).messages())
    floor.wait(5)
    expect(floor.alarms()).toMatchObject([{ state: 'cleared_unacked', cleared_at: iso(START + 220_000) }])
    expect(floor.core.runs.get('R-1').findings.find(({ rule }) => rule === 'roto.temperature').excursions).toHaveLength(6)
  })

  it('keeps the alarm through silence, and says that the sensors are silent', async () => {
    const floor = openFloor({ yard })
    await floor.live(moulding({ offset: hot(100, 100), until_s: 100 }).messages())
    floor.wait(29)
    expect(floor.alarms('sensor.silent')).toEqual([])
    floor.wait(200)
    expect(floor.alarms()).toMatchObject([
      { rule: 'roto.temperature', state: 'active_unacked' },
      { rule: 'sensor.silent', state: 'active_unacked', sensors: ['keel', 'deck'], runs: ['R-1'] },
    ])
  })

  it('calls again when a second sensor goes out after the first was acknowledged', async () => {
    const floor = openFloor({ yard })
    const messages = moulding({ offset: ({ s, sensor }) => (s >= (sensor === 'keel' ? 100 : 150) ? 7 : 0), until_s: 150 }).messages()
    await floor.live(messages.filter((message) => !after(140)(message)))
    expect(floor.core.alarms.ack('1', 'supervisor', 'On it')).toMatchObject({
      state: 'active_acked',
      acked_by: 'supervisor',
      note: 'On it',
    })
    await floor.live(messages.filter(after(140)))
    expect(floor.alarms()).toMatchObject([{ state: 'active_unacked', sensors: ['keel', 'deck'] }])
  })

  it('alarms an overrun by the clock when the minute is up, across a restart', async () => {
    const floor = openFloor({ yard })
    await floor.live(moulding({ seconds: { sintering: 900 }, until_s: 650 }).messages())
    floor.restart(2)
    floor.wait(7.9)
    expect(floor.alarms()).toEqual([])
    floor.wait(1)
    expect(floor.alarms()).toMatchObject([{ rule: 'roto.time', state: 'active_unacked', limit: 660, raised_at: iso(START + 660_000) }])
  })

  it('alarms a light charge once heating starts, and not while it can be topped up', async () => {
    const floor = openFloor({ yard })
    const [start, weighing, heating] = moulding({ powder: [27] }).messages()
    await floor.send(start, weighing)
    floor.wait(10)
    expect(floor.alarms()).toEqual([])
    await floor.send(heating)
    floor.wait(1)
    expect(floor.alarms()).toMatchObject([{ rule: 'roto.powder', value: 27, limit: 27.72, state: 'active_unacked' }])
  })

  it('says once that its lot is unknown, and clears that when the lot is registered', async () => {
    const floor = openFloor({ yard })
    const run = moulding({ lot: { id: 'NEW' }, until_s: 20 })
    await floor.live(run.messages())
    expect(floor.alarms()).toMatchObject([{ rule: 'lot.certificate', priority: 'low', message: 'Lot NEW is not registered' }])
    floor.core.apply(run.yard, 'qa')
    floor.wait(1)
    expect(floor.alarms()).toMatchObject([{ state: 'cleared_unacked' }])
  })

  it('carries its alarm over a restart without raising or clearing anything', async () => {
    const floor = openFloor({ yard })
    const messages = moulding({ offset: hot(100, 400) }).messages()
    await floor.live(messages.filter((message) => !after(200)(message)))
    floor.core.alarms.ack('1', 'supervisor')
    const pushed = floor.pushed.length
    floor.restart(100)
    floor.wait(5)
    expect(floor.pushed.slice(pushed - 1).map(({ state }) => state)).toEqual(['active_acked'])
    await floor.live(messages.filter(after(200)))
    floor.wait(5)
    expect(floor.alarms()).toMatchObject([{ state: 'cleared' }])
  })
})

describe('a run that arrives a day late', () => {
  it('raises nothing when it is clean, however slowly it comes', async () => {
    const floor = openFloor({ yard, now: START + DAY_MS })
    for (const message of moulding({ step_s: 30 }).messages()) {
      await floor.send(message)
      floor.wait(0.2)
    }
    floor.wait(120)
    expect(floor.alarms()).toEqual([])
  })

  it.for([
    [1, []],
    [70, ['roto.time']],
  ])('waits a minute for the event that ends a phase: %i s', async ([delay_s, expected]) => {
    const floor = openFloor({ yard, now: START + DAY_MS })
    const run = moulding()
    const [early, rest] = [run.events.filter(({ ts }) => ts < START + 780_000), run.events.filter(({ ts }) => ts >= START + 780_000)]
    await floor.send(messageOf(early), messageOf(run.readings))
    floor.wait(delay_s)
    await floor.send(messageOf(rest))
    floor.wait(1)
    expect(floor.alarms().flatMap(({ rule }) => (rule.startsWith('roto.') ? rule : []))).toEqual(expected)
  })

  it('gives one late alarm for each rule, timed by its readings', async () => {
    const floor = openFloor({ yard, now: START + DAY_MS })
    await floor.send(...moulding({ offset: ({ s }) => (s % 100 === 50 ? 9 : 0), powder: [20] }).batches())
    floor.wait(1)
    expect(floor.alarms()).toMatchObject([
      { rule: 'roto.powder', late: true, raised_at: iso(START) },
      { rule: 'roto.temperature', late: true, raised_at: iso(START + 50_000), state: 'cleared_unacked' },
    ])
  })
})
