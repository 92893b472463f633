import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { iso } from '../../../rules/time.ts'
import { verifyPath } from '../../../services/records/verify/index.ts'
import { needs, tempFolder } from '../../support/processes.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { moulding, START } from '../../support/yard.ts'
import { pagesOf } from '../records/read-pdf.ts'

const ROUTE = '/assets/oven-a/exclusions'
const STRETCH = { sensor: 'keel', from: iso(START + 400_000), to: iso(START + 440_000), reason: 'The probe lay <b>loose</b>' }

let service: TestService
const post = (path, body, role = 'qa') => service.send('POST', path, body, { authorization: `Bearer ${service.token[role]}` })
const verdict = async () => (await service.json('/runs/R-1')).verdict
const download = async (name) => Buffer.from(await (await service.request(`/vessels/V-R-1/${name}`)).arrayBuffer())

beforeAll(async () => {
  service = await startTestService()
  const run = moulding({ recipe: { max_dropout_s: 90 }, offset: ({ s, sensor }) => (sensor === 'keel' && s >= 400 && s <= 440 ? -14 : 0) })
  await service.json('/apply', run.yard)
  for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/')[3], payload)
})

test.each([
  ['a supervisor', STRETCH, 'supervisor', 403, /qa/],
  ['no reason', { ...STRETCH, reason: ' ' }, 'qa', 422, /reason/],
  ['a misspelt sensor', { ...STRETCH, sensor: 'kele' }, 'qa', 422, /has sent no reading/],
  ['the ends swapped', { ...STRETCH, from: STRETCH.to, to: STRETCH.from }, 'qa', 422, /must not be before the start/],
  ['the wrong day', { ...STRETCH, from: '2026-05-01 08:00', to: '2026-05-01 09:00' }, 'qa', 422, /has no reading/],
  ['the future', { ...STRETCH, to: iso(Date.now() + 60_000) }, 'qa', 422, /future/],
])('refuses %s', async (_, body, role, status, cause) => {
  const response = await post(ROUTE, body, role)
  expect([response.status, await response.text()]).toEqual([status, expect.stringMatching(cause)])
  expect([(await service.json(ROUTE)).items, await verdict()]).toEqual([[], 'nonconforming'])
})

test('an exclusion, sent twice, holds the run until QA accepts it, and leaves the readings and the first verdict', async () => {
  expect((await post('/runs/R-1/exclusions/accept', { reason: 'Too soon' })).status).toBe(409)
  await Promise.all([post(ROUTE, STRETCH), post(ROUTE, STRETCH)])
  expect([(await service.json(ROUTE)).items, await verdict()]).toMatchObject([[{ ...STRETCH, by: 'qa' }], 'incomplete'])
  await post('/runs/R-1/exclusions/accept', { reason: 'The deck probe held its curve' })
  await service.restart()
  expect([await verdict(), (await service.json('/runs/R-1?revision=1')).verdict]).toEqual(['conforming', 'nonconforming'])
  const series = await service.json(`/series?asset=oven-a&sensor=keel&quantity=mould_temp_c&from=${STRETCH.from}&to=${STRETCH.to}`)
  expect(series.points).toHaveLength(5)
})

test('the dossier and the folder bear it out', async () => {
  const file = join(tempFolder(), 'dossier.zip')
  writeFileSync(file, await download('dossier.zip'))
  expect([(await verifyPath(file)).faults, (await verifyPath(service.data)).faults]).toEqual([[], []])
})

test.skipIf(needs('pdftotext'))('page one names it', async () => {
  expect(pagesOf(await download('record.pdf'))[0]).toMatch(/sensor keel .* excluded by qa .*The probe lay <b>loose<\/b>.*accepted by qa/)
})

test('withdrawing it brings the failure back, once', async () => {
  const [{ id }] = (await service.json(ROUTE)).items
  const withdraw = async () => (await post(`${ROUTE}/${id}/withdraw`, { reason: 'The probe was sound' })).status
  expect([await withdraw(), await withdraw(), await verdict()]).toEqual([200, 409, 'nonconforming'])
})
