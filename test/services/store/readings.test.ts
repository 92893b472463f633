import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { Database } from '../../../services/store/database.ts'
import { MAX_SERIES, Readings } from '../../../services/store/readings.ts'
import { EVER, KEY, openStore, pointsOf, ramp, reading, T0 } from '../../support/series.ts'

const MINUTE = 60_000
const stored = (readings, window = EVER) =>
  readings
    .traces(KEY.asset, window)
    .flatMap(({ ts, values, ...key }) => Array.from(ts, (time, i) => ({ ...key, ts: time, value: values[i] })))
const identity = ({ sensor, ts, value }) => `${sensor} ${ts} ${value}`
const inOrder = (a, b) => a.sensor.localeCompare(b.sensor) || a.ts - b.ts || a.value - b.value

describe('the local store', () => {
  it('holds exactly the distinct readings, through any order, repeats, restarts and failed commits', () => {
    const commit = fc.record({
      stretches: fc.array(
        fc.record({
          sensor: fc.constantFrom('a', 'b', 'c'),
          from: fc.nat(3000),
          length: fc.oneof(fc.nat(5), fc.nat(1300)),
          step: fc.constantFrom(1, -1, 7, 0),
          value: fc.nat(1),
        }),
        { maxLength: 3 },
      ),
      minutes: fc.constantFrom(0, 0, 11),
      outcome: fc.constantFrom('carry on', 'carry on', 'restart', 'fail'),
    })
    const property = fc.property(fc.array(commit, { maxLength: 12 }), fc.nat(3000), (commits, second) => {
      const { db, ...store } = openStore()
      let { readings } = store
      let now = T0
      const model = new Map()
      for (const { stretches, minutes, outcome } of commits) {
        now += minutes * MINUTE
        const batch = stretches.flatMap(({ sensor, from, length, step, value }) =>
          Array.from({ length }, (_, i) => reading(from + i * step, step === 0 ? i % 1100 : value, { sensor })),
        )
        if (outcome === 'fail') {
          const failing = () => {
            readings.append(batch, now)
            throw new Error('disk full')
          }
          expect(() => db.transaction(failing)).toThrow('disk full')
          continue
        }
        const fresh = batch.filter((each) => !model.has(identity(each)) && model.set(identity(each), each))
        expect(readings.append(batch, now).stored.map(identity)).toEqual(fresh.map(identity))
        if (outcome === 'restart') readings = new Readings(db)
      }
      const all = [...model.values()].sort(inOrder)
      const window = { from: T0 + second * 1000, to: T0 + (second + 700) * 1000 }
      expect(stored(readings).map(identity)).toEqual(all.map(identity))
      expect(stored(readings, window).map(identity)).toEqual(all.filter(({ ts }) => ts >= window.from && ts <= window.to).map(identity))
      expect(readings.latest(KEY.asset)).toEqual(all.filter(({ sensor }, i) => all[i + 1]?.sensor !== sensor))
      expect(
        db
          .sql('SELECT a.id FROM chunks a JOIN chunks b USING (series) WHERE a.id <> b.id AND a.from_ts BETWEEN b.from_ts AND b.to_ts')
          .all(),
      ).toEqual([])
    })
    fc.assert(property, { seed: 2, numRuns: 30 })
  })

  it('gives only the quantities asked for, and no empty trace', () => {
    const { readings } = openStore()
    readings.append([reading(1, 5, { quantity: 'oven_temp_c' }), reading(1, 6), reading(9, 7, { sensor: 'tc0' })], T0)
    const names = (...args) => readings.traces(KEY.asset, ...args).map(({ sensor, quantity }) => `${sensor} ${quantity}`)
    expect(names(EVER)).toEqual(['tc0 mould_temp_c', 'tc1 mould_temp_c', 'tc1 oven_temp_c'])
    expect(names({ from: T0, to: T0 + 1000 }, ['mould_temp_c'])).toEqual(['tc1 mould_temp_c'])
  })

  it('refuses a series past the limit, and still takes readings for the others', () => {
    const { readings } = openStore()
    const one = (sensor, second = 0) => reading(second, 1, { sensor: `s${sensor}` })
    readings.append(
      Array.from({ length: MAX_SERIES }, (_, i) => one(i)),
      T0,
    )
    expect(readings.append([one(MAX_SERIES), one(0, 1)], T0)).toEqual({ stored: [one(0, 1)], refused: [one(MAX_SERIES)] })
  })

  it('packs a few old series in each commit, and lets the journal go', () => {
    const { readings, rows } = openStore()
    readings.append(
      Array.from({ length: 100 }, (_, i) => reading(0, 1, { sensor: `s${i}` })),
      T0,
    )
    readings.append([reading(1, 1)], T0 + 11 * MINUTE)
    expect(rows('chunks')).toBe(2)
    for (let i = 2; i <= 50; i++) readings.append([reading(i, 1)], T0 + 11 * MINUTE)
    expect([rows('chunks'), readings.journal.tail]).toEqual([100, 100])
  })

  it('does not let one quiet series hold a busy journal', () => {
    const { readings } = openStore()
    readings.append([reading(0, 1, { sensor: 'quiet' })], T0)
    for (let i = 0; i < 41; i++) readings.append(ramp(i * 10_000, (i + 1) * 10_000), T0)
    expect(readings.journal.tail).toBe(410_001)
  })

  it('reads few chunks to take reversed input, and none to take a newer reading', () => {
    const { readings, rows } = openStore()
    const read = vi.spyOn(readings.chunks, 'read')
    for (let end = 50_000; end > 0; end -= 100) readings.append(ramp(end - 100, end).reverse(), T0)
    expect(rows('chunks')).toBeLessThan(100)
    expect(read.mock.calls.length).toBeLessThan(100)
    expect(readings.append(ramp(0, 50_000).reverse(), T0).stored).toEqual([])
    expect(read.mock.calls.length).toBeLessThan(200)
    const lookUp = vi.spyOn(readings.chunks, 'upTo')
    readings.append([reading(50_000, 1)], T0)
    expect(lookUp).not.toHaveBeenCalled()
  })

  it('charts from chunk summaries, and counts both values of one instant', async () => {
    const { readings } = openStore()
    readings.append([...ramp(0, 100_000), reading(50_123, 599)], T0)
    const read = vi.spyOn(readings.chunks, 'read')
    const { count, points } = await readings.query({ ...KEY, ...EVER, points: 20 })
    expect(count).toBe(100_001)
    expect(points).toContainEqual([T0 + 50_123_000, 599])
    expect(read.mock.calls.length).toBeLessThan(10)
  })

  it('gives a read-only connection one steady view while writing goes on', () => {
    const { readings, folder } = openStore()
    readings.append(ramp(0, 600), T0)
    readings.append(ramp(600, 700), T0)
    const db = new Database(folder, { readonly: true })
    db.transaction(() => {
      const view = new Readings(db)
      readings.append(ramp(700, 2000), T0)
      expect(pointsOf(stored(view))).toEqual(pointsOf(ramp(0, 700)))
    })
    db.close()
  })
})
