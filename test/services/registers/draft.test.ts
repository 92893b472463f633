import { beforeAll, expect, test } from 'vitest'
import { MODELS } from '../../../simulators/models.ts'
import { MACHINES } from '../../../simulators/moulding/machines.ts'
import { batchesOf, cycleMessages } from '../../support/cycles.ts'
import { startTestService, type TestService } from '../../support/service.ts'

const machine = MACHINES.biaxial
const RECIPE = `/recipes/${machine.recipe.id}`
const cycles = cycleMessages({ machine, cycles: 12, interval_s: 10, faults: [...Array(11).fill('none'), 'weak-burner'] })
const runs = cycles.map(([{ body }]) => body.run)

let service: TestService
const post = (path, body, role = 'qa') => service.send('POST', path, body, { authorization: `Bearer ${service.token[role]}` })

beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', { ...MODELS.biaxial.yard('arm'), recipes: [] })
  for (const { topic, payload } of cycles.flatMap(batchesOf)) await service.publish('arm', topic.split('/')[3], payload)
})

test.each([
  ['no runs', { runs: [] }, 'qa', 422, /at least one run/],
  ['a run that is not there', { runs: [runs[0], 'nope'] }, 'qa', 422, /nope/],
  ['too many runs', { runs: Array(101).fill('R') }, 'qa', 422, /at most 100/],
  ['a supervisor', { runs }, 'supervisor', 403, /qa/],
])('a draft is refused for %s', async (_, body, role, status, cause) => {
  const response = await post(`${RECIPE}/draft`, body, role)
  expect([response.status, await response.text()]).toEqual([status, expect.stringMatching(cause)])
  expect((await service.request(RECIPE)).status).toBe(404)
})

test('a draft, asked for twice, is saved once and names the run that does not fit', async () => {
  const [draft, again] = await Promise.all([1, 2].map(() => service.json(`${RECIPE}/draft`, { runs })))
  expect([draft.revision, again.revision, draft.approval]).toEqual([1, 1, undefined])
  expect(draft.draft.misfits).toEqual([{ run: runs[11], reason: expect.stringMatching(/^Oven running cold/) }])
})

test('its preview is what approval then does', async () => {
  expect(await service.json(`${RECIPE}/preview`)).toMatchObject({
    count: 12,
    conforming: 11,
    others: [{ run: runs[11], now: 'incomplete', verdict: 'nonconforming', likely_cause: 'Oven running cold' }],
  })
  expect((await service.json(`/runs/${runs[0]}`)).verdict).toBe('incomplete')
  await service.json(`${RECIPE}/approve`, { reference: 'TA-1', date: '2026-01-01' })
  expect((await service.json('/runs')).items.map(({ verdict }) => verdict)).toEqual(['nonconforming', ...Array(11).fill('conforming')])
})

test('an edit is previewed before it is saved', async () => {
  const { revision: _revision, revisions: _revisions, approval: _approval, ...recipe } = await service.json(RECIPE)
  const preview = await service.json('/recipe-previews', { ...recipe, powder_kg: 45 })
  expect([preview.conforming, preview.others[1].reasons]).toEqual([0, [expect.stringMatching(/^Powder charge: Only/)]])
})
