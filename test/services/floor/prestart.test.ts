import { describe, expect, it } from 'vitest'
import { Job } from '../../../rules/prestart.ts'
import { DAY_MS, HOUR_MS, iso, MINUTE_MS } from '../../../rules/time.ts'
import { checkPrestart } from '../../../services/floor/prestart.ts'
import { openFloor } from '../../support/floor.ts'
import { DINGHY, moulding, POWDER, START, YARD } from '../../support/yard.ts'

const HULL = { asset: 'oven-a', recipe: DINGHY.id, vessel: 'V-9', lots: [POWDER.id], mould: 'MLD-2', powder_kg: 28 }
const SEAM = { asset: 'weld-bench', recipe: 'wps-butt-10', vessel: 'V-9', lots: ['PLT-26-02'], welder: 'WLD-3', seam: 'S1' }
const LAY_UP = { asset: 'layup-hall', recipe: 'launch-7', vessel: 'V-9', lots: ['UP-26-11'], mould: 'MLD-7', crew: 'A' }

/** A floor on which every sensor is alive, with a day of climate. `air` bends a reading, by minutes before now. */
async function readyFloor(air = (_minutes) => ({})) {
  const floor = openFloor()
  const climate = Array.from({ length: 151 }, (_, i) => 1500 - i * 10).flatMap((minutes) =>
    ['bench', 'gantry'].map((sensor) => ({ ts: iso(START - minutes * MINUTE_MS), sensor, air_temp_c: 22, rh_pct: 55, ...air(minutes) })),
  )
  await floor.publish('layup-hall', 'readings', climate)
  await floor.publish('weld-bench', 'readings', { melt_temp_c: 30, gas_temp_c: 30 })
  await floor.publish('oven-a', 'readings', [
    { sensor: 'keel', mould_temp_c: 35 },
    { sensor: 'deck', mould_temp_c: 35 },
    { sensor: 'drive', major_rpm: 0, minor_rpm: 0 },
  ])
  const check = (job) => checkPrestart(floor.core, Job.parse(job), Date.now())
  return { floor, check, against: (job) => [...new Set(check(job).reasons.map(({ rule }) => rule))] }
}

