import { execFileSync } from 'node:child_process'
import { parse } from 'csv-parse/sync'
import readWorkbook from 'read-excel-file/node'
import { beforeAll, expect, test } from 'vitest'
import { iso, MINUTE_MS } from '../../../rules/time.ts'
import { sealTrace } from '../../../services/monitor/seal.ts'
import { runList, vesselList } from '../../../services/records/exports/lists.ts'
import { openSnapshot } from '../../../services/workers/snapshot.ts'
import { needs } from '../../support/processes.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { moulding, START, tracesOf, YARD } from '../../support/yard.ts'

const APRIL = Date.parse('2026-04-01T00:00:00+08:00')
const MAY = Date.parse('2026-05-01T00:00:00+08:00')

let service: TestService
const bytes = async (path) => Buffer.from(await (await service.request(path)).arrayBuffer())
const append = (readings) => service.core.readings.append(readings, Date.now())
function record({ readings, events }) {
  append(readings)
  service.core.db.transaction(() => service.core.runs.record(events.map((event) => ({ event, actor: 'plc' }))))
}

/** Every five minutes, with a cold hour after midnight on the 10th, and the gantry silent all through the 20th. */
function* april() {
  for (let ts = APRIL - 5 * MINUTE_MS; ts <= MAY; ts += 5 * MINUTE_MS) {
    const [day, wave] = [(ts - APRIL) / (1440 * MINUTE_MS) + 1, Math.round(20 * Math.sin((ts - APRIL) / (229 * MINUTE_MS))) / 10]
    for (const sensor of Math.floor(day) === 20 ? ['bench'] : ['bench', 'gantry']) {
      const cold = sensor === 'bench' && day >= 10 && day < 10.04
      yield { asset: 'layup-hall', sensor, quantity: 'air_temp_c', ts, value: cold ? 16.5 : (sensor === 'bench' ? 25 : 27) + wave }
      yield { asset: 'layup-hall', sensor, quantity: 'rh_pct', ts, value: 60 - 3 * wave }
    }
  }
}

beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
  const calibrations = [{ date: '2025-04-26', valid_until: '2026-04-25', certificate: 'CAL-17' }]
  const hall = YARD.assets.find(({ id }) => id === 'layup-hall')
  await service.json('/apply', { assets: [{ ...hall, sensors: [{ ...hall.sensors[0], calibrations }, hall.sensors[1]] }] })
  record(
    moulding({
      vessel: '007',
      step_s: 1,
      extra: [
        { s: 0, sensor: 'keel', quantity: 'mould_temp_c', value: 41 },
        { s: -9000, sensor: 'keel', quantity: 'mould_temp_c', value: 20 },
      ],
    }),
  )
  record(moulding({ id: 'R/2', vessel: '=2+2', asset: 'oven-b', powder: [20] }))
  append([...april()])
})

test("a run's readings are exactly its sealed evidence, in each format", async () => {
  await service.json('/assets/oven-a/manual-readings', { instrument: 'IR-2', sensor: 'rim', ts: iso(START + 500), oven_temp_c: -3.5 })
  const { readings } = await service.json('/runs/R-1/readings')
  const traces = tracesOf(readings.map((row) => ({ ...row, ts: Date.parse(row.time_utc) })))
  expect(traces.map(sealTrace)).toEqual((await service.json('/runs/R-1')).evidence.traces)
  expect(readings.filter(({ sensor }) => sensor === 'keel').slice(0, 2)).toMatchObject([
    { value: 40 },
    { value: 41, time_local: '2026-05-11T08:00:00.000+08:00' },
  ])
  expect(readings.filter(({ manual }) => manual)).toMatchObject([{ value: -3.5, entered_by: 'admin', instrument: 'IR-2' }])

  const values = readings.map(({ value }) => value)
  expect(parse(await bytes('/runs/R-1/readings?format=csv'), { bom: true, columns: true }).map(({ value }) => Number(value))).toEqual(
    values,
  )
  const [heading, ...rows] = (await readWorkbook(await bytes('/runs/R-1/readings?format=xlsx')))[0].data
  expect(rows.map((row) => row[heading.indexOf('value')])).toEqual(values)
})

test("a vessel's export holds its whole record", async () => {
  const vessel = `/vessels/${encodeURIComponent('=2+2')}`
  await service.json(`${vessel}/inspections`, { kind: 'thickness', area: 'bottom', points_mm: [12.1, 11.9, 12.4], rule_thickness_mm: 10 })
  await service.json(`${vessel}/dispositions`, { kind: 'concession', reason: '-see letter', approval_reference: '0042' })
  const sheets = Object.fromEntries(
    (await readWorkbook(await bytes(`${vessel}/export?format=xlsx`))).map(({ sheet, data: [names, ...rows] }) => [
      sheet,
      rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]]))),
    ]),
  )
  expect(sheets).toMatchObject({
    summary: [{ vessel: '=2+2' }],
    runs: [{ run: 'R/2', verdict: 'nonconforming' }],
    lots: [{ lot: 'PWD-26-05', sample: 'RS-88', density_g_cm3: 0.936 }],
    inspections: [{ kind: 'thickness', area: 'bottom', rule_thickness_mm: 10 }],
    thickness: [{ thickness_mm: 12.1 }, { thickness_mm: 11.9 }, { thickness_mm: 12.4 }],
    dispositions: [{ reason: '-see letter', approval_reference: '0042' }],
  })
  expect(sheets.findings.filter(({ status }) => status === 'fail')).toMatchObject([{ run: 'R/2', worst_value: 20 }])
  expect((await service.json(`${vessel}/export`)).record).toEqual(await service.json(vessel))
  const csv = parse(await bytes(`${vessel}/export?format=csv`), { bom: true, relax_column_count: true, skip_empty_lines: true })
  expect(csv.filter((row) => row.length === 1).flat()).toEqual(Object.keys(sheets).slice(0, -1))
})

