import { beforeAll, describe, expect, test } from 'vitest'
import { toField } from '../../dashboard/format/zoned.ts'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { lamination } from '../support/lamination.ts'
import { needs, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { welding } from '../support/welding.ts'
import { messageOf, moulding, START, TIMEZONE, YARD } from '../support/yard.ts'

const HOUR = 3_600_000
const FAULTY = 'R/7 #1.5%'
let service

async function send(run) {
  for (const { topic, payload } of run.batches()) await service.publish(...topic.split('/').slice(-2), payload)
  await until(async () => (await service.request(`/runs/${encodeURIComponent(run.id)}`)).ok)
}

async function open(path, role = 'qa', options = {}) {
  const page = await openPage(`${service.url}${path}#token=${service.token[role]}`, options)
  await page.getByRole('heading', { level: 1 }).waitFor()
  return page
}

const region = (page, name) => page.getByRole('region', { name })
const mould = (page) => page.getByRole('figure', { name: /^Mould temperature/ })

async function plotOf(figure) {
  const plot = figure.locator('.u-over')
  await plot.scrollIntoViewIfNeeded()
  const { x, y, width, height } = await plot.boundingBox()
  return (share) => ({ x: x + width * share, y: y + height / 2 })
}

describe.skipIf(needs('chromium'))('runs, history and rules', { timeout: 240_000 }, () => {
  beforeAll(async () => {
    service = await startTestService()
    await service.json('/apply', YARD)
    await send(moulding({ id: 'R-5', start: START - 2 * HOUR, seconds: { sintering: 640 }, offset: () => 2 }))
    await send(moulding({ id: 'R-6', start: START - HOUR, powder: [2.8] }))
    const offset = ({ s, sensor }) => (sensor === 'keel' && s >= 400 && s <= 430 ? 12 : 0)
    await send(moulding({ id: FAULTY, step_s: 0.5, offset, silent: ({ s, sensor }) => sensor === 'deck' && s > 1000 && s < 1120 }))
  }, 60_000)

  test('leads from the list to a faulty run, its excursion in the chart, and its rule', async () => {
    const page = await open('/runs')
    await page.getByLabel('Run or vessel').fill('r/7')
    await page.getByRole('link', { name: 'R-5' }).waitFor({ state: 'detached' })
    await page.getByRole('link', { name: FAULTY }).waitFor()
    expect(await accessibilityFaults(page)).toEqual([])
    await page.getByRole('link', { name: FAULTY }).click()
    await mould(page).getByText('Thinned to fit').waitFor()
    const first = region(page, 'Findings').getByRole('listitem').first()
    expect(await first.innerText()).toMatch(/Fail.*Limit:.*Measured:.*Clause:/s)
    expect(await accessibilityFaults(page)).toEqual([])

    await first.getByRole('button', { name: /keel.*for 30 s/ }).click()
    await page.getByText('Showing 11 May 2026, 08:05:40 to 08:08:10').waitFor()
    await mould(page).getByText('301 readings').first().waitFor()
    expect(await mould(page).innerText()).not.toContain('Thinned')

    const title = await first.getByRole('link').innerText()
    await first.getByRole('link').click()
    await expect.poll(() => page.locator('article:focus').getAttribute('aria-label'), { timeout: 30_000 }).toBe(title)
    await page.getByLabel('Search the rules').fill('dew point')
    await page.getByRole('article', { name: title, exact: true }).waitFor({ state: 'detached' })
    expect(await page.getByRole('article').count()).toBeGreaterThan(0)
    expect(await accessibilityFaults(page)).toEqual([])
  })

  test('zooms by mouse, touch and buttons, and overlays an earlier run by phase', async () => {
    const page = await open(`/runs/${encodeURIComponent(FAULTY)}`, 'viewer', { hasTouch: true, viewport: { width: 390, height: 800 } })
    const whole = page.getByText('08:00:00 to 08:25:00')
    let at = await plotOf(mould(page))
    await page.mouse.move(at(0.2).x, at(0.2).y)
    await page.mouse.down()
    await page.mouse.move(at(0.5).x, at(0.5).y)
    await page.mouse.up()
    await page.getByText(/Showing .*08:0[45]:\d\d to 08:12:\d\d/).waitFor()
    await page.mouse.dblclick(at(0.5).x, at(0.5).y)
    await whole.waitFor()

    const touch = await page.context().newCDPSession(page)
    at = await plotOf(mould(page))
    for (const [type, ...shares] of [['touchStart', 0.5], ['touchMove', 0.7], ['touchMove', 0.9], ['touchEnd']])
      await touch.send('Input.dispatchTouchEvent', { type, touchPoints: shares.map(at) })
    await page.getByText(/Showing .*08:12:\d\d to 08:22:\d\d/).waitFor()
    await page.getByRole('button', { name: 'Reset zoom' }).click()
    await page.getByRole('button', { name: 'Zoom in' }).click()
    await page.getByText('08:06:15 to 08:18:45').waitFor()

    await page.getByRole('button', { name: 'Cooling', exact: true }).click()
    await page.getByRole('combobox', { name: 'Overlay earlier runs' }).click()
    await page.getByRole('option', { name: /R-5/ }).click()
    await page.keyboard.press('Escape')
    await mould(page).getByText('keel in R-5').waitFor()
    at = await plotOf(mould(page))
    await page.mouse.move(at(0.5).x, at(0.5).y)
    // R-5 ran 2 °C warm and began to cool 40 s later. Aligned by its start, it would read 158 °C here.
    await expect.poll(() => page.getByRole('tooltip').innerText()).toMatch(/keel in R-5\s+150\.0/)
    expect(await overflowPx(page)).toBe(0)
    expect(await region(page, 'Events').count()).toBe(0)
  })

  test('corrects a weighing, keeps the original and the old revision, and drafts a recipe', async () => {
    const page = await open('/runs/R-6')
    await page.getByRole('button', { name: /Amend Powder weighed/ }).click()
    await page.getByLabel('Powder (kg)').fill('28')
    await page.getByLabel('Why the record is wrong').fill('<b>Ticket</b> says 28')
    await page.getByRole('button', { name: 'Save the amendment' }).click()
    const original = region(page, 'Events').getByRole('listitem').filter({ hasText: 'Powder (kg): 2.8' })
    await original.getByText(/Original, replaced by qa .*<b>Ticket<\/b> says 28/).waitFor()
    expect((await service.json('/runs/R-6')).verdict).toBe('conforming')

    await page.getByRole('link', { name: 'Revision 1' }).click()
    await page.getByText('no longer stands').waitFor()
    await region(page, 'Findings').getByText('Fail', { exact: true }).waitFor()
    await page.getByRole('button', { name: 'Draft a recipe' }).click()
    await page.getByLabel('Recipe id').fill('dinghy-29')
    await page.getByRole('button', { name: 'Save the draft' }).click()
    await page.waitForURL('**/recipes/dinghy-29')
    expect(await service.json('/recipes/dinghy-29')).toMatchObject({ powder_kg: 28 })
  })

  test('voids a second weighing, moves a stray one to its run, and adds a phase that was missed', async () => {
    const [own, next] = [3, 4].map((n) => moulding({ id: `A-${n}`, start: START + n * HOUR }))
    const [weighing, cooling] = [
      own.events.find(({ type }) => type === 'powder.weighed'),
      own.events.find(({ phase }) => phase === 'cooling'),
    ]
    const stray = next.events.find(({ type }) => type === 'powder.weighed')
    for (const run of [own, next]) await service.publish(run.asset, 'readings', JSON.parse(messageOf(run.readings).payload))
    const events = [...own.events, ...next.events].filter((event) => event !== cooling && event !== stray)
    const slips = [
      { ...weighing, ts: weighing.ts + 1000, powder_kg: 5 },
      { ...stray, run: own.id },
    ]
    await service.publish(own.asset, 'events', JSON.parse(messageOf([...events, ...slips]).payload))
    const verdicts = () => Promise.all([own, next].map(async ({ id }) => (await service.json(`/runs/${id}`)).verdict))
    expect(await verdicts()).not.toContain('conforming')

    const page = await open('/runs/A-3')
    const [log, dialog] = [region(page, 'Events'), page.getByRole('dialog')]
    async function save(shown) {
      await dialog.getByLabel('Why the record is wrong').fill('Shift log')
      await dialog.getByRole('button', { name: 'Save the amendment' }).click()
      await page.getByText(shown).waitFor()
    }
    await log.getByRole('listitem').filter({ hasText: 'Powder (kg): 5' }).getByRole('button').click()
    await dialog.getByLabel('What to do').selectOption('Void it')
    await save(/Voided by qa .*Shift log/)

    await log
      .getByRole('button', { name: /Amend Powder weighed/ })
      .last()
      .click()
    await dialog.getByLabel('What to do').selectOption('Move it to another run')
    await dialog.getByLabel('To run').fill('A-3')
    await save('must be another run')
    await dialog.getByLabel('To run').fill('A-4')
    await save(/Moved to A-4 by qa/)

    await page.getByRole('button', { name: 'Add a missing event' }).click()
    await dialog.getByLabel('Event').selectOption('Phase started')
    await dialog.getByLabel('Phase', { exact: true }).selectOption({ label: 'Cooling' })
    await dialog.getByLabel(/^Time/).fill(toField(cooling.ts, TIMEZONE).replace(/:00$/, ''))
    expect(await accessibilityFaults(page)).toEqual([])
    await save(/Added by qa/)
    expect(await verdicts()).toEqual(['conforming', 'conforming'])
  })

  test('charts a lamination and a seam', async () => {
    const page = await open('/runs', 'auditor')
    for (const [run, chart] of [
      [lamination({ id: 'L-1' }), /^Relative humidity/],
      [welding({ id: 'S-1' }), /^Melt temperature/],
    ]) {
      await send(run)
      await page.getByRole('link', { name: run.id, exact: true }).click()
      await page
        .getByRole('figure', { name: chart })
        .getByText(/\d+ readings/)
        .first()
        .waitFor()
      await region(page, 'Events').getByText('Run started').waitFor()
      expect(await page.getByRole('button', { name: /Amend|Draft/ }).count()).toBe(0)
      await page.goBack()
    }
  })

  test('keeps a one-reading spike and a short gap in a long history', async () => {
    const readings = Array.from({ length: 20_000 }, (_, minute) => ({
      ts: START + minute * 60_000,
      air_temp_c: minute === 7777 ? 41.5 : 14 + (minute % 7) / 10,
    }))
    readings.splice(15_000, 31)
    for (let sent = 0; sent < readings.length; sent += 1000)
      await service.publish('cold-room', 'readings', readings.slice(sent, sent + 1000))
    await service.json('/assets/cold-room/manual-readings', { instrument: 'HH-1', ts: START + 30_000, air_temp_c: 15 })
    const { gaps } = await service.json('/series?asset=cold-room&quantity=air_temp_c&gap_s=1800')
    expect(gaps).toEqual([[START + 14_999 * 60_000, START + 15_031 * 60_000]])

    const page = await open('/history?asset=cold-room')
    await page.getByLabel('From', { exact: true }).fill('2026-05-11T08:00')
    await page.getByLabel('To', { exact: true }).fill('2026-05-25T08:00')
    await page.getByRole('button', { name: 'Show range' }).click()
    expect(new URL(page.url()).searchParams.get('from')).toBe('2026-05-11T00:00:00.000Z')
    await page.reload()
    await page.getByText('14.0 to 41.5 °C · 19,970 readings (1 manual)').waitFor()
    await page.getByText('Thinned to fit').waitFor()
    expect(await accessibilityFaults(page)).toEqual([])
  })
})
