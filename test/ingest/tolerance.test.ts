import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { DateTime } from 'luxon'
import { describe, expect, it } from 'vitest'
import { decode } from '../../ingest/decode.ts'
import { parseTimestamp } from '../../ingest/timestamps.ts'
import { isPlausible } from '../../rules/quantities.ts'
import { Binding } from '../../rules/schemas/binding.ts'
import { asyncApiDocument } from '../../services/api/asyncapi.ts'
import { openFloor } from '../support/floor.ts'
import { moulding, START, YARD } from '../support/yard.ts'
import { decoded, NOW } from './support.ts'

const ts = '2026-03-02T01:00:10Z'
const values = ({ readings }) => readings.map(({ value }) => value)

describe('a value', () => {
  it.for([
    ['bay', { air_temp_c: '21,5' }, 21.5],
    ['bay', { air_temp_c: '21,500' }, 21.5],
    ['bay', { air_temp_c: ' −3,5 ' }, -3.5],
    ['bay', { TS: ts, Air_Temp_F: '64,4' }, 18],
    ['bay', { air_temp_c: 0 }, 0],
    ['m1', { mould_temp_c: 85 }, 85],
    ['m1', { powder_g: '42.100,5' }, 42.1005],
    ['m1', { powder_g: '42,100.5' }, 42.1005],
  ])('is read from %s %j', ([asset, payload, expected]) => {
    const result = decoded(`${asset}/readings`, payload)
    expect([values(result), result.rejects]).toEqual([[expected], []])
  })

  it('that could be two numbers is refused, and its neighbours are kept', () => {
    const result = decoded('m1/readings', { powder_g: '42,100', mould_temp_c: 30 })
    expect([values(result), result.rejects[0].reason]).toEqual([[30], expect.stringContaining('could be 42.1 or 42100')])
  })

  it.for([{ mould_temp_f: 1023.75 }, { powder_kg: 2047.75 }, { powder_g: 65535 }, { mould_temp_f: -196.6 }])(
    '%j is a broken probe',
    (payload) => {
      expect(decoded('m1/readings', payload)).toMatchObject({ readings: [], faults: [{}] })
    },
  )

  it.for([
    Buffer.from('\ufeff{"rh_pct":50}'),
    Buffer.from('\ufeff{"rh_pct":50}', 'utf16le'),
    Buffer.from('{"rh_pct":50}', 'utf16le').swap16(),
  ])('is the same in any Unicode encoding', (bytes) => {
    expect(values(decoded('bay/readings', bytes))).toEqual([50])
  })

  it('in an event is read as tolerantly', () => {
    const { events } = decoded('m1/events', { Type: 'Powder.Weighed', TS: ts, Run: 'R-a', Powder_KG: '41,580' })
    expect(events).toEqual([{ type: 'powder.weighed', ts: Date.parse(ts), run: 'R-a', powder_kg: 41.58, asset: 'm1' }])
  })
})

describe('a time', () => {
  it('is what luxon makes of it, with an offset or in any zone', () => {
    const zones = fc.constantFrom('UTC', 'Europe/Helsinki', 'America/St_Johns', 'Australia/Lord_Howe', 'Asia/Kathmandu')
    const property = fc.property(zones, fc.integer({ min: 1.6e12, max: 1.7e12 }), fc.boolean(), (zone, at, includeOffset) => {
      expect(parseTimestamp(DateTime.fromMillis(at, { zone }).toISO({ includeOffset }), zone, at)).toBe(at)
    })
    fc.assert(property, { seed: 6, numRuns: 1000 })
  })

  it('keeps the milliseconds of a fraction of any length', () => {
    const fractions = { '': 0, '.5': 500, '.05': 50, '.123': 123, '.12399': 123, '.999999999': 999 }
    const zones = { Z: 0, '': 0, '+00:00': 0, '-03:30': 12_600_000 }
    for (const [fraction, ms] of Object.entries(fractions))
      for (const [zone, behind_ms] of Object.entries(zones))
        expect(parseTimestamp(`2026-03-02 01:00:10${fraction}${zone}`, 'UTC', NOW)).toBe(Date.parse(ts) + ms + behind_ms)
  })

  it.each(['2026-02-30', '2026-13-01', '2026-03-00', '0000-00-00'])('on %s is refused, also straight after a good one', (date) => {
    parseTimestamp(ts, 'UTC', NOW)
    for (const _ of [1, 2]) expect(() => parseTimestamp(`${date}T01:00:10Z`, 'UTC', NOW)).toThrow(/not a date and time that exists/)
  })

  it('of 1970 gives way to the time of receipt, unless the message may be old', () => {
    const unset = { ts: '1970-01-01T00:03:20Z', rh_pct: 50 }
    expect(decoded('bay/readings', [unset, { ...unset, sensor: 'b' }])).toMatchObject({
      readings: [{ ts: NOW }, { ts: NOW }],
      rejects: [{ notice: true }],
    })
    expect(decoded('bay/readings', unset, { retained: true }).readings).toEqual([])
    expect(decoded('bay/readings', [unset, { ...unset, ts: 260 }]).readings).toEqual([])
    expect(decoded('m1/events', { type: 'run.ended', run: 'R', ts: 200 }).events).toMatchObject([
      { ts: NOW, doubt: expect.stringContaining('clock') },
    ])
  })

  it('of 1970 is said once in ten minutes', async () => {
    const floor = openFloor()
    for (let minute = 0; minute < 15; minute++, floor.wait(60)) await floor.publish('cold-room', 'readings', { ts: minute, air_temp_c: 15 })
    expect([floor.core.intake.counts.readings, floor.core.rejects.list({ limit: 99 }).items.length]).toEqual([15, 2])
  })
})

