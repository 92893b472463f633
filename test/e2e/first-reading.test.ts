import { exec } from 'node:child_process'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs, until } from '../support/processes.ts'
import { startChildService, startTestService } from '../support/service.ts'

const shell = promisify(exec)
const press = (page, name: string) => page.getByRole('button', { name, exact: true }).click()

describe.skipIf(needs('chromium') || needs('mosquitto'))('setting up a yard', { timeout: 300_000 }, () => {
  test('leads from the printed link to the first reading, by way of a reject', async () => {
    const service = await startChildService({ site: 'north' })
    const page = await openPage(await until(() => service.output().match(/http\S+#setup=[\w-]+/)?.[0]))
    await page.getByLabel('Your name').fill('Yard admin')
    for (const label of ['New password', 'Repeat the password']) await page.getByLabel(label).fill('keel rudder transom')
    await press(page, 'Create administrator')
    await page.getByRole('combobox', { name: 'Time zone' }).selectOption('Asia/Jakarta')
    await press(page, 'Use this zone')
    await page.getByRole('textbox', { name: 'Id' }).fill("bay 'A'")
    await page.getByLabel('Kind').selectOption('Lamination zone')
    await press(page, 'Add asset')
    await press(page, 'Create token')
    await page.getByText('shown only this once').waitFor()
    const line = await page.getByRole('figure', { name: 'Publish line' }).locator('code').innerText()

    await shell(line.replace('{', '{{'))
    await page.getByText('was not understood').waitFor()
    await page.getByText((await service.json('/rejects')).items[0].reason).waitFor()
    expect(await accessibilityFaults(page)).toEqual([])

    await shell(line)
    await page.getByText('55.0 % RH').waitFor()
    await page.getByText('Times are in Asia/Jakarta').waitFor()
    await page.getByRole('link', { name: 'List your assets and sensors' }).click()
    await page.getByText('Not listed').waitFor()
  })

  test('edits an asset and its sensors without losing a field, and only QA may', async () => {
    const service = await startTestService()
    const calibrations = [{ date: '2026-01-05', valid_until: '2027-01-05', certificate: 'C-1' }]
    const probe = {
      id: 'a/1',
      height_m: 0,
      quantities: ['air_temp_c'],
      max_gap_s: 900,
      gateway: 'g2',
      installed: '2026-01-05',
      calibrations,
    }
    const store = { id: 'cold', kind: 'store', gateway: 'g1', area_m2: 20, temp_range_c: [2, 8], sensors: [probe] }
    await service.json('/apply', { assets: [store] })
    await service.publish('cold', 'readings', { sensor: 'door', air_temp_c: 5 })
    const page = await openPage(service.link('qa').replace('/#', '/assets#'), { viewport: { width: 390, height: 800 } })
    async function edit(button: string, field: string, value: string) {
      await press(page, button)
      await page.getByRole('textbox', { name: field }).fill(value)
      await press(page, 'Save')
      await page.getByRole('dialog').waitFor({ state: 'hidden' })
    }
    await edit('Edit cold', 'Name', 'Cold room')
    await edit('Edit sensor a/1 of Cold room', 'Longest silence', '600')
    await edit('List sensor door of Cold room', 'Height', '1,5')
    expect(await overflowPx(page)).toBe(0)

    await press(page, 'Add asset')
    await page.getByRole('textbox', { name: 'Id' }).fill('cold')
    await page.getByLabel('Kind').selectOption('Store')
    await press(page, 'Save')
    await page.getByText('Is already in use').waitFor()
    const sensors = [
      { ...probe, max_gap_s: 600 },
      { id: 'door', height_m: 1.5 },
    ]
    expect((await service.json('/assets')).items).toEqual([{ ...store, name: 'Cold room', sensors }])

    const reader = await openPage(service.link('supervisor').replace('/#', '/assets#'))
    await reader.getByText('5.0 °C').waitFor()
    expect(await reader.getByRole('main').getByRole('button').count()).toBe(0)
    expect(await accessibilityFaults(reader)).toEqual([])
  })
})
