import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test, vi } from 'vitest'
import { HOUR_MS, MINUTE_MS } from '../../../rules/time.ts'
import { MAX_UPLOAD_BYTES } from '../../../services/defaults.ts'
import { sameMeasurement } from '../../../services/imports/rounding.ts'
import { gatherRecord } from '../../../services/records/gather.ts'
import { strikeWhen } from '../../faults/support.ts'
import { lamination } from '../../support/lamination.ts'
import { AMBIGUOUS, loggerFile } from '../../support/logger-file.ts'
import { tempFolder, until } from '../../support/processes.ts'
import { hullwatch, startChildService, startTestService, type TestService } from '../../support/service.ts'
import { START, YARD } from '../../support/yard.ts'

const PAST = Date.UTC(2024, 0, 1)

let service: TestService
beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
})

async function send(asset: string, body, query = '', to = service) {
  const response = await to.request(`/assets/${asset}/imports${query}`, { method: 'POST', body }, to.token.supervisor)
  return { status: response.status, ...(await response.json()) }
}
async function zone(id: string, on = service) {
  await on.json('/apply', { assets: [{ id, kind: 'lamination_zone' }] })
  return id
}
const stored = async (asset: string, on = service) => (await on.json(`/series?asset=${asset}&quantity=air_temp_c`)).count

test('rows are counted, and an overlapping file adds only what is new', async () => {
  const asset = await zone('overlap')
  const first = loggerFile(PAST, 10, (row) => (row === 3 ? ',' : row === 4 ? '21.3,' : '21.3,50'))
  expect(await send(asset, first)).toMatchObject({
    status: 200,
    imported: 9,
    duplicates: 0,
    skipped: 1,
    reasons: [{ count: 1, lines: [5] }],
  })
  const inFahrenheit = loggerFile(PAST, 15, () => '70.3,50', '°F')
  expect(await send(asset, inFahrenheit)).toMatchObject({ imported: 7, duplicates: 8, skipped: 0 })
  expect(await stored(asset)).toBe(15)
})

test.each([
  [18.771, 18.8, true],
  [18.771, (65.788 - 32) / 1.8, true],
  [20.1, 20.2, false],
  [18, 17.6, false],
  [20.11, 20.12, false],
])('%d °C and %d °C are one measurement: %s', (one, other, same) => {
  expect(sameMeasurement('air_temp_c', one, other)).toBe(same)
})

test('rounding does not hide a broken limit', async () => {
  const asset = await zone('rounded')
  await send(
    asset,
    loggerFile(PAST, 2, () => '18.0,50'),
  )
  expect(
    await send(
      asset,
      loggerFile(PAST, 2, (row) => `${row ? 17.97 : 18.03},50`),
    ),
  ).toMatchObject({ imported: 1, duplicates: 1 })
})

test('a question or a preview stores nothing', async () => {
  const asset = await zone('asked')
  const head = service.core.ledger.head()
  const refusal = await send(asset, AMBIGUOUS)
  expect([refusal.status, refusal.errors.map(({ path }) => path).sort()]).toEqual([422, ['date_order', 'unit']])
  expect((await send(asset, AMBIGUOUS, '/preview')).questions).toHaveLength(2)
  const { series } = await send(asset, AMBIGUOUS, '/preview?date_order=dmy&unit=c&timezone=UTC')
  expect(series[0].points[0]).toEqual([Date.UTC(2025, 1, 3, 9), 20.5])
  expect(await send(asset, '')).toMatchObject({ status: 422, detail: 'The file is empty' })
  expect(await send(asset, Buffer.alloc(MAX_UPLOAD_BYTES + 1))).toMatchObject({ status: 413 })
  expect(await send('nowhere', AMBIGUOUS)).toMatchObject({ status: 404 })
  expect([service.core.ledger.head(), await stored(asset)]).toEqual([head, 0])
})

