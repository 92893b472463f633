import { expect, test, vi } from 'vitest'
import { iso } from '../../../rules/time.ts'
import { InspectionInput } from '../../../rules/vessel/schemas.ts'
import { type AmendmentRequest, amendRun } from '../../../services/floor/amend.ts'
import { eventId } from '../../../services/floor/event-log.ts'
import { recordOnSample } from '../../../services/registers/samples.ts'
import { openFloor } from '../../support/floor.ts'
import { type MouldingOptions, moulding, POWDER, START, YARD } from '../../support/yard.ts'

const HOUR = 3_600_000
const SECTION = { kind: 'sectioning', points_mm: Array(20).fill(8), rule_thickness_mm: 7 }

function openYard(vessels_before = 0) {
  const floor = openFloor({ now: START + 480 * HOUR, yard: { ...YARD, moulds: [{ id: 'MLD-2', vessels_before }] } })
  const inspect = (id: string, input: object) =>
    floor.core.vessels.inspect(id, InspectionInput.parse(input), 'qa').inspections.at(-1)?.id ?? 0
  return {
    floor,
    inspect,
    /** Moulds and inspects vessel V`n`, `n` hours in. */
    async make(n: number, options: MouldingOptions = {}) {
      await floor.send(...moulding({ id: `R${n}`, vessel: `V${n}`, start: START + n * HOUR, ...options }).batches())
      inspect(`V${n}`, { kind: 'marking', passed: true, material_plate: true })
      inspect(`V${n}`, { kind: 'visual', passed: true })
    },
    release: (id: string) => floor.core.vessels.release(id, {}, 'qa'),
    listed: (query: object) => floor.core.vessels.list({ limit: 100, ...query }).items.map(({ id }) => id),
    doubts: () => floor.alarms('vessel.released').map(({ state }) => state),
    events: (run: string) => floor.core.runs.evidence.facts(run)?.events.map(eventId) ?? [],
    amend: (run: string, request: object) => amendRun(floor.core, run, { reason: 'A slip', ...request } as AmendmentRequest, 'qa'),
    spike: (n: number) => floor.publish('oven-a', 'readings', { ts: iso(START + n * HOUR + 5000), sensor: spiked, mould_temp_c: 52 }),
  }
}
const spiked = moulding().readings.find(({ quantity }) => quantity === 'mould_temp_c')?.sensor

test('a list and a release both see late evidence at once', async () => {
  const { make, listed, spike, release } = openYard()
  await make(1)
  await make(2)
  expect(listed({ state: 'ready' })).toEqual(['V2', 'V1'])
  await spike(1)
  expect(listed({ state: 'on_hold' })).toEqual(['V1'])
  await spike(2)
  expect(() => release('V2')).toThrow('roto.temperature')
  expect(listed({ state: 'ready' })).toEqual([])
})

test('a list that is slow to judge its vessels ends its page early, and the next pages skip none', async () => {
  const { floor, make, spike } = openYard()
  for (const n of [1, 2, 3]) await make(n)
  for (const n of [1, 3]) await spike(n)
  const { vessels } = floor.core
  const review = vessels.reviewOrHold.bind(vessels)
  vi.spyOn(vessels, 'reviewOrHold').mockImplementation((id) => {
    review(id)
    floor.skipTo(Date.now() + 1000)
  })
  const first = vessels.list({ limit: 100, state: 'on_hold' })
  expect(first).toMatchObject({ items: [{ id: 'V3' }], next: expect.any(String) })
  expect(vessels.list({ limit: 100, state: 'on_hold', cursor: first.next })).toMatchObject({ items: [{ id: 'V1' }], next: null })
})

