import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { decode } from '../../ingest/decode.ts'
import { Directory } from '../../ingest/devices/directory.ts'
import { suggest } from '../../ingest/devices/suggest.ts'
import { isFilter, matches, withoutOverlaps } from '../../ingest/filters.ts'
import { nothingDecoded } from '../../ingest/message.ts'
import { Binding } from '../../rules/schemas/binding.ts'
import { openFloor } from '../support/floor.ts'
import { NOW, yard } from './support.ts'

const EXAMPLES = [...readFileSync('docs/devices.md', 'utf8').matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text))
const DOCUMENTED = EXAMPLES.flatMap(({ bindings }) => bindings)
const ASSETS = ['m1', 'bay', 'shed'].map(yard.asset)
const bytes = (body) => (Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body)))

function read(topic, body, { bindings = DOCUMENTED, retained = false } = {}) {
  const { bindingsFor } = new Directory(bindings.map((binding) => Binding.parse(binding)))
  return decode({ topic, payload: bytes(body), retained, received_at: NOW, actor: 'plc' }, { ...yard, bindingsFor })
}

/** Each reading as its series, value and age in milliseconds. */
const rows = ({ readings }) => readings.map((r) => `${r.asset} ${r.sensor} ${r.quantity} ${r.value} ${NOW - r.ts}`)
const reasons = ({ rejects }) => rejects.map(({ reason }) => reason).join('\n')

const TASMOTA = {
  Time: '2026-11-02T12:59:00',
  SHT3X: { Temperature: 66.2, Humidity: 58, DewPoint: 50 },
  ESP32: { Temperature: 120 },
  TempUnit: 'F',
}
const [BAY, ZIGBEE, ESPHOME] = ['tele/bay/SENSOR', 'zigbee2mqtt/shed/north', 'bay-node/sensor/floor_temperature/state']
const [RPC, TTS, CHIRP] = ['shellyhtg3-a1b2/events/rpc', 'v3/yard@ttn/devices/lht65-1/up', 'application/7/device/24e124136b502217/event/up']
const NANOS = '2026-11-02T11:59:59.123456789'