test('a file completes a lamination in one revision, and joins its record', async () => {
  const run = lamination({ sensors: ['bench'] })
  await service.json('/apply', run.yard)
  for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
  const before = await service.json(`/runs/${run.id}`)
  expect(before.verdict).toBe('incomplete')

  await send(run.asset, loggerFile(PAST, 5), '?sensor=gantry&filename=other.csv')
  const file = loggerFile(START - 25 * HOUR_MS, 200 * 60)
  const result = await send(run.asset, file, '?sensor=gantry&filename=gantry.csv')
  expect(result.runs).toEqual([{ id: run.id, vessel: 'V-L-1', verdict_before: 'incomplete', verdict: 'conforming' }])
  expect((await service.json(`/runs/${run.id}`)).revision).toBe(before.revision + 1)
  expect((await gatherRecord(service.core, 'V-L-1', '', () => null)).attachments.map(({ filename }) => filename)).toEqual(['gantry.csv'])
  expect(await (await service.request('/vessels/V-L-1/dossier.zip')).text()).toMatch(/attachments\/\S*gantry\.csv/)
  expect(await (await service.request(`/imports/${result.id}/file`)).text()).toBe(file)
  expect((await service.json(`/imports?asset=${run.asset}`)).items[0]).toMatchObject({ by: 'supervisor', counts: { imported: 12_000 } })

  await service.core.runs.holdingReviews(run.asset, async () => {
    service.core.runs.markStale(run.id)
    expect(service.core.runs.index.nextStale([run.asset])).toBeUndefined()
    expect(service.core.runs.index.nextStale(['elsewhere'])).toBe(run.id)
  })
  await until(() => !service.core.runs.index.isStale(run.id))
})

test('a history of cold nights, newest first, gives one late alarm', async () => {
  const asset = await zone('cold')
  const [header, ...lines] = loggerFile(PAST, 5000, (row) => `${row % 500 < 100 ? 15 : 22},50`).split('\r\n')
  expect(await send(asset, [header, ...lines.reverse()].join('\n'))).toMatchObject({ imported: 5000 })
  await send(
    asset,
    loggerFile(PAST - 5000 * MINUTE_MS, 5000, (row) => `${row % 500 < 100 ? 15 : 22},50`),
  )
  expect((await service.json(`/alarms?asset=${asset}`)).items).toMatchObject([{ rule: 'zone.air_temp', late: true }])
})

test('an import that a crash cut short is sent again', async () => {
  const doomed = await startChildService({}, strikeWhen('SELECT id FROM series', 'kill'))
  const asset = await zone('crash', doomed)
  const file = loggerFile(PAST, 80_000)
  await expect(send(asset, file, '', doomed)).rejects.toThrow('fetch failed')
  await doomed.stop()

  const next = await startTestService({ data: doomed.data })
  const kept = await stored(asset, next)
  expect(kept).toBeGreaterThan(0)
  expect(kept).toBeLessThan(80_000)
  expect((await next.json('/imports')).items).toMatchObject([{ counts: null }])
  expect(await send(asset, file, '', next)).toMatchObject({ imported: 80_000 - kept, duplicates: kept })
  expect(await stored(asset, next)).toBe(80_000)
})

test('the sender can ask how far its import has come', async () => {
  const progress = async () => (await service.json('/import-progress/mine')).progress
  const seen = []
  vi.spyOn(service.core.runs, 'holdingReviews').mockImplementationOnce(async (_, store) => {
    seen.push(await progress())
    await store()
    seen.push(await progress())
  })
  await send(await zone('watched'), loggerFile(PAST, 500), '?progress=mine')
  expect(seen).toEqual([0, 500].map((done) => ({ stage: 'storing', done, total: 500 })))
  expect(await progress()).toBeNull()
})

test('the command names the flag that answers a question, and goes on to the next file', async () => {
  const asset = await zone('command')
  const [vague, clear] = ['vague.csv', 'clear.csv'].map((name) => join(tempFolder(), name))
  writeFileSync(vague, AMBIGUOUS)
  writeFileSync(clear, loggerFile(PAST, 4))
  const run = (...args) => hullwatch(['import', ...args, '--asset', asset, '--url', service.url, '--token', service.token.qa])
  const asked = await run(vague, clear)
  expect(asked).toMatchObject({ code: 1, stdout: expect.stringContaining('4 rows imported') })
  expect(asked.stderr).toContain('Answer with --date-order')
  expect((await run(vague, '--date-order', 'dmy', '--unit', 'c', '--column', '2=surface_temp_c:mould')).code).toBe(0)
  expect((await service.json(`/series?asset=${asset}&sensor=mould&quantity=surface_temp_c`)).count).toBe(3)
})
