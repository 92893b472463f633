import { describe, expect, test } from 'vitest'
import { accessibilityFaults, openPage, overflowPx } from '../support/browser.ts'
import { needs, until } from '../support/processes.ts'
import { startTestService } from '../support/service.ts'
import { moulding, YARD } from '../support/yard.ts'

async function openWall() {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const page = await openPage(service.link('viewer'), { viewport: { width: 1920, height: 1080 } })
  await page.getByRole('status').getByText('No open alarms').waitFor()
  return { service, page }
}

const allInSight = (page) =>
  page.getByRole('article').evaluateAll((tiles) => tiles.every((tile) => tile.getBoundingClientRect().bottom <= innerHeight))

describe.skipIf(needs('chromium'))('the wall screen', { timeout: 180_000 }, () => {
  test('is where a viewer lands, puts the abnormal first and fits a larger yard without scrolling', async () => {
    const { service, page } = await openWall()
    expect(page.url()).toBe(`${service.url}/wall`)
    await service.publish('cold-room', 'readings', { air_temp_c: 25.5 })
    const line = page.getByRole('list', { name: 'Alarms' }).getByRole('listitem')
    await line.getByText('Not acknowledged').waitFor()
    expect(await page.getByRole('heading', { level: 3 }).allInnerTexts()).toEqual([
      'Oven A',
      'Oven B',
      'Cold room',
      'Lay-up hall',
      'Welding bench',
    ])
    await service.json(`/alarms/${(await service.json('/alarms')).items[0].id}/ack`, {})
    await line.getByText('Acknowledged by admin').waitFor()
    expect(await accessibilityFaults(page)).toEqual([])

    await service.json('/apply', { assets: Array.from({ length: 20 }, (_, index) => ({ id: `store-${index}`, kind: 'store' })) })
    await page.getByRole('article', { name: 'store-19' }).waitFor()
    await until(() => allInSight(page))
    expect(await overflowPx(page)).toBe(0)

    await page.getByRole('link', { name: 'Leave the wall screen' }).click()
    await page.getByRole('heading', { name: 'Live floor' }).waitFor()
  })

  test('gives up its charts before any tile on a small screen', async () => {
    const { service, page } = await openWall()
    await service.json('/apply', { assets: Array.from({ length: 9 }, (_, index) => ({ id: `store-${index}`, kind: 'store' })) })
    const run = moulding({ start: Date.now() - 300_000, until_s: 295 })
    for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
    for (const store of ['store-0', 'store-4', 'store-8']) await service.publish(store, 'readings', { air_temp_c: 25.5 })
    const chart = page.getByRole('img', { name: /from the approved curve/ })
    await chart.waitFor()
    await page.setViewportSize({ width: 1024, height: 768 })
    await chart.waitFor({ state: 'hidden' })
    await until(() => allInSight(page))
    expect([await page.getByRole('article').count(), await overflowPx(page)]).toEqual([14, 0])
  })

  test('claims nothing while the service is away, and reloads when it comes back with another build', async () => {
    const { service, page } = await openWall()
    await service.close()
    await page.getByRole('status').getByText('Alarms not known').waitFor()
    await page.route(`${service.url}/`, (route) => route.fulfill({ body: '<script type="module" src="/assets/newer.js"></script>' }))
    await Promise.all([page.waitForEvent('load'), service.restart()])
    await page.getByRole('article', { name: 'Oven A' }).waitFor()
  })

  test('recovers by itself when its code fails to load', async () => {
    const { page } = await openWall()
    await page.route('**/assets/WallPage-*.js', (route) => route.abort())
    await page.reload()
    await page.getByText('The floor is not being shown').waitFor()
    await page.unrouteAll()
    await page.getByRole('article', { name: 'Oven A' }).waitFor()
  })
})
