import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { toBuffer } from 'qrcode'
import { expect, test } from 'vitest'
import { chart, stretchesOf } from '../../../services/records/pdf/chart.ts'
import { renderPdf } from '../../../services/records/pdf/document.ts'
import { labelPdf } from '../../../services/records/pdf/label.ts'
import { needs, tempFolder } from '../../support/processes.ts'
import { START } from '../../support/yard.ts'
import { pagesOf, qrCodeOf } from './read-pdf.ts'

test('thinning keeps both peaks, and leaves a gap open', () => {
  const ts = Array.from({ length: 50_000 }, (_, s) => s * 1000).filter((ms) => ms <= 20_000_000 || ms >= 20_040_000)
  const values = ts.map((ms) => ({ 777000: 99, 778000: -5 })[ms] ?? 20 + Math.sin(ms))
  const [before = [], after = [], ...others] = stretchesOf({ label: 'tc1', ts, values, max_gap_ms: 30_000 }, 100_000)
  expect(before).toContainEqual([777_000, 99])
  expect(before).toContainEqual([778_000, -5])
  expect([before.at(-1)?.[0], after[0]?.[0], others]).toEqual([20_000_000, 20_040_000, []])
  expect(before.length + after.length).toBeLessThan(1020)
})

test.skipIf(needs('pdftotext'))("a chart's times are the yard's, and it says when it has no readings", async () => {
  const content = chart({ title: 'Air, °C', timezone: 'Asia/Kolkata', from: START, to: START + 3_600_000, traces: [], bands: [] })
  expect(pagesOf(await renderPdf({ content }))[0]).toMatch(/No readings .*05:30 .*06:20/)
})

test('a document cannot read a file', async () => {
  const image = join(tempFolder(), 'picture.png')
  writeFileSync(image, await toBuffer('picture'))
  await expect(renderPdf({ content: { image } })).rejects.toThrow('denied')
})

test.skipIf(needs('pdftotext'))('the longest id stays on one label', async () => {
  const id = 'Щ'.repeat(128)
  const url = `https://yard.example/trace?sample=${'W'.repeat(128)}`
  const pdf = await labelPdf({ kind: 'Retained sample', id, lines: [`Lot ${id}`, 'W'.repeat(2000), 'Received 2026-05-01'], url })
  expect(pagesOf(pdf).map((page) => page.replaceAll(' ', ''))).toEqual([expect.stringContaining(id)])
  expect(qrCodeOf(pdf)).toBe(url)
})
