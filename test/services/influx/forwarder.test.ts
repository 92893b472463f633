import { beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { needs, startInfluxd, until } from '../../support/processes.ts'
import { openStore, ramp, reading, T0 } from '../../support/series.ts'

describe.skipIf(needs('influxd'))('forwarding to a real InfluxDB 1.x', () => {
  let influxd
  let options
  let buckets = 0
  beforeAll(async () => {
    influxd = await startInfluxd()
  })
  beforeEach(() => {
    options = { url: influxd.url, bucket: `yard${++buckets}` }
  })

  async function ask(q, url = influxd.url, credentials = {}) {
    const search = new URLSearchParams({ db: options.bucket, epoch: 'ms', q, ...credentials })
    const { results } = await (await fetch(`${url}/query?${search}`, { method: 'POST' })).json()
    const { columns, values = [] } = results[0].series?.[0] ?? {}
    return values.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])))
  }
  const count = async (where = '') => (await ask(`SELECT count(mould_temp_c) FROM reading ${where}`))[0]?.count ?? 0

  it('creates the database and writes the documented schema', async () => {
    const store = openStore()
    store.readings.append([reading(1, 181), reading(1, 300.5, { quantity: 'oven_temp_c' })], T0)
    await store.forward(options).drained()
    expect(await ask('SELECT * FROM reading')).toEqual([
      { time: T0 + 1000, site: 'main', asset: 'arm-1', sensor: 'tc1', mould_temp_c: 181, oven_temp_c: 300.5 },
    ])
    expect((await ask('SHOW FIELD KEYS')).map(({ fieldType }) => fieldType)).toEqual(['float', 'float'])
  })

  it('writes every verdict and alarm change, even those of one millisecond', async () => {
    const { ledger, db, forward } = openStore()
    const started_at = new Date(T0).toISOString()
    const findings = [
      { rule: 'rm.peak', status: 'fail' },
      { rule: 'rm.powder', status: 'pass' },
    ]
    const run = { id: 'R "1", x=\\', process: 'moulding', asset: 'arm 1', vessel: null, recipe: null, revision: 1, started_at, findings }
    const alarm = { rule: 'rm.peak', asset: 'arm 1', state: 'active_unacked', priority: 'high', value: 250, raised_at: started_at }
    db.transaction(() => {
      ledger.append('test', 'verdict', run.id, { ...run, verdict: 'nonconforming' })
      ledger.append('test', 'lot', 'L1', {})
      for (let id = 0; id < 450; id++) ledger.append('test', 'alarm', `${id}`, { ...alarm, id: `${id}`, message: 'Too\nhot' })
    })
    const influx = forward(options)
    expect(influx.status().backlog).toBe(451)
    await influx.drained()
    expect(await ask('SELECT id, asset, verdict, failed_rules, started_at_ms FROM run')).toEqual([
      { time: expect.any(Number), id: run.id, asset: 'arm 1', verdict: 'nonconforming', failed_rules: 'rm.peak', started_at_ms: T0 },
    ])
    const alarms = await ask('SELECT * FROM alarm')
    expect(alarms).toHaveLength(450)
    expect(alarms[449]).toMatchObject({ id: '449', state: 'active_unacked', rule: 'rm.peak', value: 250, message: 'Too hot' })
  })

  it('loses nothing in an outage with a restart of ours in the middle', async () => {
    const before = openStore()
    const first = before.forward(options)
    before.readings.append(ramp(0, 1000), T0)
    await first.drained()
    await influxd.stop('SIGKILL')
    before.readings.append(ramp(1000, 25_000), T0)
    expect(await until(() => first.status().problem)).toContain(influxd.url)
    await before.close()

    const after = openStore(before.folder)
    const second = after.forward(options)
    after.readings.append(ramp(25_000, 26_000), T0)
    expect(second.status().backlog).toBe(25_000)
    await influxd.start()
    await second.drained()
    expect(await count()).toBe(26_000)
    expect(second.status()).toEqual({ backlog: 0, refused: 0 })
    expect(after.rows('journal')).toBe(0)
  })

  it('sends what was stored before it was configured, and while it was left off', async () => {
    let store = openStore()
    const { folder } = store
    for (const round of [0, 1]) {
      const from = round * 9000
      for (const sensor of ['a', 'b']) store.readings.append(ramp(from, from + 8990, { sensor }), T0)
      expect(store.rows('journal')).toBe(0)
      for (const sensor of ['a', 'b']) store.readings.append(ramp(from + 8990, from + 9000, { sensor }), T0)
      await store.forward(options).drained()
      expect(await count()).toBe(2 * (from + 9000))
      await store.close()
      store = openStore(folder)
    }
    expect(store.forward(options).status().backlog).toBe(0)
    options = { ...options, bucket: 'elsewhere' }
    await store.forward(options).drained()
    expect(await count()).toBe(36_000)
  })

  it('puts a refused point in the rejects, and writes the others', async () => {
    await ask(`CREATE DATABASE ${options.bucket}`)
    await fetch(`${influxd.url}/write?db=${options.bucket}&precision=ms`, { method: 'POST', body: `reading oven_temp_c="hot" ${T0}` })
    const store = openStore()
    store.readings.append([...ramp(0, 500), reading(7, 300, { quantity: 'oven_temp_c' }), ...ramp(500, 1000)], T0)
    const influx = store.forward(options)
    await influx.drained()
    expect(await count()).toBe(1000)
    expect(influx.status()).toEqual({ backlog: 0, refused: 1 })
    expect(store.rejects()).toMatchObject([
      {
        reason: expect.stringContaining('field type conflict'),
        payload: `reading,asset=arm-1,sensor=tc1,site=main oven_temp_c=300 ${T0 + 7000}`,
      },
    ])
  })

  it('gets past readings older than the retention policy', async () => {
    await ask(`CREATE DATABASE ${options.bucket} WITH DURATION 1d`)
    const store = openStore()
    const old = ramp(0, 3000).map((each, i) => ({ ...each, ts: Date.UTC(2020, 0) + i }))
    store.readings.append([...old, { ...reading(0, 1), ts: Date.now() - 1000 }], T0)
    const influx = store.forward(options)
    await influx.drained()
    expect([await count(), influx.status().refused]).toEqual([1, 3000])
  })

  it('keeps two sites apart, and creates a dropped database again', async () => {
    const [north, south] = ['north', 'south'].map((site) => openStore(undefined, site))
    const influxes = [north, south].map((store) => store.forward(options))
    north.readings.append(ramp(0, 1), T0)
    await influxes[0].drained()
    await ask(`DROP DATABASE ${options.bucket}`)
    north.readings.append(ramp(1, 3), T0)
    south.readings.append(ramp(0, 5), T0)
    for (const influx of influxes) await influx.drained()
    expect([await count("WHERE site = 'north'"), await count("WHERE site = 'south'")]).toEqual([2, 5])
  })

  it('signs in as user:password, also when that user may not create databases', async () => {
    const { url } = await startInfluxd({ env: { INFLUXDB_HTTP_AUTH_ENABLED: 'true' } })
    const admin = { u: 'root', p: 'root-secret' }
    await ask("CREATE USER root WITH PASSWORD 'root-secret' WITH ALL PRIVILEGES", url)
    await ask(`CREATE DATABASE ${options.bucket}; CREATE USER yard WITH PASSWORD 'a:b'; GRANT ALL ON ${options.bucket} TO yard`, url, admin)
    const store = openStore()
    store.readings.append(ramp(0, 5), T0)
    const wrong = store.forward({ ...options, url, token: 'yard:wrong' })
    expect(await until(() => wrong.status().problem)).toMatch(/401.*Check --influx-token/)
    await wrong.close()
    await store.forward({ ...options, url, token: 'yard:a:b' }).drained()
    expect(await ask('SELECT * FROM reading', url, admin)).toHaveLength(5)
  })
})
