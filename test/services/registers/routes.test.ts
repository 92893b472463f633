import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { MAX_ATTACHMENT_BYTES } from '../../../services/store/attachments.ts'
import { sha256 } from '../../../services/store/ledger.ts'
import { until } from '../../support/processes.ts'
import { startTestService } from '../../support/service.ts'
import { moulding, POWDER } from '../../support/yard.ts'

let service: Awaited<ReturnType<typeof startTestService>>
const LOT = `/lots/${POWDER.id}`

async function send(method, path, body, role = 'qa') {
  const response = await service.request(path, { method, body: JSON.stringify(body) }, service.token[role])
  return { code: response.status, ...(await response.json()) }
}
const revision = async () => (await service.json('/runs/R-1')).revision

beforeAll(async () => {
  service = await startTestService()
  const run = moulding({ start: Date.parse('2026-03-02T00:00:00Z') })
  await service.json('/apply', run.yard)
  for (const { topic, payload } of run.batches()) await service.publish(run.asset, topic.split('/').at(-1), payload)
})

describe('lots', () => {
  it('are corrected with a history, and their runs judged again', async () => {
    const before = await revision()
    const { history } = await send('PUT', LOT, { ...POWDER, recycled: true })
    expect(history).toMatchObject([
      { by: 'admin', entry: { recycled: false } },
      { by: 'qa', changed: ['recycled'] },
    ])
    expect(await service.json('/runs/R-1')).toMatchObject({ revision: before + 1, verdict: 'nonconforming' })
    await send('PUT', LOT, POWDER)
    expect(await service.json('/runs/R-1')).toMatchObject({ revision: before + 2, verdict: 'conforming' })
  })

  it('refuse a wrong id, store or role', async () => {
    expect(await send('PUT', '/lots/other', POWDER)).toMatchObject({ code: 422, errors: [{ path: 'id' }] })
    expect(await send('PUT', LOT, { ...POWDER, storage: [{ store: 'oven-a' }] })).toMatchObject({ errors: [{ path: 'storage[0].store' }] })
    expect(await send('PUT', LOT, POWDER, 'auditor')).toMatchObject({ code: 403 })
  })

  it('go into a store and are used up with no new revision', async () => {
    const before = await revision()
    expect(await send('PUT', '/stores/silo', { temp_range_c: [5, 35] })).toMatchObject({ kind: 'store', range_c: [5, 35], lots: [] })
    expect((await send('PUT', LOT, { ...POWDER, storage: [{ store: 'silo' }] })).storage_finding.status).toBe('unknown')
    expect((await service.json('/stores')).items).toMatchObject([{ lots: [POWDER.id] }])
    await send('PUT', LOT, { ...POWDER, used_up: '2026-04-20' })
    expect((await service.json('/stores/silo')).lots).toEqual([])
    expect(await revision()).toBe(before)
  })
})

describe('attached files', () => {
  const attach = (filename, body, path = LOT) =>
    service.request(`${path}/attachments?${new URLSearchParams({ filename })}`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'text/html' },
    })

  it('come back byte for byte, only ever as a download, and count once', async () => {
    const [name, page] = ['../Prüfung "1" <b>.html', '<h1>Certificate</h1>']
    const file = await (await attach(name, page)).json()
    expect(file).toMatchObject({ filename: name, media_type: 'text/html', sha256: sha256(page), attached_by: 'admin' })
    await attach(name, page)
    expect((await service.json(LOT)).attachments).toEqual([file])
    const response = await service.request(`${LOT}/attachments/${file.id}`)
    expect(response.headers.get('content-type')).toBe('application/octet-stream')
    expect(response.headers.get('content-disposition')).toMatch(/^attachment; filename="\.\.-Pr/)
    expect(await response.text()).toBe(page)
  })

  it('are refused once altered on disk, until attached again', async () => {
    const file = await (await attach('coa.txt', 'density 0.936')).json()
    writeFileSync(join(service.data, 'attachments', file.sha256), 'density 0.940')
    await expect(service.json(`${LOT}/attachments/${file.id}`)).rejects.toThrow('has been altered')
    await attach('coa.txt', 'density 0.936')
    expect(await (await service.request(`${LOT}/attachments/${file.id}`)).text()).toBe('density 0.936')
  })

  it('need content, a plain name, an owner and a size within the limit', async () => {
    const tries = [
      attach('a', ''),
      attach('a\r\nb', 'x'),
      attach('a', 'x', '/lots/none'),
      attach('a', Buffer.alloc(MAX_ATTACHMENT_BYTES + 1)),
    ]
    expect((await Promise.all(tries)).map(({ status }) => status)).toEqual([422, 422, 404, 413])
  })
})

