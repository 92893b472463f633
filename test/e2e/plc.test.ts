import { expect, it, onTestFinished } from 'vitest'
import { JOB, PLC } from '../services/steps/plant.ts'
import { accessibilityFaults, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding, YARD } from '../support/yard.ts'

it.skipIf(needs('chromium'))('assigns a cycle that had no job, and weighs the next from the scale', async () => {
  const service = await startTestService()
  await service.json('/apply', { ...YARD, bindings: [PLC] })
  const start = Date.now() - 1_600_000
  const step = (s, value) =>
    service.core.steps.take([{ binding: 'plc', kind: 'step', ts: start + s * 1000, value, retained: false }], 'plc')
  for (const [s, value] of Object.entries({ 0: 10, 1: 20, 601: 30, 781: 40, 1501: 0 })) step(Number(s), value)
  await service.publish('oven-a', 'readings', moulding({ start: start + 1000 }).batches()[0].payload)

  const page = await openPage(service.link('admin').replace('/#', '/runs#'), { viewport: { width: 1024, height: 768 } })
  await page.getByLabel('Assignment').selectOption('Unassigned')
  await page.getByRole('cell', { name: 'Unassigned' }).waitFor()
  await page.getByRole('link', { name: /^oven-a-/ }).click()
  await page.getByRole('button', { name: 'Assign', exact: true }).click()
  const form = page.getByRole('dialog')
  await form.getByLabel('Recipe').selectOption('dinghy-28')
  const typed = { Vessel: 'H-7', Mould: 'MLD-2', Powder: '28,0', 'Lot 1': 'PWD-26-5', 'How is this known': 'Job card' }
  for (const [name, text] of Object.entries(typed)) await form.getByRole('textbox', { name }).fill(text)
  await form.getByRole('button', { name: 'Assign and judge' }).click()
  await form.getByText('PWD-26-5 is not a registered lot').waitFor()
  expect(await accessibilityFaults(page)).toEqual([])
  await form.getByRole('textbox', { name: 'Lot 1' }).fill('PWD-26-05')
  await form.getByRole('button', { name: 'Assign and judge' }).click()
  await page.getByText('Conforming', { exact: true }).first().waitFor()

  await service.json('/jobs', JOB)
  const [{ run }] = step(1600, 10)
  let powder_kg = 0
  const scale = setInterval(() => void service.publish('oven-a', 'readings', { powder_kg }), 250)
  onTestFinished(() => clearInterval(scale))
  await page.goto(`${service.url}/work/oven-a`)
  await page.getByText('The scale is empty').waitFor()
  expect(await page.getByRole('button', { name: 'Take from the scale' }).isDisabled()).toBe(true)
  powder_kg = 28.05
  await page.getByRole('button', { name: 'Take 28.05 kg from the scale' }).click()
  await page.getByText('This load is already recorded').waitFor()
  expect((await service.json(`/runs/${run}/next-step`)).charge.weighings_kg).toEqual([28.05])
})
