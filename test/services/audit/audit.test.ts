// The worker runs from dist: `npm test` builds it; otherwise run `npm run build:service` first.
import { beforeAll, expect, test } from 'vitest'
import { HOUR_MS, iso, MINUTE_MS } from '../../../rules/time.ts'
import { until } from '../../support/processes.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { moulding, POWDER, START, YARD } from '../../support/yard.ts'

const DAY = 'from=2026-05-11&to=2026-05-11'
const EVER = 'from=2026-01-01&to=9999-12-31'
/** The sample yard's 11 May begins eight hours before START. */
const MIDNIGHT = START - 8 * HOUR_MS

let service: TestService
const get = (path: string, role = 'auditor') => service.json(`/audit/${path}`, undefined, service.token[role])
const section = async (id: string, period = DAY) => (await get(`gaps?${period}`)).sections.find((each) => each.id === id)
const told = async (id: string, period = DAY) =>
  (await section(id, period)).items.map(({ subject, message, runs }) => [subject.id, message, ...runs.map((run) => run.id)])
const briefRun = (asset: string, run: string, ts: number, fields: object) =>
  service.publish(asset, 'events', [
    { type: 'run.started', run, vessel: `V-${run}`, ts, ...fields },
    { type: 'run.ended', run, ts: ts + MINUTE_MS },
  ])

beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
  const calibrations = [{ date: '2025-05-11', valid_until: '2026-05-10' }]
  await service.json('/apply', {
    moulds: [{ id: 'M-1', vessels_before: 199 }],
    lots: [{ ...POWDER, id: 'BARE', received: '2026-05-11', sample: undefined, supplier: 'Πολυμερή "100%"' }],
    welders: [{ id: 'WLD-4', qualifications: [{ method: 'extrusion', valid_until: '2026-05-10' }] }, { id: 'WLD-5' }],
    assets: [
      { id: 'oven-b', kind: 'moulder', sensors: [{ id: 'keel', installed: '2026-01-01', calibrations }] },
      {
        id: 'cold-room',
        kind: 'store',
        sensors: [{ id: 'main' }, { id: 'dead', installed: '2026-05-11' }, { id: 'later', installed: '2026-05-12' }],
      },
    ],
  })
  const minutes = Array.from({ length: 140 }, (_, n) => (n - 3) * 10).filter((minute) => minute <= 600 || minute >= 660)
  const readings = minutes.map((minute) => ({ ts: MIDNIGHT + minute * MINUTE_MS, air_temp_c: 15 }))
  await service.publish('cold-room', 'readings', readings)
  await briefRun('oven-b', 'M', START, { recipe: 'dinghy-28', mould: 'M-1', lots: ['BARE', 'GHOST'] })
  await briefRun('layup-hall', 'L', START, { recipe: 'launch-7', crew: 'A' })
  for (const n of [3, 4, 5, 6]) await briefRun('weld-bench', `W${n}`, START + n * HOUR_MS, { recipe: 'wps-butt-10', welder: `WLD-${n}` })
  await briefRun('weld-bench', 'EVE', MIDNIGHT - 2 * MINUTE_MS, { recipe: 'wps-butt-10', welder: 'WLD-4' })
  await until(() => service.json('/vessels/V-EVE'))
})

test('an empty period says what was checked in every section', async () => {
  const { sections } = await get('gaps?from=2024-01-01&to=2024-12-31')
  expect(sections).toHaveLength(10)
  for (const { total, checked } of sections) expect([total, checked]).toEqual([0, expect.stringMatching(/\w/)])
})

test('deliveries with no sample, lots never registered and samples disposed of', async () => {
  expect(await told('samples')).toEqual([
    ['BARE', 'No sample is retained', 'M'],
    ['GHOST', 'Used, but never registered', 'M'],
  ])
  await service.json('/samples/RS-71/history', { type: 'disposed', reason: 'Rack cleared' })
  expect(await told('samples', EVER)).toContainEqual(['PLT-26-02', 'Sample RS-71 was disposed of by admin: Rack cleared'])
})