describe('the documented bindings', () => {
  it('apply one by one, and change nothing the second time', () => {
    const { core } = openFloor({ yard: { assets: ASSETS } })
    expect(EXAMPLES).toHaveLength(8)
    for (const example of EXAMPLES) expect(core.apply(example, 'qa').created).toHaveLength(example.bindings.length)
    expect(core.apply({ bindings: DOCUMENTED }, 'qa').unchanged).toHaveLength(DOCUMENTED.length)
  })

  it.each([
    ['tasmota', BAY, TASMOTA, ['bay main air_temp_c 19 60000', 'bay main rh_pct 58 60000']],
    [
      'tasmota',
      BAY,
      { Time: '2026-11-02T18:59:00+07:00', 'AHT1X-0x38': { Temperature: 0 }, TempUnit: 'C' },
      ['bay main air_temp_c 0 60000'],
    ],
    [
      'zigbee2mqtt',
      ZIGBEE,
      { temperature: 18.4, device_temperature: 30, temperature_unit: 'fahrenheit' },
      ['shed north air_temp_c 18.4 0'],
    ],
    ['zigbee2mqtt', ZIGBEE, { humidity: 63.1, last_seen: '2026-11-02T11:00:00Z' }, ['shed north rh_pct 63.1 3600000']],
    ['zigbee2mqtt', ZIGBEE, { temperature: 18, last_seen: NOW - 5 }, ['shed north air_temp_c 18 5']],
    ['esphome', ESPHOME, '\ufeff17.5\n', ['bay floor surface_temp_c 17.5 0']],
    ['shelly', 'shellies/shellyht-c3d4/sensor/temperature', '12.25', ['shed roof air_temp_c 12.25 0']],
    [
      'shelly',
      RPC,
      {
        method: 'NotifyFullStatus',
        params: { ts: NOW / 1000 - 1.5, 'temperature:0': { id: 0, tC: 15, tF: 59 }, 'humidity:0': { id: 0, rh: 40 } },
      },
      ['shed door air_temp_c 15 1500', 'shed door rh_pct 40 1500'],
    ],
    [
      'things_stack',
      TTS,
      { received_at: `${NANOS}Z`, uplink_message: { decoded_payload: { TempC_SHT: 14.5, Hum_SHT: '61.0' } } },
      ['shed lora air_temp_c 14.5 877', 'shed lora rh_pct 61 877'],
    ],
    ['chirpstack', CHIRP, { time: `${NANOS}+00:00`, object: { temperature: 20, time: 7 } }, ['bay lora air_temp_c 20 877']],
    ['json', 'devices/oven', { Meta: { At: NOW / 1000 - 2 }, Zones: [{ PV: '5540' }] }, ['m1 main oven_temp_c 290 2000']],
    ['number', 'devices/arm1/rpm', '4.0', ['m1 main major_rpm 4 0']],
  ])('read and suggest %s on %s', (format, topic, body, expected) => {
    const decoded = read(topic, body)
    expect([rows(decoded), reasons(decoded)]).toEqual([expected, ''])
    expect(suggest(topic, bytes(body))?.format).toBe(format)
  })

  it.each([
    [BAY, { ...TASMOTA, TempUnit: undefined, SHT3X: { Temperature: 66 } }, /unit of air_temp_c is not known/],
    [BAY, { 'DS18B20-1': { Temperature: 20 }, 'DS18B20-2': { Temperature: 5 }, TempUnit: 'C' }, /more than one temperature.*DS18B20-2/],
    [TTS, { uplink_message: { frm_payload: 'AA==' } }, /payload formatter/],
    [CHIRP, { data: 'AA==' }, /codec/],
    [CHIRP, { object: { temp: 3 } }, /none of \["temperature","humidity"\], only \["temp"\]/],
    ['devices/oven', { zones: [{ pv: 5540 }] }, /no time at "meta.at"/],
    ['devices/arm1/rpm', 'fast', /must be a number/],
    ['oven/status', { temp: 290 }, /^unknown topic/],
    ['tele/new/SENSOR', TASMOTA, /^unknown topic/],
  ])('keep whole what cannot be read on %s', (topic, body, reason) => {
    const rejects = [{ topic, payload: bytes(body), reason: expect.stringMatching(reason) }]
    expect(read(topic, body)).toEqual({ ...nothingDecoded(), rejects })
  })

  it.each([
    [ESPHOME, 'nan', /no value/],
    [ESPHOME, 'None', /no value/],
    [ESPHOME, '-127', /plausible/],
    [BAY, { DS18B20: { Temperature: -196.6 }, TempUnit: 'F' }, /-127 °C/],
    ['devices/oven', `{"meta":{"at":${NOW}},"zones":[{"pv":NaN}]}`, /no value/],
    ['tele/arm1/SENSOR', { MAX31855: { Temperature: null, Error: 1 }, TempUnit: 'C' }, /is open/],
    ['tele/arm1/SENSOR', { MAX31855: { Temperature: null, Error: 2 }, TempUnit: 'C' }, /ground/],
    ['tele/arm1/SENSOR', { MAX31855: { Temperature: 0, Error: 4 }, TempUnit: 'C' }, /supply/],
  ])('take a failed probe on %s for a fault', (topic, body, reason) => {
    expect(read(topic, body)).toMatchObject({ readings: [], faults: [{ reason: expect.stringMatching(reason) }] })
  })

  it.each([
    ['zigbee2mqtt/bridge/devices', Buffer.alloc(2 << 20)],
    [`${ZIGBEE}/set`, { temperature: 5 }],
    ['zigbee2mqtt/other/availability', 'offline'],
    [ZIGBEE, { battery: 80, linkquality: 30 }],
    ['tele/bay/STATE', { Uptime: 1 }],
    ['stat/bay/RESULT', {}],
    ['other-node/status', 'online'],
    ['bay-node/debug', 'text'],
    [ESPHOME, ''],
    [RPC, { method: 'NotifyEvent', params: { events: [{ event: 'sleep' }] } }],
    [RPC, { method: 'NotifyStatus', params: { wifi: { rssi: -60 } } }],
    ['shellyhtg3-a1b2/online', 'false'],
    [TTS, { end_device_ids: { device_id: 'a' }, uplink_message: { f_cnt: 1 } }],
    [CHIRP.replace(/up$/, 'status'), { margin: 3 }],
  ])('find neither a reading nor a reject on %s', (topic, body) => expect(read(topic, body)).toEqual(nothingDecoded()))
})

