// Versions 2 and 3, and failures that a real server will not produce on demand, against a mock of the documented HTTP API.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { describe, expect, it, onTestFinished } from 'vitest'
import { until } from '../../support/processes.ts'
import { EVER, KEY, openStore, ramp, reading, T0 } from '../../support/series.ts'

/** `onWrite` gives `[status, body]` to fail a write, or 'hang'. */
async function startMock(version = 'v2.7.11') {
  const mock = { requests: [], lines: [], onWrite: () => undefined }
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1')
    const lines = (await text(request)).split('\n')
    const send = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json', 'x-influxdb-version': version }).end(JSON.stringify(body))
    mock.requests.push({
      pathname,
      search: Object.fromEntries(searchParams),
      authorization: request.headers.authorization,
      size: lines.length,
    })
    if (pathname === '/ping') return version.startsWith('3') ? send(200, { version }) : send(204)
    if (pathname === '/query') return send(200, { results: [{ statement_id: 0, series: [{ values: [[T0 - 1000, 1]] }] }] })
    if (pathname !== '/api/v2/write') return send(404, {})
    const failure = mock.onWrite(lines)
    if (failure === 'hang') return
    if (failure) return send(...failure)
    mock.lines.push(...lines)
    send(204)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const options = { url: `http://127.0.0.1:${server.address().port}`, bucket: 'yard one', org: 'boats', token: 'secret' }
  return Object.assign(mock, { options, writes: () => mock.requests.filter(({ pathname }) => pathname === '/api/v2/write') })
}

function storeOf(readings) {
  const store = openStore()
  store.readings.append(readings, T0)
  return store
}

describe('the InfluxDB protocol', () => {
  it.each([
    ['v2.7.11', 'boats'],
    ['3.4.0', undefined],
  ])('writes to and reads from version %s', async (version, org) => {
    const mock = await startMock(version)
    const influx = storeOf([reading(0, 181.5)]).forward({ ...mock.options, org })
    await influx.drained()
    expect(mock.lines).toEqual([`reading,asset=arm-1,sensor=tc1,site=main mould_temp_c=181.5 ${T0}`])
    expect(mock.writes()[0].search).toEqual({ org: org ?? '', bucket: 'yard one', precision: 'ms' })
    expect((await influx.series.query({ ...KEY, ...EVER, points: 10 })).count).toBe(2)
    const { db, q, params } = mock.requests.at(-1).search
    expect([db, q.includes('arm-1'), JSON.parse(params).asset]).toEqual(['yard one', false, 'arm-1'])
    expect(new Set(mock.requests.map(({ authorization }) => authorization))).toEqual(new Set(['Token secret']))
  })

  it('says that version 2 needs an organisation', async () => {
    const influx = storeOf([]).forward({ ...(await startMock()).options, org: undefined })
    expect(await until(() => influx.status().problem)).toContain('--influx-org')
  })

  it.each(['localhost:8086', 'influx', 'http://user:secret@localhost'])('refuses the address %s', (url) => {
    expect(() => storeOf([]).forward({ url, bucket: 'yard' })).toThrow('--influx-url')
  })

  it.each([
    ...[401, 403, 404, 429, 500, 503].map((status) => [[status, { message: 'not now' }], `${status}`]),
    [[400, { message: 'Please provide either orgID or org' }], 'orgID'],
    ['hang', 'timed out'],
  ])('is only delayed by %j', async (failure, problem) => {
    const mock = await startMock()
    mock.onWrite = () => failure
    const store = storeOf(ramp(0, 10))
    const influx = store.forward({ ...mock.options, timeoutMs: failure === 'hang' ? 500 : undefined })
    await until(() => influx.status().problem?.includes(problem))
    expect(influx.status().backlog).toBe(10)
    mock.onWrite = () => undefined
    await influx.drained()
    expect([new Set(mock.lines).size, store.rejects(), influx.status().problem]).toEqual([10, [], undefined])
  })

  it.each([400, 422])('isolates one point refused with %i in few requests', async (status) => {
    const mock = await startMock()
    mock.onWrite = (lines) => lines.some((line) => line.includes('=555 ')) && [status, { message: 'no good' }]
    const store = storeOf([...ramp(0, 300), reading(300, 555), ...ramp(301, 1000)])
    await store.forward(mock.options).drained()
    expect(mock.lines).toHaveLength(999)
    expect(store.rejects()).toMatchObject([{ topic: 'influxdb', reason: 'InfluxDB refused it: no good' }])
    expect(mock.writes().length).toBeLessThanOrEqual(21)
  })

  it('bounds its batches, and halves one that is too large for the server', async () => {
    const mock = await startMock()
    mock.onWrite = (lines) => lines.length > 6000 && [413, { message: 'too large' }]
    const store = storeOf([])
    const influx = store.forward(mock.options)
    store.readings.append(ramp(0, 25_000), T0)
    await influx.drained()
    expect([mock.lines.length, new Set(mock.lines).size, store.rejects()]).toEqual([25_000, 25_000, []])
    expect(Math.max(...mock.writes().map(({ size }) => size))).toBe(10_000)
  })

  it('closes while a write hangs, and takes up the walk over old readings where it stopped', async () => {
    const mock = await startMock()
    mock.onWrite = () => mock.lines.length > 0 && 'hang'
    const store = storeOf(ramp(0, 20_000))
    store.forward({ ...mock.options, timeoutMs: 600_000 })
    await until(() => mock.writes().length === 2)
    await store.close()
    mock.onWrite = () => undefined
    await openStore(store.folder).forward(mock.options).drained()
    expect([mock.lines.length, new Set(mock.lines).size]).toEqual([20_000, 20_000])
  })

  it('sends the last readings as it closes', async () => {
    const mock = await startMock()
    const store = storeOf(ramp(0, 1))
    await store.forward(mock.options).drained()
    store.readings.append(ramp(1, 3), T0)
    await store.close()
    expect(mock.lines).toHaveLength(3)
  })
})