test('a sectioning and a laminate sample are gaps until they are entered', async () => {
  expect(await told('sectioning')).toEqual([['M-1', 'Overdue: none of vessels 1 to 200 has been sectioned', 'M']])
  expect(await told('laminate_samples')).toEqual([['launch-7', expect.stringContaining('No sample has passed yet'), 'L']])
  await service.json('/vessels/V-M/inspections', { kind: 'sectioning', points_mm: Array(20).fill(9), rule_thickness_mm: 8 })
  await service.json('/vessels/V-L/inspections', { kind: 'laminate_sample', sample: 'LS-1', passed: true })
  expect([await told('sectioning'), await told('laminate_samples')]).toEqual([[], []])
})

test('holes inside the period and at its edge, and a sensor that never reported', async () => {
  const holes = (await section('climate')).items.filter(({ subject }) => subject.id === 'cold-room')
  const at = (minute: number) => iso(MIDNIGHT + minute * MINUTE_MS)
  const end = iso(MIDNIGHT + 24 * HOUR_MS - 1)
  expect(holes.map(({ message, from, to }) => [message, from, to])).toEqual([
    ['No air temperature from sensor dead for 24 h. It has never reported', at(0), end],
    ['No air temperature from sensor main for 60 min', at(600), at(660)],
    ['No air temperature from sensor main for 80 min', at(1360), end],
  ])
  for (const { to } of (await section('climate', EVER)).items) expect(Date.parse(to)).toBeLessThanOrEqual(Date.now())
})

test('lapsed and missing qualifications and calibrations, with the runs made meanwhile', async () => {
  expect(await told('qualifications', 'from=2026-05-10&to=2026-05-11')).toEqual([
    ['WLD-4', 'The extrusion qualification expired on 2026-05-10', 'W4'],
    ['WLD-5', 'Welded with no extrusion qualification', 'W5'],
    ['W6', 'Welder WLD-6 is not registered', 'W6'],
  ])
  const calibrations = await told('calibrations')
  expect(calibrations).toContainEqual(['oven-b', 'The calibration of sensor keel expired on 2026-05-10', 'M'])
  expect(calibrations).toContainEqual(['cold-room', 'Sensor dead had no calibration'])
  expect(JSON.stringify(calibrations)).not.toContain('later')
})

test('the pick is of the vessels begun on those days in the yard', async () => {
  const { population, plan } = await get(`pick?${DAY}&seed=7`)
  expect(population).toEqual(['V-L', 'V-M', 'V-W3', 'V-W4', 'V-W5', 'V-W6'])
  expect(plan).toEqual({ sample_size: 6, accept: 0, reject: 1 })
})

test('later decisions on the work of a period, and a released vessel in doubt', async () => {
  const april = 'from=2026-04-20&to=2026-04-20'
  const run = moulding({ id: 'R-9', vessel: 'H-9', start: Date.parse('2026-04-20T02:00:00Z'), powder: [20] })
  await service.publish(run.asset, 'readings', run.batches()[0].payload)
  await service.publish(run.asset, 'events', run.batches()[1].payload)
  await until(async () => (await service.json('/runs/R-9')).verdict === 'nonconforming')
  await service.json('/vessels/H-9/inspections', { kind: 'marking', passed: true, material_plate: true })
  await service.json('/vessels/H-9/inspections', { kind: 'visual', passed: true })
  await service.json('/vessels/H-9/inspections', { kind: 'thickness', area: 'bottom', points_mm: [9, 9, 9], rule_thickness_mm: 8 })
  await service.json('/vessels/H-9/dispositions', { kind: 'concession', reason: 'Walls measured', approval_reference: 'C-1' })
  await service.json('/vessels/H-9/release', {})
  expect(await told('dispositions', april)).toEqual([['H-9', expect.stringContaining('Concession C-1 by admin: Walls measured'), 'R-9']])
  expect(await told('dispositions')).toEqual([])

  const event = { type: 'powder.weighed', ts: '2026-04-20T02:00:01Z', powder_kg: 1 }
  await service.json('/runs/R-9/amendments', { action: 'add', reason: 'Top-up missed', event })
  expect(await told('amendments', april)).toEqual([['R-9', 'Amended (add) by admin: Top-up missed', 'R-9']])
  await until(async () => (await service.json('/vessels/H-9')).flagged)
  expect(await told('flagged')).toEqual([['H-9', expect.stringContaining('Flagged since its release')]])
})

