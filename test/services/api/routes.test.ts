import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { ROUTES } from '../../../services/api/routes/index.ts'
import { freePort } from '../../support/ports.ts'
import { tempFolder, until } from '../../support/processes.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { DINGHY, moulding, POWDER, START, YARD } from '../../support/yard.ts'

const ODD_ID = '2026/05 #1 ü?%.x'
const run = `/runs/${encodeURIComponent(ODD_ID)}`
let service: TestService

async function deliver(sample) {
  for (const { topic, payload } of sample.batches()) await service.publish(sample.asset, topic.split('/').at(-1), payload)
}

beforeAll(async () => {
  const dashboard = tempFolder()
  writeFileSync(join(dashboard, 'index.html'), '<title>Hullwatch</title>')
  writeFileSync(join(dashboard, 'app.js'), 'start()')
  service = await startTestService({ dashboard })
  await service.json('/apply', YARD)
  await deliver(moulding({ id: ODD_ID, offset: ({ s }) => (s === 300 ? 10 : 0) }))
  await deliver(moulding({ id: 'R-open', asset: 'oven-b', start: Date.now() - 30_000, until_s: 20 }))
  await service.publish('oven-a', 'readings', 'not json')
  await until(async () => (await service.json(run)).revision === 1)
})

const problemOf = async (path: string, init?: RequestInit) => {
  const response = await service.request(path, init)
  expect(response.headers.get('content-type')).toContain('application/problem+json')
  return response.json()
}
const post = (body, headers = {}) => ({ method: 'POST', body, headers })

test.each([
  ['/runs', '/runs'],
  ['/runs/:id', run],
  ['/runs/:id', '/runs/R-open'],
  ['/runs/:id/bands', `${run}/bands`],
  ['/alarms', '/alarms'],
  ['/assets', '/assets'],
  ['/recipes', '/recipes'],
  ['/recipes/:id', `/recipes/${DINGHY.id}`],
  ['/rejects', '/rejects'],
  ['/series', '/series?asset=oven-a&sensor=keel&quantity=mould_temp_c'],
])('%s answers %s as it is described, with no field left out', async (path, example) => {
  const answer = await service.json(example)
  expect(answer.items ?? answer.points ?? answer.findings ?? answer.revisions).not.toHaveLength(0)
  const { response } = ROUTES.find((route) => route.method === 'get' && route.path === `/api/v1${path}`)
  expect(response.parse(answer)).toEqual(answer)
})

describe('runs', () => {
  test('an id with odd characters is reached URL-encoded, with its revisions', async () => {
    expect(await service.json(`${run}?revision=1`)).toMatchObject({ id: ODD_ID, verdict: 'nonconforming', revision: 1 })
    expect(await problemOf(`${run}?revision=9`)).toMatchObject({ status: 404 })
    expect(await problemOf('/runs/nope/bands')).toMatchObject({ status: 404, detail: 'There is no run "nope"' })
    expect(await problemOf('/runs/100%')).toMatchObject({ status: 400 })
  })

  test('the list filters and comes in pages', async () => {
    const ids = async (query) => (await service.json(`/runs?${query}`)).items.map(({ id }) => id)
    expect([await ids('open=true'), await ids('open=false'), await ids('asset=')]).toEqual([['R-open'], [ODD_ID], ['R-open', ODD_ID]])
    const { next } = await service.json('/runs?limit=1')
    expect(await ids(`cursor=${encodeURIComponent(next)}`)).toEqual([ODD_ID])
  })

  test("an open phase's band has no end", async () => {
    expect((await service.json('/runs/R-open/bands')).items.map(({ to }) => to)).toContain(null)
  })
})

