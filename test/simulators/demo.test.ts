import { expect, test } from 'vitest'
import { YardDocument } from '../../rules/schemas/yard.ts'
import { demoAt } from '../../services/cli/demo-yard.ts'
import { demoDocument } from '../../simulators/demo/document.ts'
import { FIRST_ALARM_MS, troubledArm } from '../../simulators/demo/moulding-shop.ts'
import { demoYard } from '../../simulators/demo/yard.ts'
import { splitAt } from '../../simulators/stream.ts'
import { judged } from './judging.ts'

const NOW = Date.UTC(2026, 2, 2, 1)

test('the yard is a valid document, and says that it is simulated', () => {
  const { assets, recipes, moulds, welders, lots } = YardDocument.parse(demoDocument(demoAt(NOW, 'Asia/Jakarta', '1')))
  for (const { name } of [...assets, ...recipes, ...moulds, ...welders]) expect(name).toContain('(simulated)')
  for (const { id } of lots) expect(id).toMatch(/^SIM-/)
  for (const { name } of recipes.filter(({ process }) => process === 'welding')) expect(name).toContain('Example WPS')
})

test.each(['1', '2', '3'])('with seed %s, arm 1 first leaves its band at the promised moment', (seed) => {
  const demo = demoAt(NOW - 9000, 'Asia/Jakarta', seed)
  const [messages] = splitAt(troubledArm(demo, NOW), NOW + 60_000)
  const [first] = judged(messages, demoDocument(demo)).findings.flatMap(({ excursions }) => excursions)
  expect([first.sensor, Date.parse(first.from)]).toEqual(['stern', NOW + FIRST_ALARM_MS])
})

test.each([
  ['2027-03-29T00:00:01+02:00', 'Europe/Oslo'],
  ['2028-02-29T23:59:59+13:00', 'Pacific/Auckland'],
])('opened at %s, the history has the same vessels and faults', (time, timezone) => {
  const demo = demoAt(Date.parse(time), timezone, time)
  const { history } = demoYard(demo)
  const starts = history.filter(({ body }) => body.type === 'run.started')
  const ended = new Set(history.filter(({ body }) => body.type === 'run.ended').map(({ body }) => body.run))
  expect([new Set(starts.map(({ body }) => body.vessel)).size, starts.length - ended.size]).toEqual([60, 6])

  const bay = history.filter(({ asset }) => ['bay-1', 'oven-1'].includes(asset))
  const verdicts = [1, 2, 3, 4, 5, 6].map((number) => {
    const messages = bay.filter(({ body }) => [undefined, `SIM-F1-000${number}-L`].includes(body.run))
    return judged(messages, demoDocument(demo)).verdict
  })
  expect(verdicts).toEqual(['conforming', 'nonconforming', 'conforming', 'conforming', 'incomplete', 'conforming'])
})
