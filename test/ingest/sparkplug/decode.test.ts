import { deflateSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { decode } from '../../../ingest/decode.ts'
import { suggest } from '../../../ingest/devices/suggest.ts'
import { sparkplug } from '../../../ingest/sparkplug/index.ts'
import { sparkplugFields } from '../../../ingest/sparkplug/metrics.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { BIRTHS_PER_SOURCE, MAX_UNBOUND_BIRTHS, SparkplugNodes } from '../../../services/store/sparkplug.ts'
import { openFloor } from '../../support/floor.ts'
import { absent, BINDING, encode, Payload, reasons, stored, topic, yardWith } from './support.ts'

const AIR = { name: 'Air', alias: 0, datatype: 9, floatValue: 20 }
const HUMIDITY = { name: 'Humidity', alias: 1, datatype: 9, floatValue: 50 }
const bdSeq = (longValue) => ({ name: 'bdSeq', datatype: 8, longValue })
const air = (floatValue, more = {}) => [{ alias: 0, floatValue, ...more }]
const messageOf = (type, body, more = {}) => ({
  topic: topic(type),
  payload: encode(body),
  retained: false,
  received_at: Date.now(),
  actor: 'plc',
  ...more,
})

function openNode(bindings = [BINDING]) {
  const floor = openFloor({ yard: yardWith(...bindings) })
  const asked = []
  let seq = 0
  async function send(type, metrics, body = {}, more = {}) {
    floor.wait(1)
    floor.core.intake.reply = (to, payload) => asked.push({ to, ...Payload.decode(payload).metrics[0] })
    seq = body.seq ?? seq
    const message = messageOf(type, { timestamp: Date.now(), metrics, ...(type !== 'NDEATH' && { seq: seq++ % 256 }), ...body }, more)
    await new Promise((done) => floor.core.intake.sink(message, done))
    return message
  }
  async function born(metrics = [AIR, HUMIDITY], session = 3) {
    await send('NBIRTH', [bdSeq(session)], { seq: 0 })
    await send('DBIRTH', metrics)
  }
  return { floor, asked, send, born, values: () => stored(floor.core), reasons: () => reasons(floor.core) }
}

describe('births', () => {
  test('define aliases and data types, over a restart too', async () => {
    const node = openNode()
    await node.born([{ name: 'AIR', alias: 0, datatype: 2, intValue: 4 }, HUMIDITY])
    node.floor.restart()
    await node.send('DDATA', [{ alias: 0, intValue: 65531 }])
    expect([node.values(), node.reasons(), node.asked]).toEqual([[4, -5], [], []])
  })

  test('data before one is kept, and a birth is asked for every 10 s', async () => {
    const node = openNode()
    for (let sent = 0; sent < 11; sent++) await node.send('DDATA', air(21))
    expect(node.values()).toEqual([])
    expect(node.reasons()).toEqual(Array(11).fill(expect.stringMatching(/no birth of edge\/hall.*alias 0/)))
    expect(node.asked).toMatchObject(Array(2).fill({ to: topic('NCMD'), name: 'Node Control/Rebirth', datatype: 11, booleanValue: true }))
  })

  test('an unknown alias costs no other metric', async () => {
    const node = openNode()
    await node.born()
    await node.send('DDATA', [{ alias: 9, floatValue: 1 }, ...air(21)])
    expect([node.values(), node.reasons(), node.asked.length]).toEqual([[20, 21], [expect.stringContaining('alias 9')], 1])
  })

  test('an alias given twice, or by another sender, names nothing', async () => {
    const node = openNode()
    await node.born()
    await node.send('DDATA', air(21), {}, { actor: 'another' })
    await node.born([AIR, { ...HUMIDITY, alias: 0 }])
    await node.send('DDATA', air(22))
    expect([node.values(), stored(node.floor.core, 'rh_pct'), node.reasons().length]).toEqual([[20, 20], [50, 50], 2])
  })

  test('a metric that differs only in case is another metric, and a missing one is reported', async () => {
    const node = openNode()
    await node.born([AIR, { ...AIR, name: 'air', alias: 1 }])
    await node.send('DDATA', [{ alias: 1, floatValue: 30 }])
    expect([node.values(), node.reasons()]).toEqual([[20], [expect.stringContaining('lacks ["Humidity"]')]])
  })

  test('give the unit', async () => {
    const node = openNode([{ ...BINDING, values: [{ path: 'Air', quantity: 'air_temp_c' }] }])
    await node.born([{ ...AIR, floatValue: 68, properties: { keys: ['engUnit'], values: [{ type: 12, stringValue: '°F' }] } }])
    await node.send('DDATA', air(77))
    expect(node.values()).toEqual([20, 25])
  })

  test('a replay reads by the birth of its own time, though nothing was bound then, and changes nothing', async () => {
    const node = openNode([])
    await node.born()
    const kept = await node.send('DDATA', air(21))
    expect(node.reasons()).toEqual(Array(3).fill(expect.stringMatching(/^unknown topic/)))
    node.floor.core.apply({ bindings: [BINDING] }, 'qa')
    await node.born([
      { ...AIR, alias: 1 },
      { ...HUMIDITY, alias: 0 },
    ])
    expect(decode(kept, node.floor.core.intake.view())).toMatchObject({ readings: [{ quantity: 'air_temp_c', value: 21 }], rejects: [] })
    await node.send('DDATA', air(55))
    expect([stored(node.floor.core, 'rh_pct'), node.asked]).toEqual([[50, 55], []])
  })

  test('are bounded', async () => {
    const node = openNode()
    for (let each = 0; each < 110; each++) {
      await node.send('DBIRTH', [AIR, HUMIDITY])
      await node.send('DBIRTH', [AIR], {}, { topic: topic('DBIRTH', `other-${each}`) })
    }
    expect(node.floor.core.db.sql('SELECT count(*) AS n FROM sparkplug_births').get().n).toBe(BIRTHS_PER_SOURCE + MAX_UNBOUND_BIRTHS)
  })
})

describe('seq', () => {
  test('wraps at 255, counts unbound devices, and a repeat is no gap', async () => {
    const node = openNode()
    await node.born()
    for (let sent = 0; sent < 256; sent++) await node.send('DDATA', [], {}, { topic: topic('DDATA', 'other') })
    const repeats = [await node.send('DDATA', air(21)), await node.send('DDATA', air(22))]
    await node.floor.send(...repeats)
    await node.send('DDATA', air(23))
    expect([node.values(), node.reasons(), node.asked]).toEqual([[20, 21, 22, 23], [], []])
  })

  test('a gap is noted and asks for a birth once, though its commit fails first', async () => {
    const node = openNode()
    await node.born()
    vi.spyOn(node.floor.core.readings, 'append').mockImplementationOnce(() => {
      throw new Error('once')
    })
    const data = (seq, value) => messageOf('DDATA', { timestamp: Date.now() + seq, seq, metrics: air(value) })
    await node.floor.send(data(2, 21), data(5, 22))
    expect([node.values(), node.reasons(), node.asked.length]).toEqual([[20, 21, 22], [expect.stringContaining('seq 5 came where 3')], 1])
  })
})

describe('deaths', () => {
  test("a node's pairs with its birth, and ends its devices' aliases", async () => {
    const node = openNode()
    await node.born()
    await node.send('NDEATH', [bdSeq(2)])
    await node.send('NDEATH', [bdSeq(3)], {}, { retained: true })
    expect(absent(node.floor.core)).toEqual([])
    await node.send('NDEATH', [bdSeq(3)])
    await node.send('DDATA', air(21))
    expect([absent(node.floor.core), node.values(), node.asked.length]).toEqual([['bench'], [20], 1])
    await node.born(undefined, 4)
    expect(absent(node.floor.core)).toEqual([])
  })

  test("a device's concerns that device alone", async () => {
    const node = openNode()
    await node.born()
    await node.send('DDEATH', [], {}, { topic: topic('DDEATH', 'other') })
    expect(absent(node.floor.core)).toEqual([])
    await node.send('DDEATH', [])
    expect([absent(node.floor.core), node.reasons()]).toEqual([['bench'], []])
  })
})

describe('values', () => {
  test.each([
    [1, { intValue: 251 }, -5],
    [1, { intValue: 4294967291 }, -5],
    [2, { intValue: 32768 }, -32768],
    [3, { intValue: 4294967291 }, -5],
    [4, { longValue: '18446744073709551611' }, -5],
    [5, { intValue: 251 }, 251],
    [7, { intValue: 4294967291 }, 4294967291],
    [7, { longValue: 4294967291 }, 4294967291],
    [8, { longValue: '18446744073709551611' }, '18446744073709551611'],
    [9, { floatValue: 80 }, 80],
    [9, { floatValue: 41.58 }, 41.58],
    [10, { doubleValue: Math.fround(41.58) }, 41.58],
    [10, { doubleValue: 80.0000001 }, 80.0000001],
    [11, { booleanValue: false }, false],
    [9, { floatValue: 0, isNull: true }, null],
  ])('type %i with %o is %o', (datatype, given, value) => {
    const metric = Payload.Metric.fromObject({ name: 'Tag', datatype, ...given })
    expect(sparkplugFields(encode({ metrics: [metric] }))).toMatchObject([{ path: 'Tag', value }])
  })

  test("a metric's time beats the payload's, and an unset clock gives the time of receipt", async () => {
    const node = openNode()
    await node.born()
    const read = (metrics, timestamp) => decode(messageOf('DDATA', { timestamp, metrics }), node.floor.core.intake.view())
    const now = Date.now()
    expect(read([...air(21, { timestamp: now - 900 }), ...air(22)], now - 5).readings).toMatchObject([{ ts: now - 900 }, { ts: now - 5 }])
    expect(read(air(21), 1_000_000_000)).toMatchObject({
      readings: [{ ts: now }],
      rejects: [{ reason: expect.stringContaining('not set') }],
    })
    expect(read(air(21), now + 3_600_000)).toMatchObject({ readings: [], rejects: [{ reason: expect.stringContaining('future') }] })
    expect(read(air(21, { isHistorical: true }), now)).toMatchObject({
      readings: [],
      rejects: [{ reason: expect.stringContaining('no time') }],
    })
  })

  test('null and bad quality are no value', async () => {
    const node = openNode()
    await node.born([{ ...AIR, isNull: true }, HUMIDITY])
    expect(node.reasons()).toEqual([])
    await node.send('DDATA', air(0, { isNull: true }))
    await node.send('DDATA', air(21, { properties: { keys: ['Quality'], values: [{ type: 3, intValue: 500 }] } }))
    expect([node.values(), node.reasons()]).toEqual([[], [expect.stringContaining('quality as 500'), expect.stringContaining('no value')]])
  })

  test('a historical value is stored, but is not the current one and brings no device back', async () => {
    const node = openNode()
    await node.born()
    const shown = vi.fn()
    node.floor.core.bus.on('readings', shown)
    await node.send('DDATA', air(19, { isHistorical: true, timestamp: Date.now() - 500 }))
    expect(node.floor.core.readings.latest('layup-hall').find(({ quantity }) => quantity === 'air_temp_c').value).toBe(20)
    await node.send('DDEATH', [])
    await node.send('DDATA', [{ ...AIR, floatValue: 18, isHistorical: true, timestamp: Date.now() }])
    expect([node.values(), absent(node.floor.core)]).toEqual([[19, 20, 18], ['bench']])
    expect(shown).not.toHaveBeenCalled()
  })

  test('a historical value is no step', () => {
    const steps = { path: 'Step', map: { 0: 'idle', 1: 'heating' } }
    const { floor } = openNode([{ id: 'oven', format: 'sparkplug', topic: BINDING.topic, asset: 'oven-a', steps }])
    const step = (intValue, isHistorical) => ({ name: 'Step', datatype: 3, intValue, isHistorical, timestamp: Date.now() })
    expect(decode(messageOf('DDATA', { metrics: [step(1, true), step(0, false)] }), floor.core.intake.view()).tags).toMatchObject([
      { value: 0 },
    ])
  })

  test('templates and compressed payloads are opened, and suggested', () => {
    const plain = encode({ metrics: [bdSeq(1), { name: 'Hall', datatype: 19, templateValue: { metrics: [AIR] } }] })
    const packed = (body) => encode({ uuid: 'SPBV1.0_COMPRESSED', body })
    for (const payload of [plain, packed(gzipSync(plain)), packed(deflateSync(plain))])
      expect(suggest(topic('DBIRTH'), payload)).toMatchObject({ format: 'sparkplug', fields: [{ path: 'Hall/Air', value: 20 }] })
    expect(() => sparkplugFields(packed(gzipSync(Buffer.alloc(2_000_000))))).toThrow('1 MiB')
  })
})

test('commands and STATE are not rejects', async () => {
  const node = openNode()
  const topics = [topic('NCMD'), topic('DCMD'), 'spBv1.0/STATE/scada', 'STATE/scada']
  await node.floor.send(...topics.map((name) => ({ topic: name, payload: 'ONLINE' })))
  expect(node.reasons()).toEqual([])
})

test('any bytes give values or a refusal', async () => {
  const { floor, born } = openNode()
  await born()
  const view = { ...floor.core.intake.view(), sparkplug: new SparkplugNodes(floor.core.db).live }
  const whole = encode({ timestamp: Date.now(), seq: 2, metrics: [AIR, bdSeq(3), { name: 'T', templateValue: { metrics: [HUMIDITY] } }] })
  const damaged = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 3 }).map((changes) => {
    const bytes = Buffer.from(whole)
    for (const [at, byte] of changes) bytes[at] = byte
    return bytes
  })
  const outcomes = new Set()
  const property = fc.property(
    fc.constantFrom('NBIRTH', 'DBIRTH', 'DDATA', 'NDEATH', 'DDEATH'),
    fc.oneof(fc.uint8Array(), damaged),
    (type, bytes) => {
      try {
        for (const { value, ts } of sparkplug(messageOf(type, {}, { payload: Buffer.from(bytes) }), view).readings)
          outcomes.add(Number.isFinite(value + ts))
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        outcomes.add('refused')
      }
    },
  )
  floor.core.db.transaction(() => fc.assert(property, { seed: 6, numRuns: 3000 }))
  expect(outcomes).toEqual(new Set([true, 'refused']))
  expect(() => sparkplugFields(Buffer.alloc(1_000_000, 0x7b))).toThrow(Refusal)
})
