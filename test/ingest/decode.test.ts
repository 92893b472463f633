import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { MAX_MESSAGE_BYTES, nothingDecoded } from '../../ingest/message.ts'
import { isPlausible } from '../../rules/quantities.ts'
import { decoded, NOW } from './support.ts'

const ts = '2026-03-02T01:00:10Z'
const at = Date.parse(ts)
const values = (result) => Object.fromEntries(result.readings.map(({ quantity, value }) => [quantity, value]))
const onlyRejected = (reason) => ({ ...nothingDecoded(), rejects: [expect.objectContaining({ reason: expect.stringMatching(reason) })] })

describe('readings', () => {
  it('gives one reading for each quantity', () => {
    const common = { asset: 'm1', sensor: 'tc1', ts: at }
    expect(decoded('m1/readings', { ts, sensor: 'tc1', mould_temp_c: 181.5, major_rpm: '4.5' })).toEqual({
      ...nothingDecoded(),
      readings: [
        { ...common, quantity: 'mould_temp_c', value: 181.5 },
        { ...common, quantity: 'major_rpm', value: 4.5 },
      ],
    })
  })

  it('defaults to the sensor main and the time of receipt', () => {
    expect(decoded('bay/readings', { rh_pct: 50 }).readings).toEqual([
      { asset: 'bay', sensor: 'main', quantity: 'rh_pct', ts: NOW, value: 50 },
    ])
  })

  it('takes a retained message only with its own time', () => {
    expect(decoded('bay/readings', { rh_pct: 50 }, { retained: true })).toEqual(onlyRejected(/retained/))
    expect(decoded('bay/readings', { ts, rh_pct: 50 }, { retained: true }).readings).toHaveLength(1)
  })

  it.each([
    ['bay', { air_temp_f: 64.4 }, { air_temp_c: 18 }],
    ['bay', { air_temp_f: 64.5, air_temp_c: 18 }, { air_temp_c: 18 }],
    ['m1', { mould_temp_f: 1000 }, { mould_temp_c: 537.777777778 }],
    ['m1', { powder_g: 42100 }, { powder_kg: 42.1 }],
    ['m1', { powder_lb: 100 }, { powder_kg: 45.359237 }],
  ])('converts units: %s %j', (asset, body, expected) => {
    expect(values(decoded(`${asset}/readings`, body))).toEqual(expected)
  })

  it.each([
    ['2047.75', 2047.75],
    ['-127', -127],
    ['null', null],
    ['NaN', null],
    ['-Infinity', null],
    ['"nan"', null],
    ['1e999', null],
  ])('makes a fault and a reject of %s, and stores the rest', (text, value) => {
    const result = decoded('m1/readings', `{"mould_temp_c": ${text}, "oven_temp_c": 300}`)
    expect(values(result)).toEqual({ oven_temp_c: 300 })
    expect(result.faults).toEqual([
      { asset: 'm1', sensor: 'main', quantity: 'mould_temp_c', ts: NOW, value, reason: result.rejects[0].reason },
    ])
  })

  it.each([
    [{ air_tmep_c: 20 }, /air_tmep_c.*did you mean air_temp_c/],
    [{ airTempC: 20 }, /did you mean air_temp_c/],
    [{ air_temp: 20 }, /did you mean air_temp_c/],
    [{ air_temp_k: 293 }, /air_temp_k/],
    [{ temperature: 20 }, /temperature.*air_temp_c/],
    [{ mould_temp_c: 20 }, /mould_temp_c is not measured at bay/],
    [{ air_temp_c: true }, /air_temp_c must be a number/],
    [{ air_temp_c: '0x10' }, /air_temp_c must be a number/],
    [{ air_temp_c: 20, air_temp_f: 100 }, /two units/],
  ])('stores the good quantity beside %j and says what was wrong', (bad, reason) => {
    const result = decoded('bay/readings', { rh_pct: 50, ...bad })
    expect(values(result)).toEqual({ rh_pct: 50 })
    expect(result.rejects).toEqual(onlyRejected(reason).rejects)
  })

  it('ignores what devices add freely', () => {
    const extras = '"battery":80,"rssi":-60,"linkquality":9,"cpu_temp_c":50,"dew_point_c":9,"__proto__":{"air_temp_c":1},"constructor":1'
    const result = decoded('bay/readings', `{"rh_pct":50,${extras}}`)
    expect([values(result), result.rejects]).toEqual([{ rh_pct: 50 }, []])
    expect(Object.prototype).not.toHaveProperty('air_temp_c')
  })

  it('keeps the good elements of an array and rejects each bad one by itself', () => {
    const result = decoded('bay/readings', [{ ts, rh_pct: 1 }, 7, { ts: 'soon', rh_pct: 2 }, { rh_pct: 3 }])
    expect(result.readings.map(({ value }) => value)).toEqual([1, 3])
    expect(result.rejects.map(({ payload }) => payload)).toEqual(['7', '{"ts":"soon","rh_pct":2}'])
  })

  it('bounds the rejects of one message and still keeps every element', () => {
    const result = decoded('bay/readings', [...Array(1002).fill(0), { rh_pct: 3 }])
    expect([result.readings.length, result.rejects.length, result.rejects.at(-1).payload]).toEqual([1, 1001, '[0,0]'])
  })
})

