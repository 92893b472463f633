import { expect, onTestFinished, test } from 'vitest'
import { amendRun } from '../../../services/floor/amend.ts'
import { recordManualReadings } from '../../../services/floor/manual-readings.ts'
import { gatherRecord, withRecord } from '../../../services/records/gather.ts'
import { recordPdf } from '../../../services/records/pdf/record.ts'
import { recordOnSample } from '../../../services/registers/samples.ts'
import { storageReader } from '../../../services/registers/storage-task.ts'
import { openSnapshot } from '../../../services/workers/snapshot.ts'
import { Workers } from '../../../services/workers/workers.ts'
import { openFloor } from '../../support/floor.ts'
import { lamination } from '../../support/lamination.ts'
import { needs } from '../../support/processes.ts'
import { startTestService } from '../../support/service.ts'
import { WELDER, welding } from '../../support/welding.ts'
import { MOULDER, moulding, POWDER, type SampleRun, START, YARD } from '../../support/yard.ts'
import { pagesOf, qrCodeOf, rightEdgeOf } from './read-pdf.ts'

const BASE = 'https://yard.example'
const CONCESSION = { kind: 'concession', reason: 'Thickness is sufficient', approval_reference: 'CON-4' } as const

async function made(...runs: SampleRun[]) {
  const floor = openFloor({ now: START + 30 * 86_400_000 })
  const { core } = floor
  for (const run of runs) {
    core.apply(run.yard, 'qa')
    await floor.send(...run.batches())
  }
  const id = runs[0]?.events.flatMap((event) => (event.type === 'run.started' ? event.vessel : []))[0] as string
  const workers = new Workers(floor.data)
  onTestFinished(() => workers.close())
  const gather = (base = BASE) => gatherRecord(core, id, base, storageReader(core, workers))
  async function print(input = gather()) {
    const snapshot = openSnapshot(floor.data)
    return recordPdf(JSON.parse(JSON.stringify(await input)), snapshot).finally(snapshot.close)
  }
  function inspect() {
    core.vessels.inspect(id, { kind: 'marking', passed: true, material_plate: true }, 'QA lead')
    core.vessels.inspect(id, { kind: 'visual', passed: true }, 'QA lead')
  }
  const late = (s: number, value = 500) =>
    floor.publish(MOULDER.id, 'readings', { ts: START + s * 1000, sensor: 'spare', oven_temp_c: value })
  return { floor, core, workers, id, gather, print, inspect, late, read: async () => pagesOf(await print()) }
}

test.skipIf(needs('pdftotext'))('page one calls a hull conforming only while it is', async () => {
  const { core, id, read, inspect } = await made(moulding())
  const front = async () => (await read())[0]
  expect(await front()).toContain('Unfinished. In production')
  expect(await front()).not.toMatch(/conforming/i)
  inspect()
  expect(await front()).toContain('Conforming. Not yet released')
  core.vessels.release(id, {}, 'QA lead')
  expect(await front()).toContain('Conforming. Released Released by QA lead on 2026-06-10 08:00:00')
  core.vessels.inspect(id, { kind: 'visual', passed: false }, 'QA lead')
  expect(await front()).toContain('Flagged after release. Nonconforming')
  core.vessels.dispose(id, { kind: 'scrap', reason: 'Cracked' }, 'QA lead')
  expect(await front()).toContain('Scrapped. Not for use')
})

test.skipIf(needs('pdftotext'))('a released hull whose lot is quarantined is not called conforming', async () => {
  const { core, id, read, inspect } = await made(moulding())
  inspect()
  core.vessels.release(id, {}, 'QA lead')
  core.vessels.changeQuarantine(POWDER.id, { action: 'quarantined', reason: 'Supplier recall' }, 'QA lead')
  const [front] = await read()
  expect(front).toMatch(/Flagged after release\. Material in quarantine .*Supplier recall/)
  expect(front).not.toMatch(/conforming/i)
})