it('stores a retained value only at its own time', () => {
  const unset = { ...TASMOTA, Time: '1970-01-01T00:03:00' }
  for (const [topic, body] of [
    [ESPHOME, '17'],
    [ZIGBEE, { temperature: 3 }],
    [BAY, unset],
  ]) {
    const decoded = read(topic, body, { retained: true })
    expect([rows(decoded), reasons(decoded)]).toEqual([[], expect.stringMatching(/old news/)])
  }
  expect(rows(read(BAY, TASMOTA, { retained: true }))[0]).toBe('bay main air_temp_c 19 60000')
  expect([rows(read(BAY, unset))[0], reasons(read(BAY, unset))]).toEqual([
    'bay main air_temp_c 19 0',
    expect.stringMatching(/time of receipt/),
  ])
})

it("refuses a unit that contradicts the device's", () => {
  const values = [{ path: 'SHT3X.Temperature', quantity: 'air_temp_c', unit: '°C' }]
  const decoded = read(BAY, TASMOTA, { bindings: [{ ...DOCUMENTED[0], values }] })
  expect([rows(decoded), reasons(decoded)]).toEqual([[], expect.stringMatching(/in "F", and the binding says c/)])
})

it('takes no weighing from an HX711 in whole kilograms', () => {
  const bindings = [{ id: 'scale', format: 'tasmota', topic: BAY, asset: 'm1', weighing: { path: 'HX711.Weight' } }]
  const weigh = (text) => read(BAY, `{"HX711":{"Weight":${text},"WeightRaw":7}}`, { bindings })
  expect([weigh('25').tags, reasons(weigh('25'))]).toEqual([[], expect.stringMatching(/too coarse for a 1 % check/)])
  expect(weigh('25.000')).toMatchObject({ tags: [{ kind: 'weight', value: 25 }], rejects: [] })
})

it.each([
  [{ asset: 'nowhere' }, 'asset'],
  [{ topic: 'tele/+/SENSOR' }, 'topic'],
  [{ topic: 'tele/x/STATE' }, 'topic'],
  [{ format: 'zigbee2mqtt', topic: 'zigbee2mqtt/bridge/info' }, 'topic'],
  [{ format: 'json', topic: 'hullwatch/main/bay/readings' }, 'topic'],
  [{ format: 'json', topic: 'tele/bay/LWT' }, 'topic'],
  [{ format: 'sparkplug', topic: 'spBv1.0/g/NDATA/n' }, 'topic'],
  [{ sensor: 'main' }, 'sensor'],
  [{ asset: 'm1' }, 'values'],
  [{ format: 'number', topic: 'a' }, 'values'],
  [{ format: 'number', topic: 'a', values: [{ quantity: 'air_temp_c' }] }, 'values[0].unit'],
  [{ values: [{ path: 'a', quantity: 'air_temp_c', unit: 'kg' }] }, 'values[0].unit'],
  [{ values: [{ path: 'a', quantity: 'major_rpm' }] }, 'values[0].quantity'],
  [{ values: [{ quantity: 'rh_pct' }] }, 'values[0].path'],
])('refuses the binding %j at %s', (change, path) => {
  const { core } = openFloor({ yard: { assets: ASSETS, bindings: DOCUMENTED } })
  const binding = { id: 'new', format: 'tasmota', topic: 'tele/x/SENSOR', asset: 'bay', sensor: 'x', ...change }
  expect(() => core.apply({ bindings: [binding] }, 'qa')).toThrow(`bindings[0].${path}: `)
  expect(core.yard.bindings.get('new')).toBeUndefined()
})

