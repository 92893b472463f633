import { expect, test } from 'vitest'
import { accessibilityFaults, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'

test.skipIf(needs('chromium'))(
  'QA corrects a spreadsheet of lots, says how its dates are written, and imports it',
  { timeout: 60_000 },
  async () => {
    const service = await startTestService()
    const page = await openPage(`${service.url}/lots#token=${service.token.qa}`, { reducedMotion: 'reduce' })
    const press = (name) => page.getByRole('button', { name, exact: true }).click()
    async function choose(material) {
      const buffer = Buffer.from(
        `Lot;Material;Maker;Received;Density;Price\n0071;PE powder;Sample Polymers;03.04.2026;0,938;12\n0072;${material}`,
      )
      await page.locator('input[type=file]').setInputFiles({ name: 'deliveries.csv', mimeType: 'text/csv', buffer })
      await page.getByText('could be 2026-04-03 or 2026-03-04').waitFor()
      await press('Day first')
    }
    await press('Import lots')
    await choose('Rezin')
    await page.getByText('row 3, column B (Material): "Rezin" is not one of').waitFor()
    await choose('Resin')
    await page.getByText('Not imported: column F (Price).').waitFor()
    expect(await accessibilityFaults(page)).toEqual([])
    expect(service.core.yard.lots.all()).toEqual([])
    await press('Import 2 lots')
    await page.getByRole('link', { name: '0072' }).waitFor()
    expect(service.core.yard.lots.get('0071')).toMatchObject({ received: '2026-04-03', density_g_cm3: 0.938 })
  },
)

test.skipIf(needs('chromium'))('QA imports welders from a spreadsheet in a Windows code page', { timeout: 60_000 }, async () => {
  const service = await startTestService()
  const page = await openPage(`${service.url}/welders#token=${service.token.qa}`, { reducedMotion: 'reduce' })
  await page.getByRole('button', { name: 'Import welders' }).click()
  const buffer = Buffer.from('Stamp;Name;Method;Expiry\n007;Schweißer 7;Extrusion;31.03.2099\n007;;Hot gas;30.06.2099', 'latin1')
  await page.locator('input[type=file]').setInputFiles({ name: 'welders.csv', mimeType: 'text/csv', buffer })
  await page.getByLabel('Encoding').selectOption('windows-1252')
  await page.getByRole('button', { name: 'Import 1 welder' }).click()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
  await page.getByText('Schweißer 7').first().waitFor()
  expect(service.core.yard.welders.get('007').qualifications).toEqual([
    { method: 'extrusion', valid_until: '2099-03-31' },
    { method: 'hot_gas', valid_until: '2099-06-30' },
  ])
})