test.skipIf(needs('pdftotext'))('a conceded hull shows each deviation with its disposition, and the data of 4.B.4.2', async () => {
  const { core, id, gather, read, inspect } = await made(
    moulding({ powder: [27], offset: ({ s }) => (s === 300 ? 30 : 0), silent: ({ s }) => s > 600 && s < 760 }),
  )
  inspect()
  expect((await read())[0]).toContain('None. It stands against the vessel')
  core.vessels.dispose(id, CONCESSION, 'QA lead')
  core.vessels.release(id, {}, 'QA lead')
  const pages = await read()
  expect(pages[0]).toContain('Accepted by concession. Released')
  expect(pages[0]).not.toMatch(/conforming/i)
  expect(pages[0]?.match(/Approval CON-4/g)).toHaveLength((await gather()).vessel.checks.filter(({ status }) => status !== 'pass').length)
  expect(pages[1]).toContain('Weighed quantity of powder 27 kg 28 kg')
  expect(pages[1]).toContain(`Density ${POWDER.density_g_cm3} g/cm³`)
  expect(pages[1]).toContain(`Melt index ${POWDER.melt_index_g_10min} g/10 min`)
  for (const time of ['Sintering', 'After-sintering', 'Cooling', 'Total moulding'])
    expect(pages[1]).toMatch(new RegExp(`${time} time \\d+ min`))
  expect(pages.join()).toContain('RS-88, kept at QA cupboard, bin 3')
  for (const [index, page] of pages.entries())
    expect(page).toContain(`Vessel ${id} · Record revision 2 Digest ${(await gather()).digest} Page ${index + 1} of ${pages.length}`)
})

test('the revision and digest change with what is printed, and only then', async () => {
  const { floor, core, id, gather, print, inspect, late } = await made(moulding())
  const calibrate = (...dates: string[]) =>
    core.apply(
      { assets: [{ ...MOULDER, sensors: [{ id: 'drive', calibrations: dates.map((date) => ({ date, valid_until: '2027-01-01' })) }] }] },
      'qa',
    )
  const changes = [
    inspect,
    () => late(5),
    () => calibrate('2026-01-01'),
    () => recordOnSample(core, 'RS-88', { type: 'moved', location: 'Bin 4' }, 'qa'),
    () => core.vessels.release(id, {}, 'qa'),
  ]
  const digests = new Set([(await gather()).digest])
  for (const change of changes) {
    await change()
    digests.add((await gather()).digest)
  }
  expect([digests.size, (await gather()).revision]).toEqual([6, 6])
  const before = await print()
  floor.wait(60)
  calibrate('2026-01-01', '2026-06-01')
  await floor.send(...moulding({ id: 'R-2', start: START + 7_200_000 }).batches())
  expect((await print()).equals(before)).toBe(true)
  expect(await gather('http://other.example')).toMatchObject({ revision: 6, digest: [...digests].at(-1) })
})

test.skipIf(needs('pdftotext'))('evidence that arrives after gathering is never drawn under the older verdict', async () => {
  const { core, workers, id, gather, print, late } = await made(moulding())
  await late(5)
  await late(25)
  const stale = await gather()
  await late(15)
  await expect(print(stale)).rejects.toThrow('not what the verdict sealed')
  let attempts = 0
  const pdf = await withRecord({ core, workers }, id, BASE, async (input) => {
    if (attempts++ === 0) await late(16)
    return print(input)
  })
  expect(attempts).toBe(2)
  expect(pagesOf(pdf)[0]).toContain((await gather()).digest)
})

test.skipIf(needs('pdftotext'))('an open run prints while its readings keep coming', async () => {
  const { floor, gather, print } = await made(moulding({ until_s: 300 }))
  const input = await gather()
  await floor.send(...moulding({ until_s: 400 }).batches().slice(0, 1))
  expect(pagesOf(await print(input))[1]).toContain('Cooling time Not recorded')
})