describe('samples', () => {
  const record = (action, id = 'RS-88') => send('POST', `/samples/${id}/history`, action)

  it('are moved, tested and disposed of once, with no new revision', async () => {
    const before = await revision()
    expect(await service.json('/samples/RS-88')).toMatchObject({ lot: POWDER.id, location: POWDER.sample.location, state: 'retained' })
    expect(await record({ type: 'moved', location: 'Lab' })).toMatchObject({ location: 'Lab' })
    await record({ type: 'tested', test: 'Melt index', result: '2.6 g/10 min' })
    await record({ type: 'disposed', reason: 'Used in the test' })
    expect(await record({ type: 'disposed', reason: 'Again' })).toMatchObject({ code: 409 })
    expect(await record({ type: 'moved', location: 'Shelf' })).toMatchObject({ code: 409 })
    const history = ['moved', 'tested', 'disposed'].map((type) => ({ type, by: 'qa', at: expect.any(String) }))
    expect((await service.json(LOT)).retained_sample).toMatchObject({ state: 'disposed', location: null, history })
    expect(await revision()).toBe(before)
  })

  it('belong to one lot', async () => {
    const twin = (id) => ({ ...POWDER, id, sample: { id: 'S-2', location: 'Bin 1' } })
    await send('PUT', '/lots/A', twin('A'))
    expect(await send('PUT', '/lots/B', twin('B'))).toMatchObject({ code: 409, detail: 'sample.id: S-2 is the sample of lot A' })
    await service.json('/apply', { lots: [twin('B')] })
    expect((await service.json('/lots/A')).retained_sample.also_claimed_by).toEqual(['B'])
    expect(await record({ type: 'moved', location: 'Lab' }, 'S-2')).toMatchObject({ code: 409 })
  })
})

describe('sensors', () => {
  const KEEL = '/assets/oven-a/sensors/keel'

  it('keep every calibration, and neither that nor a later instrument gives a past run a new revision', async () => {
    await send('PUT', KEEL, {})
    const before = await revision()
    await send('POST', `${KEEL}/calibrations`, { date: '2025-04-01', valid_until: '2026-03-31', certificate: 'CAL-1' })
    await send('POST', `${KEEL}/calibrations`, { date: '2026-04-02', valid_until: '2099-01-01', certificate: 'CAL-2' })
    await send('PUT', '/assets/oven-a/sensors/spare', { installed: '2026-03-03' })
    await send('PUT', KEEL, { removed: '2026-05-01' })
    const validOn = async (day) => (await service.json(`${KEEL}?day=${day}`)).calibration?.certificate
    expect(await Promise.all(['2026-03-31', '2026-04-01', '2026-04-02'].map(validOn))).toEqual(['CAL-1', undefined, 'CAL-2'])
    expect((await service.json(KEEL)).history.map(({ changed }) => changed)).toEqual([[], ['calibrations'], ['calibrations'], ['removed']])
    expect((await service.json('/sensors')).items.map(({ in_service }) => in_service)).toEqual([false, true])
    expect(await revision()).toBe(before)
  })

  it('refuse dates that cannot be', async () => {
    expect((await send('POST', `${KEEL}/calibrations`, { date: '2026-04-02', valid_until: '2026-04-01' })).code).toBe(422)
    expect((await send('POST', `${KEEL}/calibrations`, { date: '2098-01-01', valid_until: '2099-01-01' })).code).toBe(422)
    expect((await send('PUT', KEEL, { installed: '2026-04-02', removed: '2026-04-01' })).errors).toMatchObject([{ path: 'removed' }])
  })
})

it('lists a mould that only runs name, and reminds of its sectioning once its past is known', async () => {
  expect((await service.json('/moulds')).items).toEqual([
    { id: 'MLD-2', registered: false, vessels: 1, sectioned: 0, until_due: 199, lamination_only: false },
  ])
  expect(await send('PUT', '/moulds/MLD-2', { vessels_before: 194 })).toMatchObject({ registered: true, vessels: 195, until_due: 5 })
  await until(async () => (await service.json('/alarms?asset=mould%2FMLD-2')).items.length === 1)
})
