import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { Connection } from '../../../services/influx/connection.ts'
import { InfluxSeries } from '../../../services/influx/source.ts'
import { verifyPath } from '../../../services/records/verify/index.ts'
import { Trimmer } from '../../../services/retention/trimmer.ts'
import { checkSettings } from '../../../services/settings.ts'
import { makeHistory } from '../../support/history.ts'
import { needs, startInfluxd, tempFolder, until } from '../../support/processes.ts'
import { EVER, ramp } from '../../support/series.ts'
import { startTestService } from '../../support/service.ts'
import { moulding, START } from '../../support/yard.ts'

const DAY_MS = 86_400_000
const KEEL = { asset: 'oven-a', sensor: 'keel', quantity: 'mould_temp_c' }
const inDays = (days) => Date.now() + days * DAY_MS
/** Four whole chunks, from this many days after the sample runs. */
const idle = (day, key = KEEL) => ramp(0, 2048, key).map((reading, i) => ({ ...reading, ts: START + day * DAY_MS + i * 1000 }))
const store = ({ core }, readings) => core.readings.append(readings, Date.now())
const localCount = async ({ core }, key = KEEL, window = EVER) => (await core.readings.query({ ...key, ...window, points: 2 })).count

it('refuses settings that are too short or would be ignored', () => {
  const check = (options) => () => checkSettings({ data: 'data', ...options })
  expect(check({ retentionDays: '729' })).toThrow('BKI-FRP 6.C.3.6')
  expect(check({ retentionDays: '730' })().retentionDays).toBe(730)
  expect(check({ localDays: 30 })).toThrow('needs --influx-url')
  expect(check({ retentionDays: 800, influxUrl: 'http://127.0.0.1:8086' })).toThrow('--local-days')
})

it('with no InfluxDB deletes only what is old and that nothing rests on', async () => {
  const service = await startTestService()
  store(service, idle(-30))
  await makeHistory(service)
  await service.json('/apply', { assets: [{ id: 'cold-room', kind: 'store' }] })
  const climate = service.core.yard.assets.all().filter(({ kind }) => kind === 'store' || kind === 'lamination_zone')
  const logs = climate.map(({ id }) => ({ asset: id, sensor: 'old', quantity: 'air_temp_c' }))
  for (const key of logs) store(service, idle(-30, key))
  const open = moulding({ id: 'R-open', asset: 'oven-b', start: START + 40 * DAY_MS, until_s: 200 })
  await service.json('/apply', open.yard)
  await service.publish('oven-b', 'events', open.batches()[1].payload)
  const underWay = { ...KEEL, asset: 'oven-b' }
  store(service, idle(40, underWay))
  await service.json('/runs/R-open')

  const trimmer = new Trimmer(service.core, { days: 730 })
  expect(await trimmer.pass(inDays(729))).toBe(0)
  expect(await trimmer.pass(inDays(731))).toBe(2048)
  expect(await localCount(service, KEEL, { from: 0, to: START - DAY_MS })).toBe(0)
  expect(logs.length).toBeGreaterThan(1)
  for (const key of [...logs, underWay]) expect(await localCount(service, key)).toBe(2048)
  expect((await verifyPath(service.data)).faults).toEqual([])
})

it('keeps what only an old revision sealed', async () => {
  const service = await startTestService()
  await makeHistory(service)
  store(service, idle(30))
  // As when an amendment has moved the run.
  service.core.db.sql("UPDATE run_windows SET from_ts = 0, to_ts = 1 WHERE run = 'R-1'").run()
  expect(await new Trimmer(service.core, { days: 730 }).pass(inDays(731))).toBeGreaterThan(0)
  expect((await verifyPath(service.data)).faults).toEqual([])
})

describe.skipIf(needs('influxd'))('with InfluxDB', () => {
  it('reads the same history after trimming, and opens records after the series are dropped', async () => {
    const { url } = await startInfluxd()
    const service = await startTestService({ influxUrl: url })
    const connection = new Connection({ url, bucket: 'hullwatch' })
    onTestFinished(() => connection.close())
    const archive = new InfluxSeries(connection, 'main')
    const forwarded = ({ ts, value, ...key }) =>
      until(async () => (await archive.query({ ...key, from: ts, to: ts, points: 1 })).points[0]?.[1] === value)
    const trim = () => new Trimmer(service.core, { days: 90, archive }).pass(inDays(91))
    const series = (from, to, points) =>
      service.json(`/series?${new URLSearchParams({ ...KEEL, from: START + from * DAY_MS, to: START + to * DAY_MS, points })}`)
    const history = async () => ({
      whole: await series(-40, 40, 10_000),
      cut: await series(-30 + 1 / 64, 30 + 1 / 64, 10_000),
      thinned: (await series(-40, 40, 50)).count,
    })

    store(service, idle(-30))
    await makeHistory(service)
    const twin = { ...idle(30)[1000], value: 55 }
    store(service, [...idle(30), twin])
    store(service, idle(31))
    await forwarded(idle(31).at(-1))
    const [before, stored] = [await history(), await localCount(service)]
    const trimmed = await trim()
    expect(trimmed).toBeGreaterThan(4096)
    expect(await localCount(service)).toBe(stored - trimmed)
    expect(await localCount(service, KEEL, { from: twin.ts, to: twin.ts })).toBe(2)
    expect(await history()).toEqual(before)

    // Into the holes come readings sent again, and a new one.
    const late = { ...KEEL, ts: START + 31 * DAY_MS + 500, value: 44 }
    store(service, [...idle(-30), idle(31)[5], late])
    expect((await history()).thinned).toBe(before.thinned + 1)
    await forwarded(late)
    const withLate = await history()
    expect(withLate.whole.points).toHaveLength(before.thinned + 1)
    expect(await trim()).toBeGreaterThan(0)
    expect(await history()).toEqual(withLate)

    const record = await service.json('/vessels/D-1')
    store(service, idle(35))
    await forwarded(idle(35).at(-1))
    await fetch(`${url}/query?db=hullwatch`, { method: 'POST', body: new URLSearchParams({ q: 'DROP SERIES FROM reading' }) })
    expect(await trim()).toBe(0)
    expect((await history()).thinned).toBe(await localCount(service))
    expect(await service.json('/vessels/D-1')).toEqual(record)
    expect(await (await service.request('/vessels/D-1/record.pdf')).text()).toMatch(/^%PDF/)
    const dossier = join(tempFolder(), 'dossier.zip')
    writeFileSync(dossier, Buffer.from(await (await service.request('/vessels/D-1/dossier.zip')).arrayBuffer()))
    for (const path of [dossier, service.data]) expect((await verifyPath(path)).faults).toEqual([])
  })
})