describe('the pre-start check', () => {
  it.for([HULL, SEAM, LAY_UP, { ...HULL, powder_kg: 27.72 }])('gives a go on $asset, and writes nothing', async (job) => {
    const { floor, check } = await readyFloor()
    const head = floor.core.ledger.head()
    expect(check(job)).toMatchObject({ go: true, at: iso(START), reasons: [], warnings: [] })
    expect(floor.core.ledger.head()).toEqual(head)
  })

  it.for([
    ['a light charge', { ...HULL, powder_kg: 27.71 }, 'roto.powder'],
    ['no weighing', { ...HULL, powder_kg: undefined }, 'roto.powder'],
    ['an unknown recipe', { ...HULL, recipe: 'none' }, 'recipe.approved'],
    ['a recipe of another process', { ...SEAM, recipe: DINGHY.id }, 'recipe.approved'],
    ['an unknown lot', { ...HULL, lots: ['none'] }, 'lot.certificate'],
    ['no vessel', { ...HULL, vessel: undefined }, 'run.sequence'],
    ['an unknown asset', { ...HULL, asset: 'none' }, 'run.sequence'],
    ['a store', { ...HULL, asset: 'cold-room' }, 'run.sequence'],
    ['an unknown welder', { ...SEAM, welder: 'none' }, 'weld.qualification'],
    ['a qualification that will have lapsed', { ...SEAM, at: '2027-08-01T00:00:00+08:00' }, 'weld.qualification'],
    ['resin that will have expired', { ...LAY_UP, at: '2026-09-12T08:00:00+08:00' }, 'lot.expiry'],
  ])('refuses %s', async ([, job, rule]) => {
    const { check } = await readyFloor()
    expect(check(job)).toMatchObject({ go: false, reasons: [{ rule, clause: expect.stringMatching(/\w/) }] })
  })

  it("goes by the recipe's own limits and waivers, and only warns of a heavy charge", async () => {
    const { floor, check, against } = await readyFloor()
    expect(check({ ...HULL, powder_kg: 29 })).toMatchObject({ go: true, warnings: [{ rule: 'roto.powder' }] })
    const limits = { 'roto.powder': { tolerance_pct: 0.5 } }
    const hall = { ...YARD.recipes[1], limits: { 'lam.humidity': { max_pct: 50 } } }
    const wps = { ...YARD.recipes[2], waivers: { 'weld.qualification': 'Kept on paper' } }
    floor.core.apply({ recipes: [{ ...DINGHY, limits }, hall, wps] }, 'qa')
    const jobs = [{ ...HULL, powder_kg: 27.8 }, LAY_UP, { ...SEAM, welder: 'none' }]
    expect(jobs.map(against)).toEqual([['roto.powder'], ['lam.humidity'], []])
  })

  it('refuses a silent sensor, and a faulty one', async () => {
    const { floor, check, against } = await readyFloor()
    await floor.publish('oven-a', 'readings', { sensor: 'keel', mould_temp_c: 2047.75 })
    expect(check(HULL).reasons).toMatchObject([{ rule: 'sensor.fault', message: expect.stringContaining('keel') }])
    floor.wait(10)
    expect(against(SEAM)).toEqual([])
    floor.wait(1)
    expect(against(SEAM)).toEqual(['sensor.silent'])
  })

  it('refuses a busy moulder and a number that is taken, but not a shared zone', async () => {
    const { floor, check, against } = await readyFloor()
    await floor.send(...moulding({ start: START - DAY_MS, asset: 'oven-b', vessel: 'V-9' }).batches())
    expect([HULL, SEAM].map(against)).toEqual([['vessel.marking'], []])
    floor.core.vessels.dispose('V-9', { kind: 'scrap', reason: 'Dropped from the crane' }, 'qa')
    expect(check(SEAM).reasons).toMatchObject([{ message: 'Vessel V-9 is scrapped. Check the number' }])
    for (const asset of ['oven-a', 'layup-hall']) await floor.publish(asset, 'events', { type: 'run.started', run: asset, ts: iso(START) })
    expect(check({ ...HULL, vessel: 'V-10' }).reasons).toMatchObject([{ message: expect.stringContaining('busy with run oven-a') }])
    expect(against({ ...LAY_UP, vessel: 'V-10' })).toEqual([])
  })

  it.for([
    ['a cold night', (minutes) => (minutes === 600 ? { air_temp_c: 17.9 } : {}), 'lam.preheat'],
    ['a gap in the night', (minutes) => (minutes > 500 && minutes < 600 ? { air_temp_c: undefined } : {}), 'lam.preheat'],
    ['damp air now', (minutes) => (minutes === 0 ? { rh_pct: 81 } : {}), 'lam.humidity'],
    ['a mould below the dew point', (minutes) => (minutes === 0 ? { surface_temp_c: 10 } : {}), 'lam.condensation'],
  ])('refuses a lamination after %s', async ([, air, rule]) => {
    const { check, against } = await readyFloor(air)
    expect([against(LAY_UP), check(LAY_UP).zone.safe_to_start]).toEqual([[rule], false])
  })

  it('says when a zone that was cold will be safe', async () => {
    const { check } = await readyFloor((minutes) => (minutes === 600 ? { air_temp_c: 17.9 } : {}))
    expect(check(LAY_UP).zone.safe_at).toBe(iso(START + 14 * HOUR_MS + 1))
  })

  it('does not judge a start in the past', async () => {
    const { check } = await readyFloor()
    expect(() => check({ ...HULL, at: iso(START - HOUR_MS) })).toThrow('at: is in the past')
  })
})
