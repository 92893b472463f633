// The built dashboard in Chromium. `npm test` builds it; otherwise run `npm run build:dashboard` first.
import { AxeBuilder } from '@axe-core/playwright'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { launchChromium } from './processes.ts'

let browser: Promise<Browser> | undefined

/**
 * Opens an address in a browser profile of its own, for the length of one test. The device's zone is far from any sample yard's.
 * The test fails if the page throws, breaks the content security policy or asks another host for anything.
 */
export async function openPage(url: string, options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= launchChromium()
  const context = await (await browser).newContext({ viewport: { width: 1440, height: 900 }, timezoneId: 'America/Lima', ...options })
  const page = await context.newPage()
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()))
  page.on('request', (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(`Asked for ${request.url()}`))
  onTestFinished(async () => {
    await context.close()
    expect(faults).toEqual([])
  })
  await page.goto(url)
  return page
}

const MOST_SCANS = 5

/** Waits until no CSS transition is running, and gives a way to ask whether one has begun since. */
async function comeToRest(page: Page): Promise<() => Promise<boolean>> {
  const watch = await page.evaluateHandle(async () => {
    const running = () => document.getAnimations().filter((animation) => animation instanceof CSSTransition)
    while (running().length > 0) await Promise.allSettled(running().map(({ finished }) => finished))
    const watch = { moved: false }
    document.addEventListener('transitionrun', () => Object.assign(watch, { moved: true }), { once: true })
    return watch
  })
  return () => watch.evaluate(({ moved }) => moved)
}

/**
 * What axe finds wrong with the page at rest, contrast included.
 * Text in mid-fade reads as low contrast, and a toast fades by the clock, so faults found while something moved are looked for again.
 */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  for (let scan = 1; ; scan++) {
    const moved = await comeToRest(page)
    const { violations } = await new AxeBuilder({ page }).analyze()
    const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
    if (faults.length === 0 || scan === MOST_SCANS || !(await moved())) return faults
  }
}

/** How many pixels the page is wider than its window. */
export const overflowPx = (page: Page): Promise<number> =>
  page.locator('html').evaluate((html) => Math.max(0, html.scrollWidth - html.clientWidth))

/** The page has no accessibility fault and fits its window. */
export async function expectSound(page: Page): Promise<void> {
  expect([await accessibilityFaults(page), await overflowPx(page)]).toEqual([[], 0])
}