test('late evidence flags a released vessel, even if the service stops before judging it', async () => {
  const { floor, make, spike, release, doubts, listed } = openYard()
  await make(1)
  const released = release('V1').release
  await spike(1)
  floor.restart()
  expect(doubts()).toEqual([])
  floor.wait(2)
  expect(doubts()).toEqual(['active_unacked'])
  floor.core.runs.markStale('R1')
  floor.restart()
  floor.wait(2)
  expect(doubts()).toEqual(['active_unacked'])
  expect(listed({ flagged: true })).toEqual(['V1'])
  expect(floor.core.vessels.get('V1')).toMatchObject({ state: 'released', verdict: 'nonconforming', release: released })
  const conceded = floor.core.vessels.dispose('V1', { kind: 'concession', reason: 'One reading', approval_reference: 'C-1' }, 'qa')
  expect(conceded).toMatchObject({ flagged: false, verdict: 'conceded', flags: [{}, { reasons: [] }] })
  expect(doubts()).toEqual(['cleared_unacked'])
})

test('a corrected register flags a released vessel', async () => {
  const { floor, make, release, doubts } = openYard()
  await make(1)
  release('V1')
  floor.core.apply({ lots: [{ ...POWDER, recycled: true }] }, 'qa')
  floor.wait(2)
  expect(doubts()).toEqual(['active_unacked'])
})

test.each([
  ['renumbers', (events: string[]) => ({ action: 'correct', event: events[0], fields: { vessel: 'V9' } })],
  ['voids', (events: string[]) => ({ action: 'void', events })],
])('an amendment that %s its run flags a released vessel', async (_name, request) => {
  const { floor, make, release, doubts, amend, events } = openYard()
  await make(1)
  release('V1')
  amend('R1', request(events('R1')))
  floor.wait(2)
  expect(doubts()).toEqual(['active_unacked'])
  expect(floor.core.vessels.get('V1')?.reasons[0]).toContain('Run R1, on which the release relied')
})

test('a mistyped number leaves no vessel behind', async () => {
  const { floor, amend, events, listed } = openYard()
  await floor.send(...moulding({ id: 'R1', vessel: 'typo' }).batches())
  expect(listed({})).toEqual(['typo'])
  amend('R1', { action: 'correct', event: events('R1')[0], fields: { vessel: 'V1' } })
  expect(listed({})).toEqual(['V1'])
  expect(floor.core.vessels.get('typo')).toBeUndefined()
})

test('a corrected number sheds no failed inspection, until that is withdrawn', async () => {
  const { floor, make, inspect, amend, events, listed } = openYard()
  await make(1)
  const failed = inspect('V1', { kind: 'visual', passed: false })
  amend('R1', { action: 'correct', event: events('R1')[0], fields: { vessel: 'V9' } })
  inspect('V9', { kind: 'marking', passed: true, material_plate: true })
  inspect('V9', { kind: 'visual', passed: true })
  expect(floor.core.vessels.get('V9')).toMatchObject({
    state: 'on_hold',
    reasons: [expect.stringContaining(`failed inspection ${failed}`)],
  })
  floor.core.vessels.withdraw('V1', failed, 'Another boat', 'qa')
  expect(listed({ state: 'ready' })).toEqual(['V9'])
})

test.each([
  ['before', 'on_hold'],
  ['after', 'in_production'],
])('a number scrapped %s it is corrected leaves the new one %s', async (when, state) => {
  const { floor, make, amend, events } = openYard()
  await make(1)
  const scrap = () => floor.core.vessels.dispose('V1', { kind: 'scrap', reason: 'Not a boat' }, 'qa')
  if (when === 'before') scrap()
  amend('R1', { action: 'correct', event: events('R1')[0], fields: { vessel: 'V9' } })
  if (when === 'after') scrap()
  expect(floor.core.vessels.get('V9')?.state).toBe(state)
})

test("a moulding that was put under another hull's number takes none of its failures along", async () => {
  const { floor, make, inspect, amend, events } = openYard()
  await make(1)
  await make(2)
  amend('R2', { action: 'correct', event: events('R2')[0], fields: { vessel: 'V1' } })
  inspect('V1', { kind: 'visual', passed: false })
  const [start] = floor.core.runs.read('R2')?.events.map(eventId) ?? []
  amend('R2', { action: 'correct', event: start, fields: { vessel: 'V2' } })
  expect(['V1', 'V2'].map((id) => floor.core.vessels.get(id)?.state)).toEqual(['on_hold', 'ready'])
})

