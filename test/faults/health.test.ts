import { expect, it } from 'vitest'
import { accessibilityFaults, openPage } from '../support/browser.ts'
import { freePort } from '../support/ports.ts'
import { needs, startInfluxd, startMosquitto, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { isReady, YARD } from './support.ts'

const alarmsOf = async (service) => (await service.json('/alarms')).items.map(({ rule, state }) => `${rule} ${state}`).sort()

it.skipIf(needs('mosquitto', 'influxd'))(
  'a broker and an InfluxDB that stay down are one alarm each, and no sensor is blamed',
  async () => {
    const [broker, port] = [await startMosquitto(), await freePort()]
    const service = await startTestService({ logLevel: 'silent', mqttUrl: broker.url, influxUrl: `http://127.0.0.1:${port}` })
    await until(() => isReady(service))
    await broker.stop()
    await until(async () => !(await isReady(service)))
    await service.json('/apply', { assets: [{ id: 'cold', kind: 'store', sensors: [{ id: 'main', max_gap_s: 3 }] }] })
    expect(await alarmsOf(service)).not.toContain('system.broker active_unacked')

    await until(async () => (await alarmsOf(service)).includes('system.broker active_unacked'))
    await until(async () => (await alarmsOf(service)).length > 1)
    expect(await alarmsOf(service)).toEqual(['system.broker active_unacked', 'system.influx active_unacked'])
    const { broker: mqtt, influx } = await service.json('/system')
    expect([mqtt.problem, influx.problem, influx.backlog > 0]).toEqual([expect.any(String), expect.stringMatching(/InfluxDB/), true])

    await Promise.all([broker.start(), startInfluxd({ port })])
    const after = ['sensor.silent active_unacked', 'system.broker cleared_unacked', 'system.influx cleared_unacked']
    await until(async () => String(await alarmsOf(service)) === String(after))
  },
)

it.skipIf(needs('chromium'))('a store that can write nothing is shown on open and new pages, and recorded afterwards', async () => {
  const service = await startTestService({ logLevel: 'silent' })
  await service.json('/apply', YARD)
  const page = await openPage(service.link())
  await page.getByRole('link', { name: 'System health' }).click()
  await page.getByText('Database size').waitFor()

  service.core.db.sqlite.pragma('query_only = ON')
  const acknowledged = service.publish('m1', 'readings', { mould_temp_c: 100 })
  const banner = page.getByRole('alert').filter({ hasText: 'Store full or failing' })
  await banner.waitFor()
  await page.getByText('Needs attention').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  await page.goto(`${service.url}/wall`)
  await banner.waitFor()
  expect(await alarmsOf(service)).toEqual([])

  service.core.db.sqlite.pragma('query_only = OFF')
  await acknowledged
  await banner.waitFor({ state: 'detached' })
  await until(async () => String(await alarmsOf(service)) === 'system.store cleared_unacked')
})
