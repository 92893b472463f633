import { expect, it } from 'vitest'
import { MODELS } from '../../simulators/models.ts'
import { MACHINES } from '../../simulators/moulding/machines.ts'
import { expectSound, openPage } from '../support/browser.ts'
import { batchesOf, cycleMessages } from '../support/cycles.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding } from '../support/yard.ts'

async function openAsQa(yard, messages, path) {
  const service = await startTestService()
  await service.json('/apply', yard)
  for (const { topic, payload } of messages) await service.publish(topic.split('/')[2], topic.split('/')[3], payload)
  for (const { id } of (await service.json('/runs')).items) await service.json(`/runs/${id}`)
  const page = await openPage(service.link('qa').replace('/#', `${path}#`))
  return {
    service,
    page,
    see: (text) => page.getByText(text).first().waitFor(),
    button: (name) => page.getByRole('button', { name, exact: true }),
    confirm: (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).dblclick(),
  }
}

it.skipIf(needs('chromium'))('QA drafts a two-shot recipe from ticked runs, sees what it would do, and edits it without loss', async () => {
  const machine = MACHINES['two-shot']
  const cycles = cycleMessages({ machine, cycles: 12, interval_s: 10, faults: [...Array(11).fill('none'), 'burner-out'] })
  const yard = { ...MODELS['two-shot'].yard('arm'), recipes: [] }
  const { service, page, see, button, confirm } = await openAsQa(yard, cycles.flatMap(batchesOf), '/recipes')
  await button('Draft from runs').click()
  await page.getByLabel('Recipe id').fill(machine.recipe.id)
  await confirm('Save the draft')
  await see('at least one run')
  await page.getByLabel('All 12').check()
  await expectSound(page)
  await confirm('Save the draft')
  await see('11 of the last 12 cycles would conform')
  await see(/does not fit the others. Burner out from/)
  await expectSound(page)

  await page.getByText('Revise', { exact: true }).click()
  await page.getByLabel('Name', { exact: true }).first().fill('Foam skiff')
  await button('Try them on the last runs').click()
  await see('11 of the last 12 cycles would conform')
  await expectSound(page)
  await button('Save as draft').click()
  await expect.poll(async () => (await service.json(`/recipes/${machine.recipe.id}`)).revisions.length).toBe(2)
  const [drafted, edited] = (await service.json(`/recipes/${machine.recipe.id}`)).revisions
  expect(edited).toEqual({ ...drafted, revision: 2, name: 'Foam skiff' })
})

it.skipIf(needs('chromium'))('QA reads the likely cause, excludes a loose probe, accepts the change and withdraws it', async () => {
  const run = moulding({ recipe: { max_dropout_s: 90 }, offset: ({ s, sensor }) => (sensor === 'keel' && s >= 400 && s <= 440 ? -14 : 0) })
  const { service, page, see, button, confirm } = await openAsQa(run.yard, run.batches(), '/runs/R-1')
  const verdict = async () => (await service.json('/runs/R-1')).verdict
  await see('Cold spot at keel from 08:06 to 08:07')
  await page.goto(`${service.url}/vessels/V-R-1`)
  await see('What blocks release')
  await see('Cold spot at keel')
  await page.goBack()
  await button('Exclude readings').click()
  await page.getByLabel('How it is known').fill('Found hanging by its lead')
  await expectSound(page)
  await confirm('Exclude them')
  await see('Its vessel is held until QA accepts that change')
  expect((await service.json('/runs/R-1/exclusions')).items).toMatchObject([{ sensor: 'keel', from: '2026-05-11T00:06:40.000Z' }])
  await expectSound(page)
  for (const [action, expected] of [
    ['Accept the change', 'conforming'],
    ['Withdraw', 'nonconforming'],
  ]) {
    await page.getByRole('button', { name: action }).click()
    await page.getByRole('dialog').getByLabel('Reason').fill('Checked against the deck probe')
    await confirm(action)
    await expect.poll(verdict).toBe(expected)
    await page.getByRole('dialog').waitFor({ state: 'hidden' })
  }
})
