import { beforeAll, expect, test } from 'vitest'
import { hullInspections, seamInspections } from '../../simulators/inspections.ts'
import { MODELS } from '../../simulators/models.ts'
import { playOverMqtt } from '../../simulators/mqtt.ts'
import { startTestService, type TestService } from '../support/service.ts'

let service: TestService
beforeAll(async () => {
  service = await startTestService()
})

const asQa = (path: string, body?: unknown) => service.json(path, body, service.token.qa)
const send = (method: string, path: string, body: unknown) =>
  service.request(path, { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }, service.token.qa)

/** Takes delivery of the materials, with their certificates, and has the machine make one vessel. */
async function build(machine: string, fault: string) {
  const model = MODELS[machine]
  const asset = `${machine}-${fault}`
  const { lots, ...plant } = model.yard(asset)
  await service.json('/apply', plant)
  for (const lot of lots) {
    expect((await send('PUT', `/lots/${lot.id}`, lot)).ok).toBe(true)
    const file = { method: 'POST', body: `Simulated certificate ${lot.certificate}` }
    expect((await service.request(`/lots/${lot.id}/attachments?filename=certificate.txt`, file, service.token.qa)).status).toBe(201)
  }
  const simulation = { asset, seed: '1', interval_s: model.interval_s, faults: [fault], cycles: 1 }
  const stream = model.stream(simulation, Date.now() - model.span(simulation) - 1000)
  await playOverMqtt(stream, { url: service.mqttUrl, password: service.token.device }, { site: 'main' })
  const [{ vessel, process }] = (await asQa(`/runs?asset=${asset}`)).items
  return { vessel, process, path: `/vessels/${vessel}`, lots }
}

async function expectRefused(path: string, reason: string) {
  const response = await send('POST', `${path}/release`, {})
  expect([response.status, await response.text()]).toEqual([409, expect.stringContaining(reason)])
}

test.each([
  { machine: 'biaxial', further: [], last: 'visual' },
  { machine: 'lamination', further: [{ kind: 'laminate_sample', sample: 'SIM-S1', passed: true }], last: 'laminate sample' },
  { machine: 'extrusion', further: seamInspections('keel', ['spark test']), seams: [{ id: 'keel' }], last: 'spark test' },
])('a vessel from $machine goes from delivery to release, and no sooner than its last check', async ({ machine, further, seams, last }) => {
  const { vessel, process, path, lots } = await build(machine, 'none')
  expect(await asQa(path)).toMatchObject({ state: 'in_production', runs: [{ verdict: 'conforming' }] })
  await expectRefused(path, 'marking')
  if (seams) expect((await send('PUT', `${path}/particulars`, { seams })).status).toBe(200)

  const [marking, visual, ...survey] = hullInspections('1', vessel, process)
  const inspections = [marking, ...survey, visual, ...further]
  for (const inspection of inspections.slice(0, -1)) await asQa(`${path}/inspections`, inspection)
  await expectRefused(path, last)
  expect(await asQa(`${path}/inspections`, inspections.at(-1))).toMatchObject({ state: 'ready', blockers: [] })

  await asQa(`${path}/release`, {})
  expect(await asQa(path)).toMatchObject({ state: 'released', verdict: 'conforming', release: { by: 'qa' } })
  for (const { id } of lots) expect((await asQa(`/lots/${id}/vessels`)).items.map((item) => item.id)).toContain(vessel)
  expect((await asQa('/rejects')).items).toEqual([])
})

test('a hull with a failed finding leaves only under a concession, and keeps its finding', async () => {
  const { vessel, process, path } = await build('biaxial', 'short-cooling')
  for (const inspection of hullInspections('1', vessel, process)) await asQa(`${path}/inspections`, inspection)
  expect((await asQa(path)).state).toBe('on_hold')
  await expectRefused(path, 'roto.cooling')

  await asQa(`${path}/dispositions`, { kind: 'concession', reason: 'It measures true', approval_reference: 'SIM-C1' })
  expect(await asQa(`${path}/release`, {})).toMatchObject({ state: 'released', verdict: 'conceded', runs: [{ verdict: 'nonconforming' }] })
})
