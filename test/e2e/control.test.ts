import { expect, test } from 'vitest'
import { HOUR_MS } from '../../rules/time.ts'
import { expectSound, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding, START, YARD } from '../support/yard.ts'

test.skipIf(needs('chromium'))('QA goes from the yield to a light charge on its chart, and on to its run', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  for (const [i, kg] of [28, 28.1, 28, 27.9, 28, 28.1, 27.9, 28, 28.1, 27, 28].entries()) {
    const { readings, events } = moulding({ id: `R/${i}`, start: START + i * HOUR_MS, powder: [kg] })
    await service.core.intake.submit({ readings, events, faults: [], rejects: [], tags: [], offline: [], replies: [] }, 'plc')
  }
  expect((await service.request('/statistics/group?recipe=dinghy-28&revision=2')).status).toBe(404)

  const page = await openPage(service.link('qa').replace('/#', '/control#'))
  await page.getByRole('region', { name: 'First-pass yield' }).getByText('90.9').waitFor()
  await page.getByRole('link', { name: 'dinghy-28, revision 1, mould MLD-2' }).click()
  const charge = page.getByRole('article', { name: 'Powder charge' })
  // The mean is 0.198 above the least charge; the mean moving range is 0.3 and the standard deviation 0.312.
  await charge.getByText('Cpk 0.24 · Ppk 0.21').waitFor()
  await page.getByRole('article', { name: 'Time of cooling' }).getByText('no spread').waitFor()
  await charge.getByText('marked run').click()
  for (const [colorScheme, width] of [
    ['light', 1440],
    ['dark', 390],
  ] as const) {
    await page.emulateMedia({ colorScheme })
    await page.setViewportSize({ width, height: 900 })
    await expectSound(page)
  }

  await charge.getByRole('link', { name: /Run R\/10.* 28 kg/ }).press('ArrowLeft')
  expect(await page.locator(':focus').textContent()).toContain('27 kg. Out of tolerance. Beyond a control limit')
  await page.keyboard.press('Enter')
  await page.waitForURL(`${service.url}/runs/R%2F9`)
})
