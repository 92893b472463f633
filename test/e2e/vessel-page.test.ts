import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { MODELS } from '../../simulators/models.ts'
import { playOverMqtt } from '../../simulators/mqtt.ts'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs, tempFolder } from '../support/processes.ts'
import { BINARY, startTestService } from '../support/service.ts'

async function mould(faults: string[], cycles: number) {
  const service = await startTestService()
  const model = MODELS.biaxial
  await service.json('/apply', model.yard('rm'))
  const simulation = { asset: 'rm', seed: '1', interval_s: model.interval_s, faults, cycles }
  const stream = model.stream(simulation, Date.now() - model.span(simulation) - 1000)
  await playOverMqtt(stream, { url: service.mqttUrl, password: service.token.device }, { site: 'main' })
  const ids = (await service.json('/vessels')).items.map(({ id }) => id)
  const open = (address, role) => openPage(`${service.url}${address}#token=${service.token[role]}`, { reducedMotion: 'reduce' })
  return { service, ids, open }
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click()
async function submit(page, name = 'Save') {
  await press(page, name)
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}

describe.skipIf(needs('chromium'))('the vessel pages', { timeout: 180_000 }, () => {
  test('QA takes a nonconforming hull through a concession to release, and its dossier verifies', async () => {
    const {
      service,
      ids: [id],
      open,
    } = await mould(['short-cooling'], 1)
    const page = await open('/vessels?verdict=nonconforming', 'qa')
    await page.getByRole('link', { name: id, exact: true }).click()
    await page.getByRole('heading', { name: 'What blocks release' }).waitFor()
    expect(await page.getByRole('button', { name: 'Release', exact: true }).count()).toBe(0)
    expect(await accessibilityFaults(page)).toEqual([])

    await press(page, 'Enter marking check')
    await page.getByLabel('Material plate fitted').selectOption('Yes')
    await page.getByLabel('Result').selectOption('Passed')
    await submit(page)
    await press(page, 'Enter visual check')
    await page.getByLabel('Result').selectOption('Passed')
    await submit(page)

    await press(page, 'Enter an inspection or test')
    await page.getByLabel('Kind').selectOption('Thickness survey')
    await page.getByLabel('Area').fill('bottom')
    await page
      .getByLabel('Thicknesses (mm)')
      .fill(Array.from({ length: 20 }, (_, index) => `${index + 21}\t5,${index % 2 ? 4 : 8}`).join('\n'))
    await press(page, 'No')
    await page.getByLabel('Rule thickness (mm)').fill('5')
    await page.getByText('5.6 mm', { exact: true }).waitFor()
    expect(await accessibilityFaults(page)).toEqual([])
    await submit(page)

    await page.locator('input[type=file]').setInputFiles({ name: 'bow.png', mimeType: 'image/png', buffer: await page.screenshot() })
    const thumbnail = page.getByRole('link', { name: 'bow.png' }).locator('img')
    await thumbnail.scrollIntoViewIfNeeded()
    await expect.poll(() => thumbnail.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0)

    await press(page, `Concession for ${id}`)
    for (const box of await page.getByRole('dialog').getByRole('checkbox').all()) await box.check()
    await page.getByLabel('Reason').fill('It measures true')
    await page.getByLabel('Approval reference').fill('C-1')
    await submit(page, 'Record the concession')
    await press(page, 'Release')
    const sent = page.waitForRequest(/\/release$/)
    await submit(page, 'Release the vessel')
    const record = await service.json(`/vessels/${id}`)
    expect((await sent).postDataJSON()).toEqual({ seen: record.digest })
    expect(record).toMatchObject({ state: 'released', verdict: 'conceded', runs: [{ verdict: 'nonconforming' }] })
    expect(record.inspections[2].points_mm).toEqual(Array(10).fill([5.8, 5.4]).flat())

    const download = page.waitForEvent('download')
    await page.getByRole('link', { name: 'Dossier' }).click()
    const file = join(tempFolder(), 'dossier.zip')
    await (await download).saveAs(file)
    expect((await promisify(execFile)(process.execPath, [BINARY, 'verify', file])).stdout).toContain(id)

    await page.getByRole('button', { name: /^Withdraw visual check/ }).click()
    await page.getByLabel('Reason').fill('It was of another hull')
    await submit(page, 'Withdraw it')
    await page.getByText('Flagged after release').waitFor()
    await page.setViewportSize({ width: 390, height: 800 })
    await expect.poll(() => overflowPx(page)).toBe(0)
    expect(await accessibilityFaults(page)).toEqual([])
  })

  test('QA forms a lot and repairs a leaking tank, while an auditor watches and can enter nothing', async () => {
    const { service, ids, open } = await mould(['none'], 2)
    const page = await open('/vessels', 'qa')
    await press(page, 'Form a lot')
    await page.getByLabel('Lot id').fill('PL-1')
    await press(page, 'Take every unreleased vessel in the list')
    await page.getByText('2 vessels').waitFor()
    await submit(page, 'Form the lot and draw its sample')
    await page.getByText('2 of 2; accept on 0').waitFor()
    expect(await accessibilityFaults(page)).toEqual([])

    const auditor = await open(`/vessels/${ids[0]}`, 'auditor')
    await page.getByLabel('Number or type').fill(ids[0])
    await page.getByRole('link', { name: `PDF record of ${ids[1]}` }).waitFor({ state: 'detached' })
    expect(new URL(page.url()).searchParams.get('search')).toBe(ids[0])
    await page.getByRole('link', { name: ids[0], exact: true }).first().click()
    await press(page, 'Edit particulars')
    await press(page, 'Add air tank')
    await page.getByRole('textbox', { name: 'Tank' }).fill('bow')
    await submit(page)
    async function testTank(drop) {
      await press(page, 'Enter air tank test: bow')
      await page.getByRole('combobox', { name: 'Test' }).selectOption('Basic')
      await page.getByLabel('Start pressure').fill('1,3')
      await page.getByLabel('Drop in 30 s').fill(drop)
      await submit(page)
    }
    await testTank('0,9')
    await auditor.getByText('On hold').waitFor()
    expect(await auditor.getByRole('main').getByRole('button').allInnerTexts()).toEqual(['Export', expect.stringContaining('that passed')])

    await press(page, `Repair for ${ids[0]}`)
    await page.getByLabel('What was repaired').fill('Plug welded')
    await submit(page, 'Record the repair')
    await testTank('0,1')
    expect((await service.json(`/vessels/${ids[0]}`)).state).toBe('in_production')
  })
})