describe('time', () => {
  const timeOf = (given, received_at = NOW) => decoded('bay/readings', { ts: given, rh_pct: 50 }, { received_at })

  it.each([
    [at / 1000, 0],
    [at / 1000 + 0.25, 250],
    [at + 7, 7],
    [String(at), 0],
    ['2026-03-02T01:00:10.123456789Z', 123],
    ['2026-03-02T09:00:10+08:00', 0],
    ['2026-03-01T21:30:10-0330', 0],
    ['2026-03-02T02:00:10', 0],
    ['2026-03-02 02:00:10,5', 500],
    ['20260302T010010Z', 0],
  ])('reads %j', (given, offsetMs) => {
    expect(timeOf(given).readings[0].ts).toBe(at + offsetMs)
  })

  it.each([
    ['2026-02-29T00:00:00Z', /exists/],
    ['2026-04-31T00:00:00+02:00', /exists/],
    ['2026-13-01T00:00:00Z', /exists/],
    ['2026-03-02T01:60:00Z', /exists/],
    ['2026-03-29T02:30:00', /clocks skipped/],
    ['2026-10-25T02:30:00', /comes twice/],
    ['2026-03-02', /ISO 8601/],
    ['10:00:00', /ISO 8601/],
    ['03/02/2026 10:00', /ISO 8601/],
    ['1999-12-31T23:59:59Z', /before the year 2000/],
    [900_000_000, /before the year 2000/],
    [NOW + 300_001, /5 minutes/],
    [true, /text or a number/],
  ])('refuses %j', (given, reason) => {
    expect(timeOf(given)).toEqual(onlyRejected(reason))
  })

  it.each([Date.UTC(2000, 0, 1), NOW + 300_000])('takes the limit %d itself', (limit) => {
    expect(timeOf(limit).readings[0].ts).toBe(limit)
  })

  it.each(['2026-10-25T00:30:00Z', '2026-10-25T01:30:00Z'])('places a live message in the repeated hour, at %s', (instant) => {
    expect(timeOf('2026-10-25T02:30:00', Date.parse(instant) + 900).readings[0].ts).toBe(Date.parse(instant))
  })
})

describe('events', () => {
  it.each([
    [
      { type: 'run.started', vessel: 12, lots: null, shift: 'B' },
      { vessel: '12', lots: [] },
    ],
    [{ type: 'powder.weighed', powder_lb: 100 }, { powder_kg: 45.359237 }],
    [
      { type: 'resin.mixed', resin_g: 5000, catalyst_g: '75', resin_temp_f: 64.4 },
      { resin_kg: 5, catalyst_g: 75, resin_temp_c: 18 },
    ],
  ])('stores %j in its own units', (given, fields) => {
    expect(decoded('bay/events', { ts, run: 'r1', asset: 'other', ...given })).toEqual({
      ...nothingDecoded(),
      events: [{ type: given.type, ts: at, run: 'r1', asset: 'bay', ...fields }],
    })
  })

  it('keeps an event with a misspelt optional field, and says so', () => {
    const result = decoded('bay/events', { type: 'resin.mixed', ts, run: 'r1', resin_kg: 5, catalist_g: 75 })
    expect(result.events).toHaveLength(1)
    expect(result.rejects[0].reason).toMatch(/did you mean catalyst_g/)
  })
})