test('a verdict that has yet to catch up is never exported', async () => {
  await service.json('/exports/vessels')
  service.core.runs.index.markStale('R-1')
  const store = openSnapshot(service.data)
  service.core.runs.markStale('R-1')
  for (const list of [runList, vesselList]) {
    const cells = []
    for await (const rows of list(store, { verdict: 'incomplete' }).tables[0].batches) cells.push(...rows.flat())
    expect(cells).toContain('not_judged')
    expect(cells).not.toContain('conforming')
  }
  store.close()

  expect((await service.json('/exports/runs?verdict=conforming')).runs).toMatchObject([{ run: 'R-1' }])
  await service.json('/apply', { lots: [{ ...YARD.lots[0], recycled: true }] })
  expect((await service.json('/exports/runs?verdict=conforming')).runs).toEqual([])
  expect((await service.json('/exports/vessels?number=007')).vessels).toMatchObject([{ vessel: '007', verdict: 'nonconforming' }])
})

test('a list has every page that its filters find', async () => {
  const ids = Array.from({ length: 501 }, (_, index) => `B-${index}`)
  const events = ids.flatMap((run, index) => [
    { type: 'run.started', run, vessel: run, asset: 'weld-bench', lots: [], ts: START + index * 2000 },
    { type: 'run.aborted', run, asset: 'weld-bench', ts: START + index * 2000 + 1000 },
  ])
  record({ readings: [], events })
  expect((await service.json('/exports/runs?asset=weld-bench')).runs.map(({ run }) => run)).toEqual(ids.toReversed())
  const { about, vessels } = await service.json('/exports/vessels?search=b-')
  expect(vessels.map(({ vessel }) => vessel)).toEqual(ids.toReversed())
  expect(about).toMatchObject({ search: 'b-', timezone: 'Asia/Makassar' })
})

test("a climate log covers the yard's days, with the dew point", async () => {
  const { climate } = await service.json('/assets/layup-hall/climate-log?from=2026-04-01&to=2026-04-30')
  expect(climate).toHaveLength(288 * (30 + 29))
  // Psychrometric tables give 16.7 °C for 25 °C and 60 %.
  expect(climate[0]).toMatchObject({
    time_local: '2026-04-01T00:00:00.000+08:00',
    air_temp_c: 25,
    rh_pct: 60,
    dew_point_c: expect.closeTo(16.7, 1),
  })

  const at = (s, quantity, value) => ({ asset: 'cold-room', sensor: 'main', quantity, ts: MAY + s * 1000, value })
  append([at(-60, 'air_temp_c', 25), at(0, 'rh_pct', 60), at(0, 'rh_pct', 100)])
  expect((await service.json('/assets/cold-room/climate-log?from=2026-05-01')).climate).toMatchObject([
    { air_temp_c: null, rh_pct: 60, dew_point_c: expect.closeTo(16.7, 1) },
    { air_temp_c: null, rh_pct: 100, dew_point_c: 25 },
  ])
  expect((await service.json('/assets/cold-room/climate-log?to=2020-01-01')).climate).toEqual([])
})

test.skipIf(needs('pdftotext'))('the monthly PDF names each excursion, hole and lapsed calibration', async () => {
  const read = async (path) =>
    execFileSync('pdftotext', ['-layout', '-', '-'], { input: await bytes(path), encoding: 'utf8' }).replace(/ +/g, ' ')
  const text = await read('/assets/layup-hall/climate-log.pdf?month=2026-04')
  for (const line of [
    'Climate log: Lay-up hall, April 2026',
    'Excursions 1 Holes in the log 2',
    'Thu 9 Apr 23.0 to 29.0',
    'Fri 10 Apr 16.5 ! to 29.0',
    'Air temperature bench 10 Apr 00:00:00 10 Apr 00:55:00 55 min 16.5 °C 18 °C',
    'Relative humidity gantry 19 Apr 23:55:00 21 Apr 00:00:00 24 h 5 min',
    'CAL-17, 2025-04-26 to 2026-04-25',
    'No valid calibration on 5 of 30 days',
    'Page 2 of 2',
  ])
    expect(text).toContain(line)
  expect(await read('/assets/cold-room/climate-log.pdf?month=2026-02')).toContain(
    'Air temperature main 1 Feb 00:00:00 28 Feb 23:59:59 672 h',
  )
})

test.each([
  ['/runs/none/readings?format=csv', 404, 'no run'],
  ['/vessels/none/export', 404, 'no vessel'],
  ['/assets/oven-a/climate-log', 404, 'no zone or store'],
  ['/exports/runs?format=xls', 422, 'format'],
  ['/assets/layup-hall/climate-log?from=2026-05-02&to=2026-05-01', 422, 'before from'],
  ['/assets/layup-hall/climate-log.pdf?month=2026-13', 422, 'a month such as'],
  ['/assets/layup-hall/climate-log.pdf?month=2999-01', 422, 'not begun'],
])('%s is refused', async (path, status, cause) => {
  expect(await (await service.request(path)).json()).toMatchObject({ status, detail: expect.stringContaining(cause) })
})

test('dropped downloads free their tasks', async () => {
  for (let dropped = 0; dropped < 40; dropped++) {
    const response = await service.request('/assets/layup-hall/climate-log?format=xlsx')
    expect(response.status).toBe(200)
    await response.body.cancel()
  }
  const { headers } = await service.request('/runs/R%2F2/readings?format=csv')
  expect([headers.get('content-type'), headers.get('content-disposition')]).toEqual([
    'text/csv; charset=utf-8',
    expect.stringMatching(/^attachment; filename="?readings-R-2\.csv/),
  ])
})