describe('a frozen probe', () => {
  async function shop(air) {
    const floor = openFloor()
    for (let step = 0; step < 100; step++, floor.skipTo(Date.now() + 600_000)) {
      await floor.publish(
        'layup-hall',
        'readings',
        ['bench', 'gantry'].map((sensor) => ({ sensor, air_temp_c: air(sensor, step), rh_pct: 55 + (step % 20) })),
      )
    }
    return floor
  }
  const daily = (step) => 23 + 4 * Math.sin(step / 20)

  it('raises sensor.fault, which outlasts a restart and clears when it moves', async () => {
    const floor = await shop((sensor, step) => (sensor === 'bench' ? 21.3 : daily(step)))
    floor.restart()
    const send = async (...temperatures) => {
      for (const air_temp_c of temperatures)
        await floor.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c }).then(() => floor.wait(60))
    }
    await send(21.3, 21.3, 21.3)
    expect(floor.alarms('sensor.fault')).toMatchObject([
      { state: 'active_unacked', sensors: ['bench'], message: expect.stringContaining('frozen') },
    ])
    await send(21.4, 21.5, 21.5)
    expect(floor.alarms('sensor.fault')).toMatchObject([{ state: 'cleared_unacked' }])
  })

  it.for([
    ['constant', () => 22],
    ['steady, with one probe flickering', (sensor, step) => (sensor === 'bench' ? 22 : 22 + (step % 3) / 10)],
    ['read to whole degrees', (_, step) => Math.round(daily(step))],
  ])('is not a shop that is %s', async ([, air]) => {
    expect((await shop(air)).alarms('sensor.fault')).toEqual([])
  })

  it('in a mould is told by its curve alone', async () => {
    const floor = openFloor()
    const run = moulding({ until_s: 280, silent: ({ sensor }) => sensor === 'deck', offset: ({ t }) => Math.min(0, (100 - t) * 0.4) })
    await floor.live(run.messages())
    expect(floor.alarms('sensor.fault')).toMatchObject([
      { sensors: ['keel'], value: 80, raised_at: new Date(START + 220_000).toISOString() },
    ])
  })
})

describe('any payload', () => {
  const asset = YARD.assets.find(({ id }) => id === 'layup-hall')
  const climate = { temperature: 21.5, humidity: 50 }
  const air = (path) => [{ path, quantity: 'air_temp_c', unit: 'c' }]
  const READERS = [
    ['hullwatch/main/layup-hall/readings', undefined, { ts, sensor: 'a', air_temp_c: 21.5 }],
    ['hullwatch/main/layup-hall/events', undefined, { type: 'resin.mixed', ts, run: 'R', resin_kg: 5, catalyst_g: '75' }],
    ['tele/a/SENSOR', { format: 'tasmota' }, { Time: '2026-03-02T01:00:10', SHT3X: { Temperature: 70, Humidity: 50 }, TempUnit: 'F' }],
    ['zigbee2mqtt/a', { format: 'zigbee2mqtt' }, { ...climate, last_seen: ts }],
    ['a/sensor/t/state', { format: 'esphome', values: air() }, 21.5],
    ['a/events/rpc', { format: 'shelly' }, { method: 'NotifyStatus', params: { ts: 1772413210.5, 'temperature:0': { tC: 21.5 } } }],
    [
      'v3/a/devices/b/up',
      { format: 'things_stack', values: air('temperature') },
      { received_at: ts, uplink_message: { decoded_payload: climate } },
    ],
    ['application/a/device/b/event/up', { format: 'chirpstack', values: air('temperature') }, { time: ts, object: climate }],
    ['plc/a', { format: 'json', values: air('a.b'), time_path: 't' }, { t: ts, a: { b: '21,5' } }],
    ['plc/b', { format: 'number', values: air() }, 21.5],
  ]

  it.for(READERS)('on %s gives values or a reasoned refusal', ([topic, given, good]) => {
    const bindings = given ? [Binding.parse({ id: 'b', asset: asset.id, topic, ...given })] : []
    const yard = { site: 'main', timezone: 'UTC', asset: () => asset, bindingsFor: () => bindings }
    const read = (payload) => decode({ topic, payload: Buffer.from(payload), retained: false, received_at: NOW, actor: 'test' }, yard)
    const text = JSON.stringify(good)
    const { readings, events, rejects } = read(text)
    expect([readings.length + events.length > 0, rejects]).toEqual([true, []])

    const tokens = text.match(/"[^"]*"|[\d.]+|./g)
    const swapped = fc.tuple(
      fc.nat(tokens.length - 1),
      fc.oneof(fc.json(), fc.string(), fc.constantFrom('1e999', 'NaN', '"__proto__"', '{"toString":1}')),
    )
    const payloads = fc.oneof(
      fc.uint8Array(),
      fc.json(),
      swapped.map(([at, token]) => tokens.with(at, token).join('')),
    )
    const property = fc.property(payloads, (payload) => {
      const result = read(payload)
      expect(result.readings.filter(({ quantity, ts, value }) => !isPlausible(quantity, value) || !Number.isInteger(ts))).toEqual([])
      for (const { reason } of result.rejects)
        expect(reason).not.toMatch(/^$|Cannot (read|convert)|is not (a function|iterable)|Invalid time|call stack/)
    })
    fc.assert(property, { seed: 6, numRuns: 600 })
  })
})

it('docs/asyncapi.json is current, and its examples are understood', () => {
  const document = JSON.parse(readFileSync('docs/asyncapi.json', 'utf8'))
  expect(document, 'Run npm run docs').toEqual(asyncApiDocument())
  for (const name of ['readings', 'events']) {
    const [{ payload }] = document.channels[name].messages[name].examples
    expect(decoded(`m1/${name}`, payload)).toMatchObject({ [name]: [{}], rejects: [] })
  }
})
