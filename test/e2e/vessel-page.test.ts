import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { MODELS } from '../../simulators/models.ts'
import { playOverMqtt } from '../../simulators/mqtt.ts'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { everyItem } from '../support/pages.ts'
import { needs, tempFolder } from '../support/processes.ts'
import { hullwatch, startTestService } from '../support/service.ts'

async function build(machine: string, faults: string[], cycles: number) {
  const service = await startTestService()
  const model = MODELS[machine]
  await service.json('/apply', model.yard('rm'))
  const simulation = { asset: 'rm', seed: '1', interval_s: model.interval_s, faults, cycles }
  const stream = model.stream(simulation, Date.now() - model.span(simulation) - 1000)
  await playOverMqtt(stream, { url: service.mqttUrl, password: service.token.device }, { site: 'main' })
  const ids = (await everyItem(service.json, '/vessels')).map(({ id }) => id)
  const open = (address, role) => openPage(`${service.url}${address}#token=${service.token[role]}`, { reducedMotion: 'reduce' })
  return { service, ids, open }
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click()
async function submit(page, name = 'Save') {
  await press(page, name)
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}

/** Opens a form, chooses or types each field by its label, and saves. */
async function enter(page, button, fields, save = 'Save') {
  await press(page, button)
  for (const [label, value] of Object.entries(fields)) {
    const field = page.getByRole('dialog').getByLabel(label)
    await ((await field.evaluate(({ tagName }) => tagName === 'SELECT')) ? field.selectOption(value) : field.fill(value))
  }
  await submit(page, save)
}
const PASSED = { Result: 'Passed' }

describe.skipIf(needs('chromium'))('the vessel pages', { timeout: 180_000 }, () => {
  test('QA takes a nonconforming hull through a concession to release, and its dossier verifies', async () => {
    const {
      service,
      ids: [id],
      open,
    } = await build('biaxial', ['short-cooling'], 1)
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
    expect(await hullwatch(['verify', file])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`${id}: conceded, released, confirmed`),
    })

    await page.getByRole('button', { name: /^Withdraw visual check/ }).click()
    await page.getByLabel('Reason').fill('It was of another hull')
    await submit(page, 'Withdraw it')
    await page.getByText('Flagged after release').waitFor()
    await writeFile(file, Buffer.from(await (await service.request(`/vessels/${id}/dossier.zip`)).arrayBuffer()))
    expect((await hullwatch(['verify', file])).stdout).toContain('released but FLAGGED since')
    await page.setViewportSize({ width: 390, height: 800 })
    await expect.poll(() => overflowPx(page)).toBe(0)
    expect(await accessibilityFaults(page)).toEqual([])
  })

  test('QA forms a lot and repairs a leaking tank, while an auditor watches and can enter nothing', async () => {
    const { service, ids, open } = await build('biaxial', ['none'], 2)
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

  test('QA takes a welded vessel to release, through a gap in the log and a failed seam', async () => {
    const { service, ids, open } = await build('extrusion', ['drop-out'], 1)
    const [id] = ids
    const page = await open(`/vessels/${id}`, 'qa')
    await press(page, 'Enter the schedule')
    await press(page, 'Add seam')
    await page.getByRole('textbox', { name: 'Seam' }).fill('keel')
    await submit(page)
    const repair = () => enter(page, `Repair for ${id}`, { 'What was repaired': 'Ground out and welded' }, 'Record the repair')
    await repair()
    await enter(page, 'Enter re-inspection', PASSED)
    await enter(page, 'Inspect: keel', { Result: 'Failed', Note: 'Undercut' })
    await enter(page, 'Inspect: keel', PASSED)
    await repair()
    await enter(page, 'Enter weld inspection: keel', PASSED)
    await page.getByRole('table', { name: 'Seams' }).getByText('Repaired').waitFor()
    await enter(page, 'Enter marking check', { 'Material plate fitted': 'Yes', ...PASSED })
    await enter(page, 'Enter visual check', PASSED)
    await enter(page, 'Release', {}, 'Release the vessel')
    const { state, verdict, inspections } = await service.json(`/vessels/${id}`)
    expect([state, verdict]).toEqual(['released', 'repaired'])
    expect(inspections.flatMap(({ method }) => method ?? [])).toEqual(['visual', 'spark test', 'visual'])
  })

  test('QA takes a laminated vessel to release, once a failed sample has been repeated', async () => {
    const { service, ids, open } = await build('lamination', ['none'], 1)
    const page = await open(`/vessels/${ids[0]}`, 'qa')
    await enter(page, 'Enter marking check', PASSED)
    await enter(page, 'Enter visual check', PASSED)
    await enter(page, 'Enter laminate sample', { 'Sample id': 'LS-1', Result: 'Failed' })
    await enter(page, 'Enter laminate sample', { 'Sample id': 'LS-2', ...PASSED })
    await page.getByText(/^Repeats test \d+$/).waitFor()
    await enter(page, 'Release', {}, 'Release the vessel')
    expect(await service.json(`/vessels/${ids[0]}`)).toMatchObject({ state: 'released', verdict: 'conforming' })
  })

  test('QA fails a hull in its lot and scraps it, then imports a survey of the next and sections it', async () => {
    const { service, ids, open } = await build('biaxial', ['none'], 2)
    await service.json('/production-lots', { id: 'PL-1', vessels: ids })
    const page = await open(`/vessels/${ids[0]}`, 'qa')
    await enter(page, 'Enter lot examination', { Result: 'Failed' })
    await enter(page, 'Scrap', { Reason: 'Cracked' }, 'Scrap it for good')
    await page.getByRole('table', { name: 'Production lots' }).getByRole('link', { name: ids[1] }).click()
    await page.getByText('was rejected, so this vessel must be examined').waitFor()

    const points = Array(10).fill('5,8\n5,4').join('\n')
    await press(page, 'Import surveys')
    await page
      .getByRole('dialog')
      .locator('input[type=file]')
      .setInputFiles({ name: 'bottom.csv', mimeType: 'text/csv', buffer: Buffer.from(points) })
    for (const [label, answer] of [
      ['Area', 'bottom'],
      ['Rule thickness (mm)', 'five'],
    ]) {
      await page.getByLabel(label).fill(answer)
      await press(page, 'Continue')
    }
    await page.getByText('Must be a number above 0').waitFor()
    await page.getByLabel('Rule thickness (mm)').fill('5,5')
    await press(page, 'Continue')
    await submit(page, 'Import 1 survey')
    await enter(page, 'Enter an inspection', { Kind: 'Sectioning', Thicknesses: points, 'Rule thickness (mm)': '5' })
    await page.getByText('It was cut up for a sectioning.').waitFor()
    expect((await everyItem(service.json, '/vessels')).map(({ state }) => state)).toEqual(['scrapped', 'scrapped'])
    expect((await service.json(`/vessels/${ids[1]}`)).inspections).toMatchObject([
      { kind: 'thickness', area: 'bottom', rule_thickness_mm: 5.5, points_mm: Array(10).fill([5.8, 5.4]).flat() },
      { kind: 'sectioning', rule_thickness_mm: 5 },
    ])
  })
})
