import { expect, test } from 'vitest'
import { everyItem } from '../../support/pages.ts'
import { startTestService } from '../../support/service.ts'
import { moulding, START, YARD } from '../../support/yard.ts'

test('QA takes a hull that was short of powder through a concession to release', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const announced: string[] = []
  service.core.bus.on('vessel', ({ state }) => announced.push(state))
  for (const [n, powder] of [27, 28].entries()) {
    const run = moulding({ id: `R-${n}`, vessel: `D/${n}`, powder: [powder], start: START + n * 3_600_000 })
    const [readings, events] = run.batches()
    await service.publish(run.asset, 'readings', readings?.payload)
    await service.publish(run.asset, 'events', events?.payload)
  }
  const send = (path: string, body: unknown, token = service.token.qa, method = 'POST') =>
    service.request(path, { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }, token)
  const hull = '/vessels/D%2F0'

  expect((await send(`${hull}/particulars`, { type: 'Tender' }, service.token.qa, 'PUT')).status).toBe(200)
  await send(`${hull}/inspections`, { kind: 'marking', passed: true, material_plate: true })
  await send(`${hull}/inspections`, { kind: 'visual', passed: true })
  const slip = await service.json(`${hull}/inspections`, { kind: 'visual', passed: false })
  await send(`${hull}/inspections/${slip.inspections.at(-1).id}/withdrawal`, { reason: 'Wrong hull' })
  const refused = await send(`${hull}/release`, {})
  expect(refused.status).toBe(409)
  expect((await refused.json()).errors).toEqual([{ path: 'finding/roto.powder/R-0', message: expect.stringContaining('27 kg') }])

  const concession = { kind: 'concession', reason: 'Thickness is sufficient', approval_reference: 'CON-4' }
  expect((await send(`${hull}/dispositions`, { ...concession, approval_reference: undefined })).status).toBe(422)
  expect((await send(`${hull}/dispositions`, { ...concession, seen: slip.digest })).status).toBe(409)
  expect((await send(`${hull}/dispositions`, concession)).status).toBe(201)
  for (const role of ['supervisor', 'auditor', 'viewer'] as const)
    expect((await send(`${hull}/release`, {}, service.token[role])).status).toBe(403)
  expect((await send(`${hull}/release`, undefined)).status).toBe(201)
  expect((await send(`${hull}/release`, {})).status).toBe(409)

  const vessel = await service.json(hull, undefined, service.token.auditor)
  const { likely_cause: _hint, ...run } = await service.json('/runs/R-0')
  expect(vessel).toMatchObject({ id: 'D/0', state: 'released', verdict: 'conceded', blockers: [], release: { by: 'qa' } })
  expect(vessel.runs).toEqual([{ ...run, verdict: 'nonconforming' }])
  expect(vessel.release.runs).toEqual([{ id: 'R-0', asset: 'oven-a', revision: run.revision, digest: run.evidence.digest }])
  expect(vessel.samples).toEqual([{ lot: 'PWD-26-05', id: 'RS-88', location: 'QA cupboard, bin 3' }])
  expect(vessel.inspections.at(-1).withdrawn).toMatchObject({ by: 'qa', reason: 'Wrong hull' })
  expect(announced).toEqual(expect.arrayContaining(['on_hold', 'ready', 'released']))

  const ids = async (query: string) => (await everyItem(service.json, `/vessels?${query}`)).map(({ id }: { id: string }) => id)
  for (const query of ['state=released', 'verdict=conceded', 'search=tend', 'type=Tender', 'number=D/0'])
    expect(await ids(query), query).toEqual(['D/0'])
  for (const query of ['', 'mould=MLD-2', 'lot=PWD-26-05', 'from=2026-05-11&to=2026-05-11', 'flagged=false'])
    expect(await ids(query), query).toEqual(['D/1', 'D/0'])
  for (const query of ['welder=W-1', 'from=2026-05-12', 'to=2026-05-10', 'search=%25', 'flagged=true'])
    expect(await ids(query), query).toEqual([])
  const { next } = await service.json('/vessels?limit=1')
  expect(await service.json(`/vessels?limit=1&cursor=${encodeURIComponent(next)}`)).toMatchObject({ items: [{ id: 'D/0' }], next: null })
  expect((await service.request('/vessels?cursor=x')).status).toBe(422)
  expect((await service.request('/vessels/none')).status).toBe(404)
  expect((await service.json('/openapi.json')).paths).toHaveProperty(['/api/v1/vessels/{id}/inspections'])
})