test('a lot is traced to its vessels, and an unknown one is not mistaken for an unused one', async () => {
  expect((await service.json(`/lots/${POWDER.id}/vessels`)).items).toMatchObject([
    { id: `V-${ODD_ID}`, runs: [ODD_ID] },
    { id: 'V-R-open', runs: ['R-open'] },
  ])
  expect(await service.json('/lots/PLT-26-02/vessels')).toEqual({ items: [], next: null })
  expect(await problemOf('/lots/nope/vessels')).toMatchObject({ status: 404 })
})

test.each(['runs', 'alarms', 'rejects'])('%s refuses a cursor that it did not give', async (list) => {
  expect(await problemOf(`/${list}?cursor=nonsense`)).toMatchObject({ status: 422, errors: [{ path: 'cursor' }] })
})

test('large rejects come in shorter pages, and none is left out', async () => {
  const { core, json } = await startTestService()
  for (let n = 0; n < 6; n++) core.rejects.add({ topic: 't', reason: `${n}`, payload: 'x'.repeat(2 ** 20) }, START)
  const first = await json('/rejects')
  const second = await json(`/rejects?cursor=${first.next}`)
  expect([first, second].map(({ items }) => items.map(({ reason }) => reason).join(''))).toEqual(['5432', '10'])
  expect(second).toMatchObject({ next: null, total: 6 })
})

describe('series', () => {
  const keel = '/series?asset=oven-a&sensor=keel&quantity=mould_temp_c'

  test.each([
    ['', 150],
    [`from=${START}&to=${START + 20_000}`, 3],
    [`from=${START / 1000}&to=${START / 1000 + 20}`, 3],
    ['to=2026-05-11T00:00:20Z', 3],
    ['to=2026-05-11T08:00:20%2B08:00', 3],
    ['to=2026-05-11T07:00:20+07:00', 3],
    ['to=2026-05-11 08:00:20', 3],
    ['from=2026-05-11&to=2026-05-11', 150],
    ['to=2026-05-10', 0],
  ])('"%s" covers %i readings', async (range, count) => {
    expect((await service.json(`${keel}&${range}`)).count).toBe(count)
  })

  test('the sensor is main unless named', async () => {
    await service.publish('cold-room', 'readings', { ts: START, air_temp_c: 12 })
    expect(await service.json('/series?asset=cold-room&quantity=air_temp_c')).toEqual({ count: 1, points: [[START, 12]] })
  })

  test.each([
    ['from=yesterday', 'from'],
    ['to=2026-02-30', 'to'],
    ['from=2026-05-12&to=2026-05-11', 'to'],
    ['points=1', 'points'],
    ['form=2026-05-11', 'form'],
    ['asset=oven-b', 'asset'],
  ])('"%s" is refused by naming %s', async (query, path) => {
    expect(await problemOf(`${keel}&${query}`)).toMatchObject({ status: 422, errors: [{ path }] })
  })
})

describe('bodies', () => {
  test('a faulty document is refused by path, whole', async () => {
    const assets = [
      { id: 'new', kind: 'store' },
      { id: 'x', kind: 'kiln' },
    ]
    expect(await problemOf('/apply', post(JSON.stringify({ assets })))).toMatchObject({ status: 422, errors: [{ path: 'assets[1].kind' }] })
    expect(service.core.yard.assets.get('new')).toBeUndefined()
  })

  test.each([
    ['{"assets": [', 400, 'not valid JSON'],
    ['', 400, 'empty'],
    [Buffer.from('{"timezone": "é"}', 'latin1'), 400, 'not UTF-8'],
    [`${'['.repeat(16)}${']'.repeat(16)}`, 422, 'object'],
    [`${'['.repeat(17)}${']'.repeat(17)}`, 400, 'limit of 16'],
    [`{}${' '.repeat(2 ** 20 - 1)}`, 413, 'limit of 1 MiB'],
  ])('bad body %# gets its cause', async (body, status, cause) => {
    expect(await problemOf('/apply', post(body))).toMatchObject({ status, detail: expect.stringContaining(cause) })
  })

  test('JSON is read whatever its content type, mark or declared charset', async () => {
    const text = JSON.stringify({ welders: [{ id: 'Löter 1' }] })
    const send = async (body, type) => (await service.request('/apply', post(body, { 'content-type': type }))).json()
    expect((await send(`\ufeff${text}`, 'application/x-www-form-urlencoded')).created).toMatchObject([{ id: 'Löter 1' }])
    expect((await send(Buffer.from(text, 'latin1'), 'application/json; charset=iso-8859-1')).unchanged).toMatchObject([{ id: 'Löter 1' }])
  })

  test('an alarm is acknowledged with no body at all', async () => {
    const [{ id }] = (await service.json('/alarms?asset=oven-a')).items
    const response = await service.request(`/alarms/${id}/ack`, { method: 'POST' }, service.token.supervisor)
    expect(await response.json()).toMatchObject({ id, acked_by: 'supervisor', note: null })
    expect(await problemOf('/alarms/nope/ack', post('{}'))).toMatchObject({ status: 404 })
  })
})