test.each([
  ['renumbers', (events: string[]) => ({ action: 'correct', event: events[0], fields: { vessel: 'V9' } })],
  ['renames', (events: string[]) => ({ action: 'move', events, to_run: 'R9' })],
])('a thin section holds its block when an amendment %s its run', async (_name, request) => {
  const { floor, make, inspect, amend, events, listed } = openYard()
  await make(1)
  await make(2)
  const thin = inspect('V1', { ...SECTION, rule_thickness_mm: 9 })
  amend('R1', request(events('R1')))
  expect(listed({ state: 'ready' })).toEqual([])
  floor.core.vessels.withdraw('V1', thin, 'Never cut', 'qa')
  expect(listed({ state: 'ready' })).toContain('V2')
})

test('a re-test clears the block, and not the vessel that was too thin', async () => {
  const { make, inspect, listed } = openYard()
  for (const n of [1, 2, 3]) await make(n)
  inspect('V2', { ...SECTION, retest_of: inspect('V1', { ...SECTION, rule_thickness_mm: 9 }) })
  expect([listed({ state: 'ready' }), listed({ verdict: 'nonconforming' })]).toEqual([['V3'], ['V1']])
})

test('a repair covers neither a missing certificate nor a missed sectioning', async () => {
  const { floor, make, inspect } = openYard(199)
  floor.core.apply({ lots: [{ ...POWDER, certificate: undefined }] }, 'qa')
  await make(1, { powder: [27] })
  const repair = (checks?: string[]) => floor.core.vessels.dispose('V1', { kind: 'repair', reason: 'Built up', checks }, 'qa')
  expect(() => repair(['finding/roto.powder/R1', 'sectioning/R1'])).toThrow('A repair cannot cover that')
  inspect('V1', { kind: 'reinspection', repair: repair().dispositions[0]?.id, passed: true })
  expect(floor.core.vessels.get('V1')?.blockers.map(({ rule }) => rule)).toEqual(['lot.certificate', 'mould.sectioning'])
  expect(() => repair()).toThrow('A repair cannot cover that')
})

test('a rule thickness is computed only for the grade of the hull', async () => {
  const { floor, make, inspect } = openYard()
  await make(1)
  const scantling = { panel: 'bottom', length_m: 6, speed_kn: 20, spacing_m: 0.4 }
  const survey = (grade: string) => ({
    kind: 'thickness',
    area: 'bottom',
    points_mm: Array(20).fill(12),
    scantling: { ...scantling, grade },
  })
  expect(() => inspect('V1', survey('HDPE'))).toThrow('is made of MDPE')
  inspect('V1', survey('MDPE'))
  expect(floor.core.vessels.get('V1')?.verdict).toBe('nonconforming')
})

test('a run that starts after its sample was disposed of fails until a new one is taken', async () => {
  const { floor, make, listed } = openYard()
  await make(1)
  recordOnSample(floor.core, 'RS-88', { type: 'moved', location: 'Laboratory' }, 'qa')
  recordOnSample(floor.core, 'RS-88', { type: 'disposed', reason: 'Used in a test' }, 'qa')
  floor.skipTo(START + 482 * HOUR)
  await make(481)
  floor.core.runs.markStale('R1')
  expect(listed({ state: 'ready' })).toEqual(['V1'])
  expect(floor.core.vessels.get('V481')?.reasons).toEqual([expect.stringContaining('was disposed of on 2026-05-31')])
  floor.core.apply({ lots: [{ ...POWDER, sample: { id: 'RS-89', location: 'Bin 5' } }] }, 'qa')
  expect(floor.core.vessels.get('V481')).toMatchObject({ state: 'ready', samples: [{ id: 'RS-89', location: 'Bin 5' }] })
})

