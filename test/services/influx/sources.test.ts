import fc from 'fast-check'
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { Connection } from '../../../services/influx/connection.ts'
import { InfluxSeries, JoinedSeries } from '../../../services/influx/source.ts'
import { Holes } from '../../../services/retention/holes.ts'
import { freePort } from '../../support/ports.ts'
import { needs, startInfluxd } from '../../support/processes.ts'
import { EVER, KEY, openStore, pointsOf, ramp, reading, T0 } from '../../support/series.ts'

const AWKWARD = [
  'a b',
  'a,b',
  'a=b',
  'a"b',
  "a' OR '1'='1",
  'a\\',
  'a\\\\',
  'a\\b',
  'a\\,b',
  'a\\ b',
  'a%5C',
  'a%255C',
  '$site',
  '#é船',
  'a',
]

let influxd
let buckets = 0
beforeAll(async () => {
  if (!needs('influxd')) influxd = await startInfluxd()
})

function local(readings) {
  const store = openStore()
  for (let i = 0; i < readings.length; i += 700) store.readings.append(readings.slice(i, i + 700), T0)
  return store
}

async function forwarded(readings) {
  const options = { url: influxd.url, bucket: `yard "${++buckets}"` }
  await local(readings).forward(options).drained()
  return options
}

const SOURCES = {
  SQLite: async (readings) => local(readings).readings,
  InfluxDB: async (readings) => {
    const connection = new Connection(await forwarded(readings))
    onTestFinished(() => connection.close())
    return new InfluxSeries(connection, 'main')
  },
  'both, joined': async (readings) => {
    const options = await forwarded(readings)
    return local(readings.slice(readings.length / 2)).forward(options).series
  },
}

for (const [name, holding] of Object.entries(SOURCES)) {
  describe.skipIf(name !== 'SQLite' && needs('influxd'))(`series from ${name}`, () => {
    it('gives every reading of a short range, ends included', async () => {
      const source = await holding(ramp(0, 100))
      const query = { ...KEY, from: T0 + 10_000, to: T0 + 89_000, points: 80 }
      expect(await source.query(query)).toEqual({ count: 80, points: pointsOf(ramp(10, 90)) })
      expect((await source.query({ ...query, from: query.from + 1, to: query.to - 1 })).count).toBe(78)
    })

    it('gives nothing for another series or an empty range', async () => {
      const source = await holding(ramp(0, 10))
      for (const other of [
        { asset: 'arm-2' },
        { sensor: 'tc2' },
        { quantity: 'oven_temp_c' },
        { to: T0 - 1 },
        { from: T0 + 5000, to: T0 },
      ]) {
        expect(await source.query({ ...KEY, ...EVER, points: 10, ...other })).toEqual({ count: 0, points: [] })
      }
    })

    it('thins to real readings in order, within the limit, with an exact count and the peaks', async () => {
      const values = fc.sample(fc.integer({ min: -4000, max: 60_000 }), { seed: 3, numRuns: 6000 })
      const readings = values.map((value, i) => reading(i < 4000 ? i : i + 50_000, value / 100))
      const source = await holding(readings)
      const limits = fc.constantFrom(1, 2, 3, 7, 100, 2000)
      const property = fc.asyncProperty(fc.nat(5999), fc.nat(5999), limits, async (a, b, limit) => {
        const range = pointsOf(readings.slice(Math.min(a, b), Math.max(a, b) + 1))
        const { count, points } = await source.query({ ...KEY, from: range[0][0], to: range.at(-1)[0], points: limit })
        const real = new Map(range)
        const kept = points.map(([, value]) => value)
        expect(count).toBe(range.length)
        expect(points.length).toBeLessThanOrEqual(limit)
        expect(points.filter(([ts, value], i) => real.get(ts) !== value || ts <= points[i - 1]?.[0])).toEqual([])
        expect(kept).toContain(Math.max(...real.values()))
        if (limit > 1) expect(kept).toContain(Math.min(...real.values()))
      })
      await fc.assert(property, { seed: 4, numRuns: 40 })
    })

    it('keeps a one-reading spike in every part of an open-ended range', async () => {
      const spikes = [reading(13, 500), reading(1500, -20), reading(2600, 400), reading(4999, 300)]
      const source = await holding(ramp(0, 5000).map((each) => spikes.find(({ ts }) => ts === each.ts) ?? each))
      const { points } = await source.query({ ...KEY, ...EVER, points: 100 })
      expect(points).toEqual(expect.arrayContaining(pointsOf(spikes)))
      expect(points.length).toBeGreaterThan(90)
    })

    it('keeps awkward ids as text, and apart', async () => {
      const readings = AWKWARD.map((id, i) => reading(0, i, { asset: id, sensor: id }))
      const source = await holding(readings)
      for (const each of readings)
        expect(await source.query({ ...each, ...EVER, points: 10 })).toEqual({ count: 1, points: pointsOf([each]) })
    })
  })
}

describe('the joined source', () => {
  it('asks InfluxDB only for what is older than the local copy', async () => {
    const { db, readings, log } = local(ramp(10, 20))
    const remote = { query: vi.fn(async () => ({ count: 0, points: [] })) }
    const source = new JoinedSeries(readings, remote, log, new Holes(db))
    await source.query({ ...KEY, from: T0 + 10_000, to: Infinity, points: 10 })
    await source.query({ ...KEY, from: T0, to: Infinity, points: 10 })
    expect(remote.query.mock.calls).toEqual([[{ ...KEY, from: T0, to: T0 + 9999, points: 10 }]])
  })

  it('gives the local copy while InfluxDB is down', async () => {
    const { series } = local(ramp(0, 10)).forward({ url: `http://127.0.0.1:${await freePort()}`, bucket: 'yard' })
    expect(await series.query({ ...KEY, ...EVER, points: 10 })).toEqual({ count: 10, points: pointsOf(ramp(0, 10)) })
  })
})