test('the OpenAPI document has every route, with its parameters', async () => {
  const { paths } = await service.json('/openapi.json')
  for (const { method, path } of ROUTES) {
    const { parameters } = paths[path.replace(/:(\w+)/g, '{$1}')][method]
    const inPath = parameters.filter((parameter) => parameter.in === 'path').map(({ name }) => `:${name}`)
    expect(inPath).toEqual(path.match(/:\w+/g) ?? [])
  }
  const required = paths['/api/v1/series'].get.parameters.filter((parameter) => parameter.required)
  expect(required).toMatchObject([{ name: 'asset', schema: { type: 'string' } }, { name: 'quantity' }])
  expect(paths['/api/v1/apply'].post.requestBody.content['application/json'].schema.properties).toHaveProperty('recipes')
})

test('the metrics count what came in', async () => {
  const text = await (await fetch(`${service.url}/metrics`, { headers: { authorization: `Bearer ${service.token.viewer}` } })).text()
  expect(text.split('\n')).toEqual(expect.arrayContaining(['hullwatch_rejects_total 1', 'hullwatch_open_runs 1', 'hullwatch_ready 1']))
})

test('any page address gives the dashboard, under headers that work on plain HTTP', async () => {
  const page = await fetch(`${service.url}/runs/A%2F1.2`, { headers: { accept: 'text/html' } })
  expect(await page.text()).toBe('<title>Hullwatch</title>')
  expect(page.headers.get('content-security-policy')).toContain("script-src 'self'")
  expect(page.headers.get('content-security-policy')).not.toContain('upgrade-insecure-requests')
  expect(await (await fetch(`${service.url}/app.js`)).text()).toBe('start()')
  expect((await fetch(`${service.url}/gone.js`)).status).toBe(404)
})

describe('readiness', () => {
  test('it is alive but not ready while its broker is away', async () => {
    const { url } = await startTestService({ mqttUrl: `mqtt://127.0.0.1:${await freePort()}` })
    expect((await fetch(`${url}/healthz`)).status).toBe(200)
    expect(await (await fetch(`${url}/readyz`)).json()).toMatchObject({ status: 503, detail: expect.stringContaining('ECONNREFUSED') })
  })

  test('it says so while the disk is full, and recovers', async () => {
    const full = await startTestService({ logLevel: 'silent' })
    const { sqlite } = full.core.db
    sqlite.pragma(`max_page_count = ${sqlite.pragma('page_count', { simple: true })}`)
    const acknowledged = full.publish('oven-a', 'readings', 'x'.repeat(100_000))
    await expect
      .poll(async () => (await fetch(`${full.url}/readyz`)).json())
      .toMatchObject({ status: 503, detail: expect.stringMatching(/full/) })
    sqlite.pragma('max_page_count = 1000000')
    await acknowledged
    expect((await fetch(`${full.url}/readyz`)).status).toBe(200)
  })
})