test('the 200th in order of moulding waits for a sectioning, and is flagged if that is withdrawn', async () => {
  const { floor, make, inspect, listed, release, doubts } = openYard(198)
  const { vessels } = floor.core
  await make(2)
  expect(listed({ state: 'ready' })).toEqual(['V2'])
  expect(vessels.mouldStatus('MLD-2')).toEqual({ vessels: 199, sectioned: 0, until_due: 1 })
  await make(1)
  expect(listed({ state: 'on_hold' })).toEqual(['V2'])
  const section = inspect('V1', SECTION)
  expect([listed({ state: 'ready' }), listed({ state: 'scrapped' })]).toEqual([['V2'], ['V1']])
  expect(vessels.mouldStatus('MLD-2')).toEqual({ vessels: 200, sectioned: 1, until_due: 200 })
  expect(release('V2').release?.inspections).toContain(section)
  vessels.withdraw('V1', section, 'Never cut', 'qa')
  floor.wait(2)
  expect(doubts()).toEqual(['active_unacked'])
  floor.core.apply({ moulds: [{ id: 'MLD-2', vessels_before: 10 }] }, 'qa')
  expect(listed({ flagged: true })).toEqual([])
})

test('one laminate sample stands for the vessels of its own crew', async () => {
  const { floor, inspect } = openYard()
  for (const [run, crew] of Object.entries({ L1: 'A', L2: 'A', L3: 'B' }))
    await floor.publish('layup-hall', 'events', { type: 'run.started', ts: iso(START), run, vessel: run, recipe: 'launch-7', crew })
  const sampled = () => ['L1', 'L2', 'L3'].map((id) => floor.core.vessels.get(id)?.checks.find(({ rule }) => rule === 'frp.sample')?.status)
  const failed = inspect('L2', { kind: 'laminate_sample', sample: 'S1', passed: false })
  expect(sampled()).toEqual(['fail', 'fail', 'pending'])
  const retest = { kind: 'laminate_sample', sample: 'S2', passed: true, retest_of: failed }
  expect(() => inspect('L3', retest)).toThrow('retest_of')
  inspect('L1', retest)
  expect(sampled()).toEqual(['pass', 'pass', 'pending'])
})

test("a seam is inspected once it is welded, by its WPS's tests", async () => {
  const { floor, inspect, listed } = openYard()
  floor.core.apply({ recipes: [{ ...YARD.recipes?.find(({ id }) => id === 'wps-butt-10'), ndt: ['spark'] }] }, 'qa')
  const started = { type: 'run.started', ts: iso(START), run: 'W1', vessel: 'H1', recipe: 'wps-butt-10', welder: 'WLD-3', seam: 'keel' }
  const seen = { kind: 'weld', seam: 'keel', passed: true }
  await floor.publish('weld-bench', 'events', started)
  expect(() => inspect('H1', seen)).toThrow('still being welded')
  await floor.publish('weld-bench', 'events', { type: 'run.ended', ts: iso(START + 60_000), run: 'W1' })
  expect(() => inspect('H1', { ...seen, seam: 'chine' })).toThrow('no weld of seam chine')
  inspect('H1', seen)
  expect(floor.core.vessels.get('H1')?.seams).toMatchObject([{ id: 'keel', status: 'to_inspect', awaited: ['spark'] }])
  expect(listed({ welder: 'WLD-3' })).toEqual(['H1'])
})

test('a production lot waits for its sample, and once rejected is examined in full', async () => {
  const { floor, make, inspect, listed } = openYard()
  const { vessels } = floor.core
  const ids = Array.from({ length: 14 }, (_, n) => `V${n}`)
  for (const n of ids.keys()) await make(n)
  vessels.formLot({ id: 'P1', vessels: ids }, 'qa')
  expect(() => vessels.formLot({ id: 'P2', vessels: ids }, 'qa')).toThrow('is in production lot P1')
  expect(listed({ state: 'ready' })).toEqual([])
  const sample = vessels.productionLots.get('P1')?.sample ?? []
  const [spare = ''] = ids.filter((id) => !sample.includes(id))
  for (const id of sample) inspect(id, { kind: 'lot_examination', passed: true })
  expect(listed({ state: 'ready' })).toHaveLength(14)
  inspect(sample[0] ?? '', { kind: 'lot_examination', passed: false })
  expect(listed({ state: 'on_hold' }).sort()).toEqual([sample[0], spare].sort())
  inspect(spare, { kind: 'lot_examination', passed: true })
  expect(listed({ state: 'on_hold' })).toEqual([sample[0]])
})
