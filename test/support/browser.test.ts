import { expect, test } from 'vitest'
import { accessibilityFaults, openPage } from './browser.ts'
import { needs } from './processes.ts'

async function pageWithFaintText() {
  const page = await openPage('about:blank')
  await page.setContent(`<html lang="en"><title>Faint</title>
    <style>p { color: #eee; transition: color 2s step-end } .firm p { color: #000 }</style>
    <main><h1>Faint</h1><p>Hard to read</p></main></html>`)
  return page
}

test.skipIf(needs('chromium'))('text that stays faint is a fault', async () => {
  expect(await accessibilityFaults(await pageWithFaintText())).toEqual(['color-contrast: <p>Hard to read</p>'])
})

test.skipIf(needs('chromium'))('text that is faint only in a fade which begins during the scan is no fault', async () => {
  const page = await pageWithFaintText()
  // A scan begins by putting axe on the window.
  await page.evaluate(() => {
    const begin = setInterval(() => {
      if (!('axe' in window)) return
      clearInterval(begin)
      document.body.className = 'firm'
    })
  })
  expect(await accessibilityFaults(page)).toEqual([])
})
