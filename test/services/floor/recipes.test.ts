import { describe, expect, it } from 'vitest'
import { DAY_MS, HOUR_MS, iso, MINUTE_MS } from '../../../rules/time.ts'
import { approveRecipe, draftFromRun } from '../../../services/floor/recipes.ts'
import { POWDER_LOT } from '../../../simulators/lots.ts'
import { MACHINES } from '../../../simulators/moulding/machines.ts'
import { batchesOf, cycleMessages } from '../../support/cycles.ts'
import { openFloor } from '../../support/floor.ts'
import { DINGHY, moulding, START } from '../../support/yard.ts'

const APPROVAL = { reference: 'APP-400', date: '2026-05-01' }

function later() {
  const floor = openFloor({ now: START + 10 * DAY_MS })
  return {
    floor,
    draft: (run, request) => draftFromRun(floor.core, run, request, 'qa'),
    approve: (id, approval = APPROVAL) => approveRecipe(floor.core, id, approval, 'qa'),
    verdicts: () => floor.core.runs.list({ limit: 100 }).items.map(({ verdict }) => verdict),
  }
}

describe('a recipe drafted from a trial', () => {
  it.for(['biaxial', 'rock-and-roll'])('on a %s machine fits that run, with few points', async (name) => {
    const { floor, draft, approve, verdicts } = later()
    const machine = MACHINES[name]
    floor.core.apply({ lots: [POWDER_LOT] }, 'qa')
    const [messages] = cycleMessages({ asset: 'oven-a', machine, interval_s: 10, cycles: 1 })
    await floor.send(...batchesOf(messages))
    const { id } = machine.recipe
    const recipe = draft(messages[0].body.run, { id })
    expect(Math.max(...recipe.phases.flatMap(({ temperatures }) => temperatures.map(({ curve }) => curve.length)))).toBeLessThanOrEqual(20)
    expect(verdicts()).toEqual(['incomplete'])
    expect([recipe.revision, approve(id).revision]).toEqual([1, 2])
    expect(verdicts()).toEqual(['conforming'])
  })

  it('seam needs its method, and leaves room around what was read', async () => {
    const { floor, draft, approve, verdicts } = later()
    const job = { vessel: 'V-1', recipe: 'wps-new', lots: ['PLT-26-02'], welder: 'WLD-3', seam: 'S1' }
    const readings = [214, 216, 215].map((melt_temp_c, i) => ({ ts: START + i * 5000, melt_temp_c, air_temp_c: 25 }))
    await floor.publish('weld-bench', 'readings', readings)
    await floor.publish('weld-bench', 'events', [
      { type: 'run.started', run: 'W-1', ts: START, ...job },
      { type: 'run.ended', run: 'W-1', ts: START + 12_000 },
    ])
    expect(() => draft('W-1', { id: 'wps-new' })).toThrow('method: is required')
    expect(draft('W-1', { id: 'wps-new', method: 'extrusion' }).windows).toEqual({ melt_temp_c: [203, 227] })
    approve('wps-new')
    expect(verdicts()).toEqual(['conforming'])
  })

  it('lamination has its plies and a catalyst range', async () => {
    const { floor, draft, approve, verdicts } = later()
    const climate = Array.from({ length: 9 * 48 }, (_, i) => START - DAY_MS + i * 30 * MINUTE_MS)
    const readings = climate.flatMap((ts) => ['bench', 'gantry'].map((sensor) => ({ ts, sensor, air_temp_c: 22, rh_pct: 55 })))
    const plies = [
      { kind: 'csm', weight_g_m2: 300 },
      { kind: 'wr', weight_g_m2: 800 },
    ]
    const events = [
      { type: 'run.started', vessel: 'V-1', recipe: 'punt-5', lots: ['UP-26-11'], mould: 'MLD-7', crew: 'A' },
      { type: 'resin.mixed', resin_kg: 10, catalyst_g: 150, resin_temp_c: 22 },
      ...plies.map((ply, i) => ({ type: 'ply.laid', ply: i + 1, ...ply })),
      { type: 'phase.started', phase: 'curing' },
    ].map((event, i) => ({ ...event, run: 'L-1', ts: START + i * HOUR_MS }))
    await floor.publish('layup-hall', 'readings', readings)
    await floor.publish('layup-hall', 'events', [...events, { type: 'run.ended', run: 'L-1', ts: iso(START + 7 * DAY_MS) }])
    expect(() => draft('L-1', { id: 'punt-5' })).toThrow('ply_interval_s: is required')
    expect(draft('L-1', { id: 'punt-5', ply_interval_s: [1200, 86_400] })).toMatchObject({ catalyst_pct: [1.25, 1.75], plies })
    approve('punt-5')
    expect(verdicts()).toEqual(['conforming'])
  })
})

describe('drafting', () => {
  const gap = { silent: ({ sensor, s }) => sensor === 'deck' && s > 100 && s < 240 }
  const trial = { recipe: { id: 'unregistered' } }

  it.for([
    ['an open run', { until_s: 300 }, /has not ended/],
    ['an aborted run', { end: 'run.aborted' }, /was aborted/],
    ['a failed run', { powder: [20] }, /it failed. roto.powder/],
    ['a gap', gap, /incomplete. roto.temperature: .*deck has a gap/],
    ['a gap in a trial', { ...gap, ...trial }, /deck has a gap/],
    [
      'a probe lost for a phase of a trial',
      { ...trial, silent: ({ sensor, phase }) => sensor === 'deck' && phase === 'cooling' },
      /deck in cooling/,
    ],
    ['a stall in a trial', { ...trial, speed: ({ s }) => (s >= 300 && s < 400 ? 0 : 1) }, /own draft. roto.rotation/],
    ['an unknown lot in a trial', { ...trial, lot: { id: 'none' } }, /Lot none is not registered/],
  ])('refuses %s', async ([, options, cause]) => {
    const { floor, draft } = later()
    await floor.send(...moulding(options).batches())
    expect(() => draft('R-1', { id: 'new' })).toThrow(cause)
    expect(floor.core.yard.recipes.revisions('new')).toEqual([])
  })

  it('leaves the approved revision in force, and drops a loosened limit', async () => {
    const { floor, draft, approve } = later()
    const run = moulding({ recipe: { limits: { 'roto.time': { tolerance_s: 90, approval_reference: 'LTR-17' } } } })
    floor.core.apply(run.yard, 'qa')
    await floor.send(...run.batches())
    expect(() => approve(DINGHY.id)).toThrow('already approved')
    expect(draft('R-1', { id: DINGHY.id })).not.toHaveProperty('limits')
    expect(() => approve(DINGHY.id, { ...APPROVAL, revision: 2 })).toThrow('is 3, not 2')
    expect(approve(DINGHY.id, { reference: 'APP-401' })).toMatchObject({ revision: 4, approval: { date: '2026-05-21' } })
    expect(floor.core.runs.get('R-1')).toMatchObject({ revision: 1, recipe: { revision: 2 } })
  })
})
