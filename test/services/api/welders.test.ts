import { beforeAll, expect, test } from 'vitest'
import { describeCatalogue } from '../../../rules/catalogue/describe.ts'
import { until } from '../../support/processes.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { welding } from '../../support/welding.ts'

let service: TestService
const seam = welding()

beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', { ...seam.yard, welders: [] })
})

const put = (id, body, role = 'qa') =>
  service.request(
    `/welders/${encodeURIComponent(id)}`,
    { method: 'PUT', body: JSON.stringify(body), headers: { 'content-type': 'application/json' } },
    service.token[role],
  )
const sealedAs = (verdict, revision) =>
  until(async () => {
    const run = await service.json('/runs/S-1')
    return run.verdict === verdict && run.revision === revision
  })

test('registering and correcting a welder judges the seams again, and keeps each version', async () => {
  for (const { topic, payload } of seam.batches()) await service.publish(seam.asset, topic.split('/').at(-1), payload)
  await sealedAs('incomplete', 1)
  const lapsed = { qualifications: [{ method: 'extrusion', valid_until: '2026-05-10' }] }
  const renewed = { qualifications: [{ method: 'extrusion', valid_until: '2026-05-11' }] }
  await put('WLD-3', lapsed)
  await sealedAs('nonconforming', 2)
  await put('WLD-3', renewed)
  await put('WLD-3', renewed)
  await sealedAs('conforming', 3)
  expect(await service.json('/welders/WLD-3')).toMatchObject({
    runs: ['S-1'],
    history: [lapsed, renewed].map((welder) => ({ actor: 'qa', welder })),
  })
})

test('the register says what holds today, and an entry that was read can be sent back', async () => {
  const qualifications = [
    { method: 'extrusion', valid_until: '2020-01-01' },
    { method: 'hot_gas', valid_from: '2020-01-01', valid_until: '2999-01-01' },
    { method: 'butt_fusion', valid_from: '2998-01-01', valid_until: '2999-01-01' },
  ]
  const answer = await (await put('W/9 ü', { name: 'Welder 9', qualifications })).json()
  const listed = (await service.json('/welders')).items.find(({ id }) => id === 'W/9 ü')
  expect(listed.qualified_for).toEqual(['hot_gas'])
  expect(listed.qualifications.map(({ validity }) => validity)).toEqual(['expired', 'valid', 'not_yet_valid'])
  expect(await (await put('W/9 ü', answer)).json()).toEqual(answer)
})

test.each([
  [{ id: 'W-2', qualifications: [] }, 'id'],
  [{ name: 'Welder 1' }, 'qualifications'],
  [{ qualifications: [{ method: 'tig', valid_until: '2027-01-01' }] }, 'qualifications[0].method'],
  [{ qualifications: [{ method: 'hot_gas', valid_until: '2027-02-30' }] }, 'qualifications[0].valid_until'],
  [{ qualifications: [{ method: 'hot_gas', valid_from: '2027-01-02', valid_until: '2027-01-01' }] }, 'qualifications[0].valid_until'],
])('%j is refused, naming %s', async (body, path) => {
  expect(await (await put('W-1', body)).json()).toMatchObject({ status: 422, errors: [{ path }] })
  expect((await service.request('/welders/W-1')).status).toBe(404)
})

test('only QA changes the register, and a wall screen cannot read it', async () => {
  expect((await put('W-1', { qualifications: [] }, 'supervisor')).status).toBe(403)
  expect((await service.request('/welders', {}, service.token.viewer)).status).toBe(403)
})

test('the catalogue is served as the rules page has it', async () => {
  expect(await service.json('/rules', undefined, service.token.viewer)).toEqual({ items: describeCatalogue(), next: null })
})
