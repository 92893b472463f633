import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { START, YARD } from '../support/yard.ts'

test.skipIf(needs('chromium'))("an auditor downloads a store's readings and its monthly report", { timeout: 120_000 }, async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  service.core.readings.append([{ asset: 'cold-room', sensor: 'main', quantity: 'air_temp_c', ts: START, value: -2.5 }], START)
  const page = await openPage(service.link('auditor').replace('/#', '/exports#'))
  const saved = async (role, name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole(role, { name }).click()])
    return [download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]
  }
  await page.getByLabel('Zone or store').selectOption('cold-room')
  await page.getByLabel('First day').fill('2026-05-11')
  await page.getByLabel('Last day').fill('2026-05-10')
  await page.getByText('The last day is before the first.').waitFor()
  await page.getByLabel('Last day').fill('2026-05-11')
  expect(await accessibilityFaults(page)).toEqual([])

  await page.getByRole('button', { name: 'Export readings' }).click()
  expect(await saved('menuitem', 'CSV')).toEqual([
    'climate-cold-room-from-2026-05-11-to-2026-05-11.csv',
    expect.stringContaining('2026-05-11 08:00:00,main,-2.5,'),
  ])
  await page.getByLabel('Month').selectOption('May 2026')
  expect(await saved('link', 'Download PDF')).toEqual(['climate-cold-room-2026-05.pdf', expect.stringMatching(/^%PDF/)])
  await page.setViewportSize({ width: 390, height: 800 })
  await expect.poll(() => overflowPx(page)).toBe(0)
})
