import { expect, it } from 'vitest'
import { expectSound, openPage } from '../support/browser.ts'
import { needs } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { YARD } from '../support/yard.ts'

async function openWork(viewport) {
  const service = await startTestService()
  const plies = [
    { kind: 'csm', weight_g_m2: 300 },
    { kind: 'wr', weight_g_m2: 800 },
  ]
  await service.json('/apply', {
    ...YARD,
    lots: [...YARD.lots, { ...YARD.lots[0], id: 'PWD-26-06' }].map((lot) => ({ ...lot, expires: '2099-12-31' })),
    recipes: YARD.recipes.map((recipe) => (recipe.process === 'lamination' ? { ...recipe, plies, ply_interval_s: [0, 3600] } : recipe)),
  })
  const page = await openPage(service.link('supervisor').replace('/#', '/work#'), { viewport })
  await page.getByRole('link', { name: 'Oven A' }).waitFor()
  const button = (name) => page.getByRole('button', { name, exact: true })
  return {
    service,
    page,
    button,
    see: (text) => page.getByText(text).first().waitFor(),
    confirm: (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click(),
    async scan(...codes) {
      for (const code of codes) await page.keyboard.type(`${code}\n`)
    },
    async openForm(name) {
      await button(name).click()
      await page.locator('[role=dialog] input:focus').waitFor()
    },
    events: async (run) => (await service.json(`/runs/${run}/events`)).items.map(({ event, sent_by }) => ({ ...event, sent_by })),
    async expectUsable() {
      await expectSound(page)
      const small = await page
        .locator(':is(main, [role=dialog]) :is(a, button, input, summary):visible')
        .evaluateAll((all) => all.filter((one) => Math.min(one.offsetWidth, one.offsetHeight) < 56).map((one) => one.outerHTML))
      expect(small).toEqual([])
    },
  }
}

it.skipIf(needs('chromium'))('runs a moulding shift from the forms and a scanner', async () => {
  const { service, page, button, see, confirm, scan, openForm, events, expectUsable } = await openWork({ width: 1024, height: 768 })
  await expectUsable()
  await scan('oven-a')
  await openForm('Queue a job')
  await scan('H-1', 'dinghy-99')
  await see('There is no rotomoulding recipe dinghy-99')
  await scan('DINGHY-28', 'MLD-2', 'PWD-26-05', 'PWD-00')
  await see('Lot PWD-00 is not registered')
  await expectUsable()
  await scan('PWD-26-06', '', 'A STRAY SCAN')
  await see('That scan was not taken')
  expect((await service.json('/jobs?asset=oven-a')).items).toEqual([])
  await button('Add to the queue').dblclick()
  await see('has never sent a reading')
  await button('Start anyway').click()
  await confirm('Override and start')
  await see('Fill this in')
  await confirm('Readings are taken by hand')
  await confirm('Override and start')
  await see('Started against a no-go by supervisor')

  await page.getByLabel('Powder added').fill('14,1')
  // The first answer is lost on its way back, so the operator taps again.
  await page.route('**/events', (route) => route.fetch().then(() => route.abort()), { times: 1 })
  await button('Record the weighing').click()
  await see('The service does not answer')
  await button('Record the weighing').click()
  await expect.poll(() => page.getByLabel('Powder added').inputValue()).toBe('')
  await see('13.62 kg short')
  await button('Start sintering').click()
  await see('Only 14.1 kg is weighed')
  await confirm('Go back')
  await page.getByLabel('Powder added').fill('14.1')
  await button('Record the weighing').dblclick()
  await see('Enough')
  await button('Start sintering').dblclick()

  await openForm('Type in a reading')
  await scan('IR-2', 'keel', '95,5')
  await confirm('Record the reading')
  await see('by supervisor with IR-2')
  await page.getByRole('region', { name: 'Findings so far' }).getByText('95.5').first().waitFor()
  await expectUsable()
  for (const step of ['Start after sintering', 'Start cooling', 'End the run']) {
    await button(step).click()
    await see('It is too early')
    await confirm(step)
  }
  await see('Nonconforming')
  const [run] = (await service.json('/runs')).items
  expect(await events(run.id)).toMatchObject([
    { type: 'run.started', vessel: 'H-1', recipe: 'dinghy-28', mould: 'MLD-2', lots: ['PWD-26-05', 'PWD-26-06'], sent_by: 'supervisor' },
    { powder_kg: 14.1 },
    { powder_kg: 14.1 },
    { phase: 'sintering' },
    { phase: 'after_sintering' },
    { phase: 'cooling' },
    { type: 'run.ended' },
  ])
  await service.close()
  await expect.poll(() => button('Queue a job').isDisabled()).toBe(true)
})

it.skipIf(needs('chromium'))('laminates one of several hulls in a zone, on a phone', async () => {
  const { service, page, button, see, confirm, scan, openForm, events, expectUsable } = await openWork({ width: 390, height: 844 })
  const hours = Array.from({ length: 26 * 4 }, (_, quarter) => Date.now() - quarter * 900_000)
  const climate = hours.flatMap((ts) => ['bench', 'gantry'].map((sensor) => ({ ts, sensor, air_temp_c: 22, rh_pct: 55 })))
  await service.publish('layup-hall', 'readings', climate)
  const others = [1, 2, 3, 4, 5].map((n) => ({ type: 'run.started', ts: Date.now(), run: `L-${n}`, vessel: `F-${n}`, recipe: 'launch-7' }))
  await service.publish('layup-hall', 'events', others)
  await page.getByRole('link', { name: 'Lay-up hall' }).click()
  await see('Choose a run')
  await openForm('Queue a job')
  await scan('F-9', 'launch-7', 'MLD-7', 'Crew B', 'UP-26-11')
  await confirm('Add to the queue')
  await button('Start').click()

  await page.getByLabel('Resin (kg)').focus()
  await scan('4,0', '120', '21')
  await see('3 % catalyst')
  await see('Too much catalyst')
  await expectUsable()
  await page.getByLabel('Catalyst (g)').fill('60')
  await see('1.5 % catalyst')
  await button('Record mix 1').click()
  await button('Record ply 1').dblclick()
  await see('Next: 800 g/m² woven roving')
  await button('Record ply 2').click()
  await see('Every ply is laid')
  await button('Start curing').click()
  await confirm('Start curing')
  await see('Complete in')
  const [run] = (await service.json('/runs?vessel=F-9')).items
  expect(await events(run.id)).toMatchObject([
    { type: 'run.started', crew: 'Crew B', lots: ['UP-26-11'] },
    { resin_kg: 4, catalyst_g: 60, resin_temp_c: 21 },
    { kind: 'csm', weight_g_m2: 300 },
    { kind: 'wr', weight_g_m2: 800 },
    { phase: 'curing' },
  ])
  const { findings } = await service.json(`/runs/${run.id}`)
  expect(findings.filter(({ rule }) => /catalyst|plies|ply_/.test(rule)).map(({ status }) => status)).toEqual(['pass', 'pass', 'pass'])

  await scan('F-2')
  await see('Run L-2')
  await button('Abort').click()
  await confirm('Material fault')
  await confirm('Abort the run')
  await see('Aborted')
  expect((await events('L-2')).at(-1)).toMatchObject({ type: 'run.aborted', reason: 'Material fault' })
})