describe('messages', () => {
  const nested = (depth) => `{"rh_pct":50,"note":"[[[[\\"[[","more":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`

  it.each([
    ['ghost/readings', { rh_pct: 1 }, /unknown asset "ghost"/],
    ['__proto__/readings', { rh_pct: 1 }, /unknown asset/],
    ['bay/constructor', { rh_pct: 1 }, /unknown channel "constructor"/],
    ['bay/readings/tc1', { rh_pct: 1 }, /unknown topic/],
    ['bay/readings', { battery: 80 }, /no known quantity/],
    ['bay/readings', { timestamp: ts, rh_pct: 1 }, /as ts, not as timestamp/],
    ['bay/readings', { sensor: 'x'.repeat(129), rh_pct: 1 }, /sensor: .*128/],
    ['bay/readings', '', /empty/],
    ['bay/readings', '{"rh_pct":', /not JSON/],
    ['bay/readings', 'null', /JSON object/],
    ['bay/readings', Buffer.from('{"sensor":"\xb0","rh_pct":1}', 'latin1'), /UTF-8/],
    ['bay/readings', nested(17), /16 levels/],
    ['shed/events', { type: 'run.ended', ts, run: 'r1' }, /no runs/],
    ['m1/events', { type: 'run.ended', run: 'r1' }, /ts: is required/],
    ['m1/events', { type: 'run.ended', ts }, /run: is required/],
    ['m1/events', { type: 'toString', ts, run: 'r1' }, /type must be one of run.started/],
    ['m1/events', { type: 'powder.weighed', ts, run: 'r1', powder_kg: 40, powder_lb: 40 }, /two units/],
  ])('rejects on %s: %j', (path, body, reason) => {
    expect(decoded(path, body)).toEqual(onlyRejected(reason))
  })

  it('rejects another site', () => {
    expect(decoded('', { rh_pct: 1 }, { topic: 'hullwatch/north/bay/readings' })).toEqual(onlyRejected(/site "north"/))
  })

  it('never ingests a status', () => {
    expect(decoded('bay/status', { rh_pct: 1 })).toEqual(nothingDecoded())
  })

  it('takes a message at the size limit and refuses one byte more', () => {
    expect(decoded('bay/readings', '{"rh_pct":50}'.padEnd(MAX_MESSAGE_BYTES)).readings).toHaveLength(1)
    expect(decoded('bay/readings', '{"rh_pct":50}'.padEnd(MAX_MESSAGE_BYTES + 1))).toEqual(onlyRejected(/1 MiB/))
  })

  it.each(['\ufeff{"rh_pct":50}', '{"rh_pct":50}\r\n\0', nested(16)])('reads %j as the clean message', (text) => {
    expect(decoded('bay/readings', text)).toEqual(decoded('bay/readings', { rh_pct: 50 }))
  })

  it('accounts for any element, and stores only what is plausible', () => {
    const field = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.integer({ min: -200, max: 200 }))
    const element = fc.dictionary(fc.constantFrom('ts', 'sensor', 'rh_pct', 'air_temp_c', 'air_temp_f', '__proto__', 'x'), field)
    const property = fc.property(fc.oneof(element, fc.uint8Array().map(Buffer.from)), (body) => {
      const { readings, rejects } = decoded('bay/readings', body)
      expect(readings.length + rejects.length).toBeGreaterThan(0)
      expect(readings.filter(({ quantity, value, ts }) => !isPlausible(quantity, value) || !Number.isInteger(ts))).toEqual([])
    })
    fc.assert(property, { seed: 2, numRuns: 1000 })
  })
})