it('starts a run from a bound step tag', async () => {
  const steps = { path: 'step', map: { 0: 'idle', 10: 'heating' } }
  const floor = openFloor({ yard: { assets: ASSETS, bindings: [{ id: 'plc', format: 'json', topic: 'plc', asset: 'm1', steps }] } })
  for (const step of [0, 10]) {
    await floor.send({ topic: 'plc', payload: JSON.stringify({ step }) })
    floor.wait(1)
  }
  expect(floor.core.runs.index.openIds()).toHaveLength(1)
})

describe('an offline notice', () => {
  const zigbee = (id, asset) => ({ id, format: 'zigbee2mqtt', topic: `zigbee2mqtt/${id}`, asset, sensor: id })
  const bindings = [DOCUMENTED[0], zigbee('a', 'bay'), zigbee('b', 'shed')]
  function open() {
    const assets = [{ id: 'bay', kind: 'lamination_zone', sensors: [{ id: 'main' }] }, yard.asset('shed')]
    const floor = openFloor({ yard: { assets, bindings } })
    const send = async (...messages) => {
      await floor.send(...messages.map(([topic, payload]) => ({ topic, payload })))
      floor.wait(1)
    }
    return { floor, send, states: () => floor.alarms('sensor.silent').map(({ state }) => state) }
  }
  const [reading, will] = [
    [BAY, '{"SHT3X":{"Temperature":21,"Humidity":50},"TempUnit":"C"}'],
    ['tele/bay/LWT', 'Offline'],
  ]

  it('raises one alarm at once, which outlasts the gap and a restart, and ends with a reading', async () => {
    const { floor, send, states } = open()
    await send(reading, will)
    expect(floor.alarms('sensor.silent')).toMatchObject([{ message: expect.stringContaining('bay is offline') }])
    floor.wait(1000)
    floor.restart()
    floor.wait(2)
    expect(states()).toEqual(['active_unacked'])
    await send(reading)
    expect(states()).toEqual(['cleared_unacked'])
  })

  it('raises nothing if the device is back within the same commit', async () => {
    const { send, states } = open()
    await send(will, reading)
    await send(will, ['tele/bay/LWT', 'Online'])
    expect(states()).toEqual([])
  })

  it('from a bridge is one alarm for all its assets, until their bindings are retired', async () => {
    const { floor, send, states } = open()
    await send(['zigbee2mqtt/bridge/state', '{"state":"offline"}'])
    expect(floor.alarms('sensor.silent')).toMatchObject([{ assets: ['bay', 'shed'] }])
    floor.restart()
    floor.wait(1)
    expect(states()).toEqual(['active_unacked'])
    floor.core.apply({ bindings: bindings.map((binding) => ({ ...binding, retired: true })) }, 'qa')
    floor.wait(1)
    expect(states()).toEqual(['cleared_unacked'])
  })
})

it('gives any payload finite values or a reason of its own', () => {
  const topics = new Directory(DOCUMENTED.map((binding) => Binding.parse(binding))).filters
  const key = fc.constantFrom('Time', 'TempUnit', 'Temperature', 'temperature', 'params', 'ts', 'object', 'last_seen', 'state', '__proto__')
  const shaped = fc.dictionary(key, fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.dictionary(key, fc.jsonValue({ maxDepth: 1 }))))
  const payloads = fc.oneof(fc.uint8Array().map(Buffer.from), fc.json(), shaped)
  const property = fc.property(fc.constantFrom(...topics), payloads, (topic, body) => {
    const decoded = read(topic, body)
    suggest(topic, bytes(body))
    expect(decoded.readings.every(({ ts, value }) => Number.isFinite(ts + value))).toBe(true)
    expect(reasons(decoded)).not.toMatch(/Cannot read|is not a function|Invalid time|call stack/)
  })
  fc.assert(property, { seed: 6, numRuns: 500 })
})

it('covers each wanted topic with exactly one filter', () => {
  const levels = (...names) => fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 }).map((path) => path.join('/'))
  const property = fc.property(fc.array(levels('a', 'b', '+', '#').filter(isFilter)), levels('a', 'b'), (filters, topic) => {
    const covering = withoutOverlaps(filters).filter((filter) => matches(filter, topic)).length
    expect(filters.some((filter) => matches(filter, topic)) ? [1] : [0, 1]).toContain(covering)
  })
  fc.assert(property, { seed: 6, numRuns: 500 })
})