test.skipIf(needs('pdftotext'))('amendments, hand readings, old verdicts and lapsed calibrations are said plainly', async () => {
  const { core, gather, read } = await made(moulding({ powder: [2.8] }))
  const lapsed = { id: 'drive', calibrations: [{ date: '2025-01-01', valid_until: '2026-05-10', certificate: 'CAL-9' }] }
  core.apply({ assets: [{ ...MOULDER, sensors: [lapsed] }] }, 'qa')
  const event = (await gather()).runs[0]?.events.find(({ event }) => event.type === 'powder.weighed')?.id as string
  amendRun(core, 'R-1', { action: 'correct', event, fields: { powder_kg: 28 }, reason: 'Misplaced point' }, 'QA lead')
  recordManualReadings(core, MOULDER.id, { ts: START + 5000, sensor: 'door', oven_temp_c: 251.5 }, 'Probe 3', 'Shift lead')
  const pages = await read()
  expect(pages[0]).toMatch(/Amended .* Manual readings .* no valid calibration/)
  const text = pages.join()
  expect(text).toMatch(/Powder: 2\.8 kg.* Powder: 28 kg.* Misplaced point/)
  expect(text).toContain('251.5 °C Probe 3 Shift lead')
  expect(text).toMatch(/Superseded run verdicts .* R-1 1 Nonconforming/)
  expect(text).toContain('certificate CAL-9 2026-05-11 Lapsed')
  expect(text).toMatch(/oven-a \/ door oven temperature 2026-05-11 None on record/)
})

test.skipIf(needs('pdftotext'))('names print in any script or by code, and long ids wrap', async () => {
  const vessel = 'W'.repeat(128)
  const { core, print } = await made(
    welding({ id: 'X'.repeat(128), vessel, seam: '船\u200b1', welder: { name: 'Soudeur é Ñ, Συγκολλητής, Сварщик' } }),
  )
  core.vessels.inspect(vessel, { kind: 'visual', passed: false, note: `${'line\n'.repeat(300)}the end` }, 'qa')
  const pdf = await print()
  const pages = pagesOf(pdf)
  for (const text of ['Soudeur é Ñ', 'Συγκολλητής', 'Сварщик', '[U+8239][U+200B]1', 'the end']) expect(pages.join()).toContain(text)
  for (const page of pages) expect(page.replaceAll(' ', '')).toMatch(new RegExp(`Vessel${vessel}·Recordrevision1Digest[0-9a-f]{64}`))
  expect(rightEdgeOf(pdf)).toBeLessThan(560)
  expect(qrCodeOf(pdf)).toBe(`${BASE}/vessels/${vessel}`)
})

test.skipIf(needs('pdftotext'))('a laminated hull shows its climate, and a loosened limit with its approval', async () => {
  const limits = { 'lam.humidity': { max_pct: 85, approval_reference: 'BKI-77' } }
  const pages = await (await made(lamination({ recipe: { limits } }))).read()
  expect(pages[0]).toMatch(/Changed limit .*85.* Approval BKI-77/)
  expect(pages.join()).toContain('Relative humidity, % RH')
})

test.skipIf(needs('pdftotext'))('a record tells how the resin was stored until it was used, and no later', async () => {
  const run = lamination()
  const { floor, core, gather, read } = await made(run)
  const used = Date.parse((await gather()).vessel.runs[0].started_at)
  const storage = [{ store: 'cold', from: new Date(used - 600_000).toISOString() }]
  core.apply({ assets: [{ id: 'cold', kind: 'store' }], lots: [{ ...run.facts.lots[0], storage }] }, 'qa')
  expect((await read())[0]).toContain('log has gaps before use')
  await floor.publish('cold', 'readings', [
    { ts: used - 300_000, air_temp_c: 14 },
    { ts: used + 1000, air_temp_c: 30 },
  ])
  expect((await read()).join()).toContain('In range until it was used')
  const { digest } = await gather()
  await floor.publish('cold', 'readings', { ts: used - 1000, air_temp_c: 25.3 })
  const pages = await read()
  expect(pages[0]).toMatch(/Stored outside its temperature range .*UP-26-11/)
  expect(pages.join()).toContain('25.3 against 18 °C')
  expect((await gather()).digest).not.toBe(digest)
})

