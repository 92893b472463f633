import { describe, expect, test } from 'vitest'
import { expectSound, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { TIMEZONE, YARD } from '../support/yard.ts'

async function startColdAndDamp() {
  const service = await startTestService()
  await service.json('/apply', YARD)
  await service.publish('layup-hall', 'readings', { sensor: 'bench', air_temp_c: 16, rh_pct: 85 })
  return service
}

test('refuses a shelving with no reason or no end, and acknowledges all or none', async () => {
  const service = await startColdAndDamp()
  await expect(service.json('/alarms/1/shelve', { reason: ' ', duration_s: 60 })).rejects.toThrow('must say why')
  await expect(service.json('/alarms/1/shelve', { reason: 'Door', duration_s: 86_400 })).rejects.toThrow('duration_s')
  await expect(service.json('/out-of-service', { asset: 'layup-hall', sensor: 'roof', reason: 'Gone' })).rejects.toThrow('no sensor roof')
  await expect(service.json('/alarms/ack', { ids: ['1', '999'] })).rejects.toThrow('no alarm 999')
  expect((await service.json('/alarms?state=active_acked')).items).toEqual([])
})

test("reads a time with no offset in the yard's zone", async () => {
  const service = await startColdAndDamp()
  const local = (ms) => new Date(Date.now() + ms).toLocaleString('sv', { timeZone: TIMEZONE }).replace(' ', 'T')
  const found = async (query) => (await service.json(`/alarms?asset=layup-hall&text=BENCH&${query}`)).items.length
  expect([await found(`from=${local(-600_000)}&to=${local(600_000)}`), await found(`from=${local(600_000)}`)]).toEqual([2, 0])
})

test('pages the journal by the time of the trouble', async () => {
  const service = await startColdAndDamp()
  await service.publish('layup-hall', 'readings', { ts: Date.now() - 3_600_000, sensor: 'bench', rh_pct: 90 })
  const first = await service.json('/alarms?asset=layup-hall&order=raised_at&limit=2')
  const rest = await service.json(`/alarms?asset=layup-hall&order=raised_at&cursor=${first.next}`)
  expect([...first.items, ...rest.items].map(({ late }) => late)).toEqual([false, false, true])
})

describe.skipIf(needs('chromium'))('the alarms page', { timeout: 120_000 }, () => {
  test('acknowledges, shelves, takes a sensor out, and finds it all in the journal, on a phone', async () => {
    const service = await startColdAndDamp()
    const page = await openPage(service.link('supervisor').replace('/#', '/alarms#'), { viewport: { width: 390, height: 800 } })
    const region = (name) => page.getByRole('region', { name, exact: true })
    const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click()
    const humid = region('Active').getByRole('listitem').filter({ hasText: 'too humid' })
    await humid.waitFor()
    await service.publish('layup-hall', 'readings', { sensor: 'bench', rh_pct: 91 })
    await humid.getByText('worst 91').waitFor()
    await expectSound(page)

    await page.getByLabel('Note for all').fill('Door shut')
    await page.getByRole('button', { name: /^Acknowledge all/ }).click()
    await humid.getByText('Acknowledged by supervisor: Door shut').waitFor()
    await press('Shelve…', humid)
    await humid.getByLabel('Reason').fill('<i>Dryer</i> on its way')
    await press('Shelve', humid)
    await region('Shelved').getByText('<i>Dryer</i> on its way').waitFor()
    await press('Unshelve')
    await humid.getByText('Not acknowledged').waitFor()

    await press('Take a sensor out…')
    await region('Out of service').getByLabel('Sensor').selectOption({ label: 'Lay-up hall: bench' })
    await region('Out of service').getByLabel('Reason').fill('Dropped')
    await press('Take out of service')
    await region('Over, not yet acknowledged').getByText('too humid').waitFor()
    await press('Return to service')
    await page.getByText('Every sensor is in service').waitFor()

    await page.getByRole('tab', { name: 'Most frequent' }).click()
    await press('Lay-up hall: Lamination zone too humid')
    await page.getByRole('button', { name: /Over, not acknowledged/ }).click()
    const changes = page.getByRole('list', { name: 'History' }).locator('b')
    await expect
      .poll(() => changes.allTextContents(), { timeout: 20_000 })
      .toEqual(['Raised', 'Acknowledged', 'Shelved', 'Unshelved', 'Cleared'])
    await expectSound(page)
    await page.getByLabel('Text').fill('no such words')
    await page.getByText('No alarm matches').waitFor()
  })

  test('beeps the tune of the gravest alarm once sound is on', async () => {
    const service = await startColdAndDamp()
    const page = await openPage(service.link('viewer').replace('/#', '/alarms#'))
    const heard = []
    await page.exposeFunction('hear', (hz) => heard.push(hz))
    await page.evaluate(() => {
      const { start } = OscillatorNode.prototype
      OscillatorNode.prototype.start = function (at) {
        window.hear(this.frequency.value)
        start.call(this, at)
      }
    })
    await page.getByRole('button', { name: 'Alarm sound' }).click()
    await expect.poll(() => heard.filter((hz) => hz === 784).length, { timeout: 30_000 }).toBeGreaterThan(3)
    expect(await page.getByRole('button', { name: /Acknowledge|Shelve|Take a sensor/ }).count()).toBe(0)
  })
})
