import { beforeAll, describe, expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService, type TestService } from '../support/service.ts'
import { moulding, POWDER, START, YARD } from '../support/yard.ts'

describe.skipIf(needs('chromium'))('the trace page', { timeout: 180_000 }, () => {
  let service: TestService
  const open = (address, role) => openPage(`${service.url}${address}#token=${service.token[role]}`, { reducedMotion: 'reduce' })
  const firstColumn = (page, name) => page.getByRole('table', { name, exact: true }).locator('td:first-child').allTextContents()

  beforeAll(async () => {
    service = await startTestService()
    await service.json('/apply', YARD)
    for (const n of [1, 2])
      for (const { topic, payload } of moulding({ id: `R-${n}`, vessel: `H-${n}`, start: START + n * 3_600_000 }).batches()) {
        const message = { topic, payload: Buffer.from(payload), retained: false, received_at: Date.now(), actor: 'plc' }
        await new Promise<void>((stored) => service.core.intake.sink(message, stored))
      }
    await service.json('/vessels/H-1/inspections', { kind: 'marking', passed: true, material_plate: true })
    await service.json('/vessels/H-1/inspections', { kind: 'visual', passed: true })
    await service.json('/vessels/H-1/release', {})
  })

  test('an auditor goes from a sample id to the hulls and back, and can change nothing', async () => {
    const page = await open('/trace', 'auditor')
    const search = page.getByLabel('Type or scan an id')
    await search.fill('rs-88')
    await search.press('Enter')
    await expect.poll(() => firstColumn(page, 'Vessels'), { timeout: 30_000 }).toEqual(['H-1', 'H-2'])
    expect(await page.getByRole('main').getByRole('button').allTextContents()).toEqual(['Trace'])
    expect(await accessibilityFaults(page)).toEqual([])

    await search.fill(`${service.url}/vessels/H-2`)
    await search.press('Enter')
    await page.getByRole('link', { name: 'Shelf: QA cupboard, bin 3' }).click()
    await page.getByRole('link', { name: 'Trace this lot' }).waitFor()
    expect(await page.getByRole('button', { name: /quarantine|edit/i }).count()).toBe(0)
    const write = (route) =>
      fetch(`/api/v1${route}`, { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"reason":"No"}' }).then(
        ({ status }) => status,
      )
    for (const route of [`/lots/${POWDER.id}/quarantine`, `/lots/${POWDER.id}/quarantine/lift`, '/vessels/H-2/release'])
      expect(await page.evaluate(write, route)).toBe(403)
  })

  test('QA quarantines a lot, sees the recall list, and lifts it', async () => {
    const page = await open('/trace?sample=RS-88', 'qa')
    async function decide(button, reason) {
      await page.getByRole('button', { name: button, exact: true }).click()
      await page.getByLabel('Reason').fill(reason)
      await page.getByLabel('Reason').press('Enter')
      await page.getByRole('dialog').waitFor({ state: 'detached' })
    }
    await decide('Quarantine', 'Supplier recall')
    await page.getByRole('link', { name: 'On hold: 1 vessel' }).waitFor()
    await expect.poll(() => firstColumn(page, 'Recall list'), { timeout: 30_000 }).toEqual(['H-1'])
    expect(await accessibilityFaults(page)).toEqual([])
    await page.setViewportSize({ width: 390, height: 800 })
    await expect.poll(() => overflowPx(page), { timeout: 30_000 }).toBe(0)
    await decide('Lift quarantine', 'Wrong batch')
    await page.getByRole('link', { name: 'In production: 1 vessel' }).waitFor()
  })
})
