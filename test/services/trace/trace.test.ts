import { expect, test } from 'vitest'
import { iso } from '../../../rules/time.ts'
import { amendRun } from '../../../services/floor/amend.ts'
import { eventId } from '../../../services/floor/event-log.ts'
import { checkPrestart } from '../../../services/floor/prestart.ts'
import { recordOnSample } from '../../../services/registers/samples.ts'
import { matchesOf, trace } from '../../../services/trace/trace.ts'
import { openFloor } from '../../support/floor.ts'
import { CURE_OVEN, LAUNCH, lamination } from '../../support/lamination.ts'
import { WELDER, welding } from '../../support/welding.ts'
import { DINGHY, moulding, POWDER, START } from '../../support/yard.ts'

const HOUR = 3_600_000

async function yardOf(count: number) {
  const floor = openFloor({ now: START + 24 * HOUR })
  const mould = (n, options = {}) =>
    floor.send(...moulding({ id: `R-${n}`, vessel: `V-${n}`, start: START + n * HOUR, ...options }).batches())
  for (let n = 1; n <= count; n++) await mould(n)
  const ask = (query) => trace(floor.core, { limit: 200, ...query })
  const ids = async (query) => (await ask(query)).items.map(({ id }) => id)
  return { floor, core: floor.core, mould, ask, ids }
}

test('every subject leads to its vessels, in pages, and a vessel leads back to the present shelf', async () => {
  const { core, ask, ids } = await yardOf(3)
  for (const query of [{ sample: 'RS-88' }, { mould: 'MLD-2' }, { recipe: DINGHY.id, revision: 1 }, { asset: 'oven-a', sensor: 'keel' }])
    expect(await ids(query)).toEqual(['V-1', 'V-2', 'V-3'])
  expect(await ids({ asset: 'oven-a', sensor: 'keel', from: iso(START + 2.1 * HOUR), to: iso(START + 2.2 * HOUR) })).toEqual(['V-2'])
  expect(await ask({ lot: POWDER.id, limit: 1, cursor: 'V-1' })).toMatchObject({
    total: 3,
    items: [{ id: 'V-2', runs: ['R-2'] }],
    next: 'V-2',
  })
  recordOnSample(core, 'RS-88', { type: 'moved', location: 'Loft' }, 'qa')
  const back = await ask({ vessel: 'V-1' })
  expect(back.lots).toMatchObject([{ id: POWDER.id, sample: { id: 'RS-88', location: 'Loft' } }])
  expect(back.sources.map(({ id, sensor }) => sensor ?? id)).toEqual(['deck', 'drive', 'keel', POWDER.id, 'MLD-2', DINGHY.id])
  expect(matchesOf(core, 'r-2')).toEqual([{ kind: 'vessel', id: 'V-2' }])
  expect(() => ask({ asset: 'oven-a', sensor: 'kele' })).toThrow('no sensor')
  expect(() => ask({ lot: POWDER.id, mould: 'MLD-2' })).toThrow('exactly one')
})

test('a weighing, a reused id and a sample of two lots hide no vessel', async () => {
  const { core, mould, ids } = await yardOf(1)
  const weighing = (lot) => (events) => events.map((event) => (event.type === 'powder.weighed' ? { ...event, lot } : event))
  await mould(2, { events: weighing('STRAY') })
  await mould(3, { id: 'R-1', events: weighing('STRAY') })
  await mould(4, { lot: { id: 'TWIN' } })
  core.apply({ lots: [{ ...POWDER, id: 'TWIN' }] }, 'qa')
  expect(await ids({ lot: 'STRAY' })).toEqual(['V-2', 'V-3'])
  expect(await ids({ sample: 'RS-88' })).toEqual(['V-1', 'V-2', 'V-3', 'V-4'])
  expect(await ids({ mould: 'MLD-2' })).toContain('V-3')
})

test('an amendment moves a vessel from one lot to another, and out of its quarantine', async () => {
  const { core, ask, ids } = await yardOf(2)
  core.vessels.changeQuarantine(POWDER.id, { action: 'quarantined', reason: 'Damp' }, 'qa')
  const event = eventId(core.runs.read('R-2').start)
  amendRun(core, 'R-2', { action: 'correct', reason: 'Wrong bag', event, fields: { lots: ['OTHER'] } }, 'qa')
  expect(await ids({ lot: POWDER.id })).toEqual(['V-1'])
  expect(await ask({ lot: 'OTHER' })).toMatchObject({ lots: [{ registered: false }], items: [{ id: 'V-2' }] })
  expect(core.vessels.get('V-2').quarantines).toBeUndefined()
})

test('a welder, and a cure oven that a later revision names, lead to their vessels', async () => {
  const { floor, core, ids } = await yardOf(0)
  await floor.send(...welding({ vessel: 'V-W' }).batches(), ...lamination({ vessel: 'V-L', start: START - 200 * HOUR }).batches())
  expect(await ids({ welder: WELDER.id })).toEqual(['V-W'])
  expect(await ids({ recipe: LAUNCH.id, revision: 1 })).toEqual(['V-L'])
  core.apply({ assets: [CURE_OVEN], recipes: [{ ...LAUNCH, cure: { oven: CURE_OVEN.id, duration_s: 7200, curve: [[0, 60]] } }] }, 'qa')
  expect(await ids({ asset: CURE_OVEN.id, sensor: 'fore' })).toEqual(['V-L'])
  expect(await ids({ recipe: LAUNCH.id, revision: 1 })).toEqual([])
  expect(await ids({ recipe: LAUNCH.id, revision: 2 })).toEqual(['V-L'])
})

test('a quarantine holds, flags and alarms once, until it is lifted', async () => {
  const { floor, core, mould, ask, ids } = await yardOf(3)
  const { vessels } = core
  for (const id of ['V-1', 'V-2', 'V-3']) {
    vessels.inspect(id, { kind: 'marking', passed: true, material_plate: true }, 'qa')
    vessels.inspect(id, { kind: 'visual', passed: true }, 'qa')
    if (id !== 'V-3') vessels.release(id, {}, 'qa')
  }
  const lot = POWDER.id
  vessels.changeQuarantine(lot, { action: 'quarantined', reason: 'Damp' }, 'qa')
  await mould(4)
  expect(await ids({ lot, state: 'on_hold' })).toEqual(['V-3', 'V-4'])
  expect((await ask({ lot, state: 'released' })).items).toMatchObject([{ flagged: true }, { flagged: true }])
  expect(() => vessels.release('V-3', {}, 'qa')).toThrow('quarantine')
  expect(() => vessels.dispose('V-3', { kind: 'concession', reason: 'Fine', approval_reference: 'A' }, 'qa')).toThrow('cannot cover')
  expect(checkPrestart(core, { asset: 'oven-a', lots: [lot] }, Date.now()).reasons.map(({ rule }) => rule)).toContain('lot.quarantine')
  expect(core.runs.get('R-1')).toMatchObject({ verdict: 'conforming', revision: 1 })
  expect([...floor.alarms('lot.recall'), ...floor.alarms('vessel.released')]).toMatchObject([{ state: 'active_unacked' }])
  vessels.changeQuarantine(lot, { action: 'lifted', reason: 'Re-test passed' }, 'qa')
  expect((await ask({ lot })).items.map(({ state, flagged }) => flagged || state)).toEqual([
    'released',
    'released',
    'ready',
    'in_production',
  ])
  expect(floor.alarms('lot.recall')).toMatchObject([{ state: 'cleared_unacked' }])
})
