import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { expect, test } from 'vitest'
import { expectSound, openPage } from '../support/browser.ts'
import { needs, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding, POWDER, YARD } from '../support/yard.ts'

test.skipIf(needs('chromium'))(
  'an auditor follows a gap, draws a pick, searches the log and keeps the chain head, with GET alone',
  async () => {
    const service = await startTestService()
    await service.json('/apply', YARD)
    await service.json('/apply', { lots: [{ ...POWDER, sample: undefined, supplier: '<b>Powders</b>' }] }, service.token.qa)
    const run = moulding({ vessel: 'H-1' })
    await service.publish(run.asset, 'events', run.batches()[1].payload)
    await until(() => service.json('/vessels/H-1'))

    const page = await openPage(service.link('auditor'))
    await page.getByRole('link', { name: 'Audit', exact: true }).click()
    const methods = new Set()
    page.on('request', (request) => request.url().includes('/api/') && methods.add(request.method()))
    const press = (name: string | RegExp) => page.getByRole('button', { name }).click()
    const tab = (name: string) => page.getByRole('tab', { name }).click()
    async function expectSoundWith(shown: string) {
      await page.getByText(shown).first().waitFor()
      await expectSound(page)
    }
    async function download(name: string) {
      const [file] = await Promise.all([page.waitForEvent('download'), press(name)])
      return readFile(await file.path(), 'utf8')
    }

    await page.getByLabel('From', { exact: true }).fill('2026-05-01')
    await press(/Retained samples.*1 found/)
    await expectSoundWith('No sample is retained')
    expect(await page.getByRole('button', { name: /Amendments/ }).innerText()).toContain('Checked, none found')
    await page.getByRole('link', { name: `Lot ${POWDER.id}` }).click()
    await page.getByRole('heading', { name: POWDER.id }).waitFor()
    await page.goBack()

    await tab('Random pick')
    await page.getByLabel('Seed').fill('spring visit')
    await press('Pick vessels')
    await expectSoundWith('Vessel H-1')
    expect(await download('Download the population')).toBe('H-1\n')
    await page.getByText(createHash('sha256').update('H-1\n').digest('hex')).waitFor()

    await page.setViewportSize({ width: 390, height: 900 })
    await tab('Log')
    await page.getByLabel('Text', { exact: true }).fill('<b>')
    await page.getByText(`Lot ${POWDER.id} registered`).waitFor({ state: 'detached' })
    await until(async () => (await page.getByRole('tabpanel').getByRole('button').count()) === 1)
    await press(/changed.*by qa/)
    await expectSoundWith('<b>Powders</b>')

    await tab('Chain head')
    const head = JSON.parse(await download('Download the chain head'))
    await expectSoundWith(head.fingerprint)
    expect((await service.json(`/audit/log?search=${head.hash}`)).items.map(({ seq }) => seq)).toEqual([head.seq])
    expect([...methods]).toEqual(['GET'])
  },
)