test.skipIf(needs('pdftotext'))('a thin section, its re-test and a rejected lot show on the hulls that they concern', async () => {
  const { core, gather, read } = await made(
    ...['H1', 'H2', 'H3'].map((vessel, n) => moulding({ id: `R-${n}`, vessel, start: START + n * 7_200_000 })),
  )
  const section = (vessel, mm, retest_of?) =>
    core.vessels.inspect(vessel, { kind: 'sectioning', points_mm: Array(20).fill(mm), rule_thickness_mm: 5, retest_of }, 'qa')
  const { digest } = await gather()
  const [{ id: thin }] = section('H2', 4).inspections
  section('H3', 6, thin)
  expect((await read())[0]).toContain(`passed when repeated: sectioning ${thin} on H2`)
  expect((await gather()).digest).not.toBe(digest)
  core.vessels.formLot({ id: 'PL-1', vessels: ['H1', 'H2'] }, 'qa')
  core.vessels.inspect('H1', { kind: 'lot_examination', passed: false }, 'qa')
  section('H1', 4.5)
  const pages = await read()
  expect(pages[0]).toMatch(/Rejected on its sample.*PL-1/)
  expect(pages.join()).toMatch(/The mean thickness of the section is 4\.5 mm, below 5 mm\s?qa, [\d: -]+ Fail/)
})

test.skipIf(needs('pdftotext'))('a hundred seams take few pages, and the bad ones stand out', async () => {
  const qualifications = WELDER.qualifications.map((held) => ({ ...held, valid_from: undefined, valid_until: '2026-05-10' }))
  const seams = Array.from({ length: 100 }, (_, n) =>
    welding({
      id: `S-${n}`,
      vessel: 'W-1',
      seam: `seam-${n}`,
      start: START + n * 60_000,
      seconds: 20,
      welder: n === 7 ? { id: 'W-LATE', qualifications } : {},
      value: ({ s, quantity }) => (n === 42 && s === 9 && quantity === 'melt_temp_c' ? 150 : undefined),
    }),
  )
  const pages = await (await made(...seams)).read()
  expect(pages.length).toBeLessThan(16)
  expect(pages[0]).toMatch(/Deviations \(2\).*W-LATE.*S-7.*150.*S-42/)
  expect(pages.join().match(/Traces of run \S+/g)).toEqual(['Traces of run S-42,'])
  expect(pages.join()).toMatch(/All welds but S-7 Valid W-LATE .* S-7 Lapsed/)
  for (let n = 0; n < 100; n++) expect(pages.join()).toContain(`seam-${n} Run S-${n} `)
})

test.skipIf(needs('pdftotext'))('the routes give a record and labels whose codes open the right pages', async () => {
  const service = await startTestService()
  await service.json('/apply', YARD)
  const run = moulding({ vessel: 'Δ/1' })
  const [readings, events] = run.batches()
  await service.publish(run.asset, 'readings', readings?.payload)
  await service.publish(run.asset, 'events', events?.payload)
  const hull = '/vessels/%CE%94%2F1'
  const opens = { [`${hull}/record.pdf`]: hull, [`${hull}/label.pdf`]: hull, '/samples/RS-88/label.pdf': '/trace?sample=RS-88' }
  for (const [path, page] of Object.entries(opens)) {
    const response = await service.request(path, {}, service.token.auditor)
    expect(response.headers.get('content-type')).toBe('application/pdf')
    const pdf = new Uint8Array(await response.arrayBuffer())
    expect(qrCodeOf(pdf)).toBe(service.url + page)
    if (path.endsWith('label.pdf')) expect(pagesOf(pdf)).toEqual([expect.stringMatching(/Vessel Δ\/1|sample RS-88 Lot PWD-26-05/)])
  }
  for (const path of ['/vessels/none/record.pdf', '/vessels/none/label.pdf', '/samples/none/label.pdf'])
    expect((await service.request(path)).status).toBe(404)
})
