import { expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { AMBIGUOUS } from '../support/logger-file.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { rowsXml, STYLE, workbookOf } from '../support/workbook.ts'
import { YARD } from '../support/yard.ts'

test.skipIf(needs('chromium'))('a supervisor answers what a file leaves open, sees its chart and imports it', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const page = await openPage(`${service.url}/import#token=${service.token.supervisor}`)
  await page.locator('input[type=file]').setInputFiles({ name: 'hall.csv', mimeType: 'text/csv', buffer: Buffer.from(AMBIGUOUS) })
  await page.getByLabel('Asset', { exact: true }).selectOption('layup-hall')
  await page.getByLabel('Sensor', { exact: true }).selectOption('gantry')
  await page.getByText('is in °C or °F').waitFor()
  expect(await page.getByRole('button', { name: 'Import', exact: true }).isDisabled()).toBe(true)
  expect(await accessibilityFaults(page)).toEqual([])

  await page.getByLabel('Date order').selectOption('dmy')
  await page.getByLabel('Temperature unit').selectOption('c')
  await page.getByRole('figure').getByText('3 readings').waitFor()
  await page.setViewportSize({ width: 390, height: 800 })
  await expect.poll(() => overflowPx(page)).toBe(0)

  await page.getByRole('button', { name: 'Import 3 rows' }).click()
  await page.getByText('hall.csv: 3 rows imported').waitFor()
  await page.getByRole('link', { name: 'hall.csv' }).waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  expect((await service.json('/series?asset=layup-hall&sensor=gantry&quantity=air_temp_c&from=2025-02-03&to=2025-02-03')).count).toBe(3)
})

test.skipIf(needs('chromium'))('a workbook with a title, serial dates and °F is imported in the time of the yard', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const at = (hour: number) => [45_733 + hour / 24, STYLE.stamp]
  const rows = [['Lay-up hall, March'], [], ['Time', 'Temp (°F)', 'RH (%)'], [at(9.25), 68, 51.5], [at(9.5), 72.5, 49], ['Average', 70.25]]
  const buffer = await workbookOf({ Log: rowsXml(rows) })
  const page = await openPage(`${service.url}/import#token=${service.token.supervisor}`)
  await page.locator('input[type=file]').setInputFiles({ name: 'hall.xlsx', mimeType: 'application/octet-stream', buffer })
  await page.getByLabel('Asset', { exact: true }).selectOption('layup-hall')
  await page.getByLabel('Sensor', { exact: true }).selectOption('gantry')
  await page.getByRole('button', { name: 'Import 2 rows' }).click()
  await page.getByText('hall.xlsx: 2 rows imported').waitFor()
  const points = async (quantity: string) => (await service.json(`/series?asset=layup-hall&sensor=gantry&quantity=${quantity}`)).points
  const [first, second] = ['09:15', '09:30'].map((time) => Date.parse(`2025-03-17T${time}+08:00`))
  expect((await points('air_temp_c')).flat()).toEqual([first, 20, second, 22.5])
  expect((await points('rh_pct')).flat()).toEqual([first, 51.5, second, 49])
})
