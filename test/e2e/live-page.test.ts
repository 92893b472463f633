import { describe, expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { startCuttableProxy } from '../support/cuttable-proxy.ts'
import { CURE_OVEN, LAUNCH } from '../support/lamination.ts'
import { needs, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding, TIMEZONE, YARD } from '../support/yard.ts'

async function startYard() {
  const service = await startTestService()
  await service.json('/apply', YARD)
  return service
}

const alarmsOn = (page) => page.getByRole('region', { name: 'Alarms' })

describe.skipIf(needs('chromium'))('the live page', { timeout: 180_000 }, () => {
  test('shows an alarm raised over MQTT, and a second screen sees it acknowledged', async () => {
    const service = await startYard()
    const page = await openPage(service.link('supervisor'))
    const second = await openPage(service.link('auditor'))
    await alarmsOn(page).getByText('No open alarms').waitFor()
    expect(page.url()).toBe(`${service.url}/`)

    await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 21, rh_pct: 80.04 })
    const row = alarmsOn(page).getByRole('listitem')
    await row.waitFor()
    const [alarm] = (await service.json('/alarms')).items
    expect(await row.innerText()).toContain(alarm.message)
    expect(await row.innerText()).toContain(new Date(alarm.raised_at).toLocaleTimeString('en-GB', { timeZone: TIMEZONE }))
    await page.getByRole('article', { name: 'Lay-up hall' }).getByText('80.04 % RH', { exact: true }).waitFor()
    await alarmsOn(second).getByText('Not acknowledged').waitFor()
    expect(await alarmsOn(second).getByRole('button').count()).toBe(0)

    await row.getByRole('button', { name: 'Add a note' }).click()
    await row.getByLabel('Note').fill('<b>Dehumidifier</b> on')
    await row.getByRole('button', { name: 'Acknowledge' }).click()
    await alarmsOn(second).getByText('Acknowledged by supervisor: <b>Dehumidifier</b> on').waitFor()
    expect((await service.json('/alarms')).items[0].state).toBe('active_acked')
  })

  test('follows a cycle out of its band and into its next phase, on a phone', async () => {
    const service = await startYard()
    const page = await openPage(service.link(), { viewport: { width: 390, height: 800 } })
    const card = page.getByRole('article', { name: 'Oven A' })
    await card.waitFor()
    const run = moulding({ id: 'R/7 #1', vessel: 'D-104', start: Date.now() - 610_000, until_s: 590 })
    for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
    await card.getByText('Vessel D-104').waitFor()
    await card.getByText('Sintering', { exact: true }).waitFor()
    for (const text of ['In progress', /^End within 0:\d\d$/, 'Charge 28 kg, recipe 28 kg']) await card.getByText(text).waitFor()
    expect(await card.getByRole('link', { name: 'Vessel D-104' }).getAttribute('href')).toBe('/runs/R%2F7%20%231')

    await service.publish(run.asset, 'events', { type: 'phase.started', run: run.id, ts: Date.now() - 1000, phase: 'after_sintering' })
    await service.publish(run.asset, 'readings', { sensor: 'keel', mould_temp_c: 231.5 })
    for (const text of ['After sintering', '231.5 °C', '6.5 over max', 'Nonconforming']) await card.getByText(text).first().waitFor()
    expect(await card.locator('canvas').count()).toBe(1)
    await card.getByRole('img', { name: 'too high' }).waitFor()
    expect(await overflowPx(page)).toBe(0)
    expect(await accessibilityFaults(page)).toEqual([])
    await page.getByRole('button', { name: 'Switch to the dark theme' }).click()
    expect(await accessibilityFaults(page)).toEqual([])
  })

  test('shows a seam against its WPS, and takes down a value that has grown too old', async () => {
    const service = await startYard()
    const started = { type: 'run.started', run: 'S-1', vessel: 'W-9', recipe: 'wps-butt-10', welder: 'WLD-3', seam: 'keel' }
    await service.publish('weld-bench', 'events', { ...started, lots: ['PLT-26-02'], ts: Date.now() - 60_000 })
    await service.publish('weld-bench', 'readings', { melt_temp_c: 211.1, ts: Date.now() - 30_000 })
    await service.publish('cold-room', 'readings', { air_temp_c: 12.3, ts: Date.now() - 1_900_000 })
    const page = await openPage(service.link())
    const [station, store] = ['Welding bench', 'Cold room'].map((name) => page.getByRole('article', { name }))
    await station.getByText('Seam keel · Welder WLD-3').waitFor()
    for (const tile of [station, store]) await tile.getByText(/^Last .*\d\d:\d\d/).waitFor()
    expect(await station.getByText('No data', { exact: true }).count()).toBe(2)
    expect(await page.getByText(/211\.1|12\.3/).count()).toBe(0)

    await service.publish('weld-bench', 'readings', { melt_temp_c: 222 })
    await station.getByText('3.0 to max 225').waitFor()
  })

  test("holds a cure oven to the cycle of the hull in it, and a zone to its recipe's tighter limit", async () => {
    const service = await startYard()
    const cure = { oven: CURE_OVEN.id, duration_s: 7200, curve: [[0, 60]] }
    await service.json('/apply', {
      assets: [CURE_OVEN],
      recipes: [{ ...LAUNCH, id: 'hot', cure, limits: { 'lam.humidity': { max_pct: 70 } } }],
    })
    const send = (event) => service.publish('layup-hall', 'events', { run: 'L-1', ...event })
    await send({ type: 'run.started', ts: Date.now() - 120_000, vessel: 'F-12', recipe: 'hot', lots: ['UP-26-11'] })
    await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 21, rh_pct: 72 })
    await service.publish(CURE_OVEN.id, 'readings', [
      { sensor: 'fore', oven_temp_c: 63 },
      { sensor: 'aft', oven_temp_c: 53.5 },
    ])
    const page = await openPage(service.link())
    const oven = page.getByRole('article', { name: CURE_OVEN.id })
    await page.getByRole('article', { name: 'Lay-up hall' }).getByText('2.0 over max').waitFor()
    await oven.getByText('Not judged').first().waitFor()

    await send({ type: 'phase.started', ts: Date.now() - 100_000, phase: 'curing' })
    for (const text of ['2.0 to max 65', '1.5 under min', 'F-12', /^1:5\d:\d\d left$/]) await oven.getByText(text).waitFor()
    await send({ type: 'run.aborted', ts: Date.now() })
    await oven.getByText('Not judged').first().waitFor()
  })

  test('says that a network has gone silent, and shows what was raised meanwhile once it is back', async () => {
    const service = await startYard()
    await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 21, rh_pct: 88 })
    const network = await startCuttableProxy(service.url)
    const page = await openPage(service.link().replace(service.url, network.url))
    const acknowledge = page.getByRole('button', { name: 'Acknowledge', exact: true })
    const readiness = page.getByText('Do not start laminating')
    await readiness.waitFor()

    network.cut()
    await page.getByRole('alert').getByText('Connection lost').waitFor()
    expect([await acknowledge.isDisabled(), await readiness.count()]).toEqual([true, 0])
    expect(await page.locator('[data-stale=true]').getByRole('article', { name: 'Lay-up hall' }).count()).toBe(1)
    await service.publish('cold-room', 'readings', { air_temp_c: 25.5 })

    network.mend()
    await page.getByRole('article', { name: 'Cold room' }).getByText('7.5 over max').waitFor()
    await readiness.waitFor()
    expect([await acknowledge.count(), await page.getByText('Connection lost').count()]).toEqual([2, 0])
  })

  test('says that it is offline and refuses actions, then comes back by itself', async () => {
    const service = await startYard()
    await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 21, rh_pct: 88 })
    const page = await openPage(service.link())
    const acknowledge = page.getByRole('button', { name: 'Acknowledge' })
    await acknowledge.waitFor()

    await service.close()
    await page.getByRole('alert').getByText('Connection lost').waitFor()
    expect(await acknowledge.isDisabled()).toBe(true)

    await service.restart()
    await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 15.5, rh_pct: 88 })
    await until(async () => (await acknowledge.count()) === 2)
    await page.getByRole('article', { name: 'Lay-up hall' }).getByText('15.5 °C', { exact: true }).waitFor()
    expect(await page.getByText('Connection lost').count()).toBe(0)
  })

  test('explains a refused token, takes a pasted one, and signs out', async () => {
    const service = await startTestService()
    const page = await openPage(`${service.url}/#token=mistyped`, { viewport: { width: 390, height: 700 } })
    const refusal = await service.request('/session', {}, 'mistyped')
    await page
      .getByRole('alert')
      .getByText((await refusal.json()).detail)
      .waitFor()

    await page.getByLabel('Access token').fill(` ${service.token.qa} `)
    await page.getByRole('button', { name: 'Sign in' }).click()
    await page.getByText('No moulders, zones or stores yet').waitFor()
    await service.json('/apply', YARD)
    await page.getByRole('article', { name: 'Oven B' }).getByText('No cycle yet').waitFor()

    await page.getByRole('button', { name: 'Menu' }).click()
    await page.getByRole('button', { name: 'Sign out' }).click()
    await page.getByRole('heading', { name: 'Sign in' }).waitFor()
    await page.reload()
    await page.getByRole('heading', { name: 'Sign in' }).waitFor()
  })
})