test('an overridden no-go', async () => {
  const job = await service.json('/jobs', { asset: 'oven-a', vessel: 'H-10', recipe: 'dinghy-28', lots: ['BARE'] })
  await service.json(`/jobs/${job.id}/start`, { run: 'R-10', override_reason: 'Sample follows' })
  expect(await told('overrides', EVER)).toEqual([['R-10', expect.stringMatching(/Sample follows\nAgainst: .*No sample/), 'R-10']])
})

test('the log says what changed, and search text stays text', async () => {
  await service.json('/apply', { lots: [{ ...POWDER, certificate: 'COA-9' }] }, service.token.qa)
  const [changed, first] = (await get(`log?kind=lot&subject=${POWDER.id}`)).items
  expect([changed.summary, changed.actor, changed.replaces]).toEqual([`Lot ${POWDER.id} changed`, 'qa', first.seq])
  expect(changed.changes).toEqual([{ field: 'certificate', before: 'COA-5120', after: 'COA-9' }])
  const found = async (query) => (await get(`log?${new URLSearchParams(query)}`)).items.map(({ subject }) => subject)
  expect(await found({ search: 'ΠΟΛΥΜΕΡΉ "100%"' })).toEqual(['BARE'])
  expect(await found({ search: changed.hash })).toEqual([POWDER.id])
  expect(await found({ actor: 'QA' })).toEqual([POWDER.id])
  for (const search of ["' OR 1=1 --", 'B_RE', '.*']) expect(await found({ search })).toEqual([])
  expect(await found({ to: '2024-01-01' })).toEqual([])
})

test('pages give the whole chain, with no secret, and accounts only to those who may list them', async () => {
  const secret = 'a-very-private-value'
  await service.users.create({ name: 'QA lead', role: 'qa', password: secret }, 'admin')
  await service.json('/notifications/channels', { kind: 'webhook', name: 'Hook', enabled: false, url: `${service.url}/${secret}`, secret })
  service.core.db.transaction(() => Array.from({ length: 2500 }, (_, n) => service.core.ledger.append('test', 'note', `${n}`, { n })))
  const entries = []
  for (let page = { next: '999999999' }; page.next; entries.push(...page.items)) page = await get(`log?limit=700&cursor=${page.next}`)
  expect(entries.map(({ seq }) => seq)).toEqual(entries.map((_, index) => entries.length - index))
  expect(entries.map(({ previous_hash }) => previous_hash)).toEqual([...entries.slice(1).map(({ hash }) => hash), ''])
  const stored = service.core.db.sql('SELECT hash FROM tokens UNION SELECT password_hash FROM users').all()
  for (const hidden of [secret, service.token.admin, ...stored.map(({ hash }) => hash)])
    expect(JSON.stringify(entries)).not.toContain(hidden)
  expect((await get('log?kind=user')).items.map(({ summary }) => summary)).toEqual(['User QA lead (qa) created'])
  expect((await get('log?kind=user', 'supervisor')).items).toEqual([])
})

test.each([
  ['gaps?from=2026-05-11&to=2026-05-10', 'must not be before from'],
  ['gaps?from=9000-01-01&to=9000-01-01', 'is in the future'],
  ['gaps?from=2026-02-30&to=2026-05-10', 'must be a date'],
  [`pick?${DAY}`, 'seed'],
])('%s is refused', (path, cause) => expect(get(path)).rejects.toThrow(cause))
