import { describe, expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { YARD } from '../support/yard.ts'

async function open(address, role = 'qa', options = {}) {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const page = await openPage(`${service.url}${address}#token=${service.token[role]}`, { reducedMotion: 'reduce', ...options })
  return { service, page, press: (name, within = page) => within.getByRole('button', { name, exact: true }).click() }
}

describe.skipIf(needs('chromium'))('the register pages', { timeout: 180_000 }, () => {
  test('create, approve, revise and compare a recipe', async () => {
    const { service, page, press } = await open('/recipes')
    await press('New recipe')
    await page.getByRole('menuitem', { name: 'Rotational moulding' }).click()
    await page.getByLabel('Recipe id').fill('skiff/3')
    await page.getByLabel('Powder (kg)').fill('31,5')
    await page.getByLabel('Duration (s)').first().fill('600')
    await page.getByLabel('Duration (s)').last().fill('0')
    await press('Add measuring point', page.getByRole('region', { name: 'Sintering' }))
    await press('Paste from a spreadsheet')
    await page.getByLabel('Two columns').fill('s\t°C\n0\t40\n600\t220,5\n')
    await press('Replace the points')
    await press('Save as draft')
    await page.getByRole('region', { name: 'Cooling' }).getByText('Must be more than 0').waitFor()
    expect(await accessibilityFaults(page)).toEqual([])
    await page.getByLabel('Duration (s)').last().fill('700')
    await press('Save as draft')

    await press('Approve')
    await page.getByLabel('Approval reference').fill('TA-9')
    await page.getByText('No recorded run will be judged again').waitFor()
    await press('Record approval')
    await page.getByText('showing revision 2').waitFor()

    await press('Revise')
    await page.getByLabel('Point 2, °C').fill('230')
    await press('Add limit')
    await page.getByRole('combobox', { name: 'Rule' }).selectOption('roto.temperature')
    await page.getByLabel('Tolerance (°C)').fill('7')
    await page.getByLabel('Approval reference').fill('Letter 4')
    await press('Save as draft')
    await page.getByText('point at 600 s changed from 220.5 °C to 230 °C').waitFor()
    expect(await page.getByRole('row', { name: 'In force' }).innerText()).toContain('TA-9')
    const saved = await service.json('/recipes/skiff%2F3')
    expect(saved).toMatchObject({
      revision: 3,
      powder_kg: 31.5,
      limits: { 'roto.temperature': { tolerance_c: 7, approval_reference: 'Letter 4' } },
    })
    expect(saved.approval).toBeUndefined()
  })

  test('revising a lamination recipe or a WPS keeps every field', async () => {
    const { service, page, press } = await open('/recipes')
    const recipes = [
      {
        id: 'layup',
        process: 'lamination',
        large: false,
        catalyst_pct: [1, 2],
        plies: [{ kind: 'wr', weight_g_m2: 600, direction_deg: 0 }],
        cure: { duration_s: 900, curve: [[0, 60]] },
      },
      {
        id: 'wps',
        process: 'welding',
        method: 'butt_fusion',
        windows: {},
        phases: [{ name: 'heat', windows: { plate_temp_c: [200, 220] } }],
        joint: { type: 'fillet', sides: 2 },
        ndt: ['Spark'],
      },
    ]
    await service.json('/apply', { recipes })
    for (const recipe of recipes) {
      await page.getByRole('heading', { level: 1 }).waitFor()
      await page.goto(`${service.url}/recipes/${recipe.id}`)
      await press('Revise')
      await page.getByLabel('Name', { exact: true }).fill('Named')
      await press('Save as draft')
      await page.getByText('showing revision 2').waitFor()
      expect((await service.json(`/recipes/${recipe.id}`)).revisions[1]).toEqual({ ...recipe, name: 'Named', revision: 2 })
    }
  })

  test('register a delivery with its certificate and move its sample, on a phone', async () => {
    const { service, page, press } = await open('/lots', 'qa', { viewport: { width: 390, height: 800 } })
    await press('Register a delivery')
    await page.getByLabel('Lot number').fill('PE 7')
    await page.getByLabel('Material').selectOption('pe_powder')
    await page.getByLabel('Density').fill('0,938')
    await page.getByLabel('Sample id').fill('RS-88')
    await page.getByLabel('First kept at').fill('Shelf 1')
    await press('Save')
    await page.getByText('RS-88 is the sample of lot PWD-26-05').waitFor()
    await page.getByLabel('Sample id').fill('RS-89')
    await press('Save')
    await page.getByText('Missing: certificate, melt index').waitFor()
    await page.locator('input[type=file]').setInputFiles({ name: 'coa.txt', mimeType: 'text/plain', buffer: Buffer.from('0.938') })
    await page.getByRole('link', { name: 'coa.txt' }).waitFor()
    await press('Move')
    await page.getByLabel('New location').fill('Shelf 2')
    await press('Save')
    await page.getByText('is kept at Shelf 2').waitFor()
    expect(await service.json('/lots/PE%207')).toMatchObject({ density_g_cm3: 0.938, attachments: [{ filename: 'coa.txt' }] })
    expect(await overflowPx(page)).toBe(0)
    expect(await accessibilityFaults(page)).toEqual([])
  })

  test('add a welder and a mould, which an auditor can only read', async () => {
    const { service, page, press } = await open('/welders')
    await press('Add welder')
    await page.getByLabel('Welder id').fill('W-70')
    await press('Add qualification')
    await page.getByLabel('Method').selectOption('hot_gas')
    await page.getByLabel('Valid until').fill('2020-01-31')
    await press('Save')
    await page.getByRole('row', { name: 'W-70' }).getByText('Expired 31 Jan 2020').waitFor()
    await page.getByRole('link', { name: 'Moulds' }).click()
    await press('Add mould')
    await page.getByLabel('Mould id').fill('M-70')
    await press('Save')
    await page.getByRole('row', { name: 'M-70' }).waitFor()
    const auditor = await openPage(`${service.url}/moulds#token=${service.token.auditor}`)
    await auditor.getByRole('row', { name: 'M-70' }).waitFor()
    expect(await auditor.getByRole('main').getByRole('button').count()).toBe(0)
  })
})
