import { describe, expect, test } from 'vitest'
import type { SeriesTest, VesselFacts } from '../../../rules/vessel/facts.ts'
import { judgeVessel } from '../../../rules/vessel/judge.ts'
import { judgeLot, samplingPlan } from '../../../rules/vessel/production-lot.ts'
import { pressureFactor, ruleThickness } from '../../../rules/vessel/rule-thickness.ts'
import { InspectionInput } from '../../../rules/vessel/schemas.ts'
import { entered, hull, LOOKED_AT, MARKED, moulded, runOf, statuses } from './support.ts'

const only = (input: object, facts: Partial<VesselFacts> = {}) => hull({ inspections: [entered(input)], ...facts })

describe('marking and the visual check', () => {
  test('are outstanding until they are entered', () => {
    expect(judgeVessel(hull())).toMatchObject({ state: 'ready', verdict: 'conforming', blockers: [] })
    expect(judgeVessel(hull({ inspections: [] }))).toMatchObject({
      state: 'in_production',
      verdict: 'in_progress',
      blockers: [{ key: 'marking' }, { key: 'visual' }],
    })
  })
  test.each([
    [{}, 'pass'],
    [{ passed: false }, 'fail'],
    [{ material_plate: false }, 'fail'],
    [{ material_plate: undefined }, 'unknown'],
  ])('marking %j gives %s', (fields, status) => expect(statuses(only({ ...MARKED, ...fields }), 'vessel.marking')).toBe(status))
  test('a laminated vessel needs no material plate', () =>
    expect(statuses(only({ kind: 'marking', passed: true }, { runs: [runOf({ process: 'lamination' })] }), 'vessel.marking')).toBe('pass'))
  test('a moulded vessel with a laminated part needs its plate', () => {
    const runs = [moulded(), runOf({ id: 'L-1', process: 'lamination' })]
    expect(statuses(only({ kind: 'marking', passed: true }, { runs }), 'vessel.marking')).toBe('unknown')
  })
  test('a marking check from before the hull was moulded is repeated', () =>
    expect(statuses(only({ ...MARKED, inspected_at: '2026-05-11T00:05:00Z' }), 'vessel.marking')).toBe('pass pending'))
  test.each([
    ['2026-05-11T05:59:59Z', 'pass pending'],
    ['2026-05-11T06:00:00Z', 'pass'],
  ])('with lay-up ending at 06:00, a visual check at %s gives %s', (inspected_at, status) => {
    const runs = [runOf({ process: 'lamination', ended_at: null, phases: [{ name: 'curing', started_at: '2026-05-11T06:00:00.000Z' }] })]
    expect(statuses(only({ ...LOOKED_AT, inspected_at }, { runs }), 'vessel.visual')).toBe(status)
  })
  test('two mouldings under one number hold the vessel', () =>
    expect(judgeVessel(hull({ runs: [moulded(), moulded({ id: 'R-2' })] }))).toMatchObject({
      state: 'on_hold',
      blockers: [{ key: 'marking/unique' }],
    }))
  test.each([
    [{ pores_structural_pct: 14.99 }, 'pass'],
    [{ pores_structural_pct: 15 }, 'pass'],
    [{ pores_structural_pct: 15.01 }, 'fail'],
    [{ pores_other_pct: 19.99 }, 'pass'],
    [{ pores_other_pct: 20 }, 'pass'],
    [{ pores_other_pct: 20.01 }, 'fail'],
    [{ passed: false }, 'fail'],
    [{ inspected_at: '2026-05-11T00:05:00Z' }, 'pass pending'],
  ])('visual %j gives %s', (fields, status) => expect(statuses(only({ ...LOOKED_AT, ...fields }), 'vessel.visual')).toBe(status))
})

describe('thickness', () => {
  const scantling = { grade: 'HDPE', panel: 'bottom', length_m: 6, speed_kn: 20, spacing_m: 0.4 } as const
  const survey = (count: number, mm: number, ...more: number[]) => ({
    kind: 'thickness',
    area: 'bottom',
    points_mm: [...Array(count).fill(mm), ...more],
    scantling,
  })
  test.each([
    [{}, 11.55],
    [{ grade: 'MDPE' }, 13.63],
    [{ grade: 'LDPE' }, 16.04],
    [{ panel: 'side' }, 8.56],
    [{ inner_hull: true }, 9.24],
  ] as const)('the rule thickness with %j is %d mm', (fields, mm) => expect(ruleThickness({ ...scantling, ...fields })).toBeCloseTo(mm, 2))
  test.each([
    ['bottom', 7.5, 22.5, (51 + 66 + 69 + 87) / 4],
    ['bottom', 24, 45, 342],
    ['side', 24, 45, 171],
    ['side', 2, 5, 17],
  ] as const)('P for the %s at %d m and %d kn is %d', (panel, length_m, speed_kn, factor) =>
    expect(pressureFactor({ panel, length_m, speed_kn })).toBeCloseTo(factor),
  )
  test.each([
    ['a mean on the limit', survey(20, 11.55), 'pass'],
    ['a mean just over', survey(20, 11.56), 'pass'],
    ['a mean just under', survey(20, 11.54), 'fail'],
    ['a point 15 % under', survey(19, 12, 9.8175), 'pass'],
    ['a point just less under', survey(19, 12, 9.82), 'pass'],
    ['a point just more under', survey(19, 12, 9.81), 'fail'],
    ['19 points', survey(19, 12), 'unknown'],
    ['a thin point among too few', survey(5, 12, 9), 'fail'],
  ])('%s', (_name, input, status) => expect(statuses(only(input), 'vessel.thickness')).toBe(status))
  test('a full survey replaces a short one, and not a thin one', () => {
    expect(statuses(hull({}, survey(19, 12), survey(20, 12)), 'vessel.thickness')).toBe('pass')
    expect(statuses(hull({}, survey(20, 11), survey(20, 12)), 'vessel.thickness')).toBe('fail pass')
  })
  test.each([{ scantling: undefined }, { rule_thickness_mm: 9 }, { scantling: { ...scantling, speed_kn: 46 } }])(
    '%j is refused',
    (fields) => expect(InspectionInput.safeParse({ ...survey(20, 12), ...fields }).success).toBe(false),
  )
})

describe('air tanks', () => {
  const tank = (test: string, start_kpa: number, drop_kpa: number) => ({ kind: 'air_tank', tank: 'bow', test, start_kpa, drop_kpa })
  test.each([
    ['basic', 1.25, 0.74, 'pass'],
    ['basic', 1.25, 0.75, 'pass'],
    ['basic', 1.25, 0.76, 'fail'],
    ['basic', 1.24, 0, 'unknown'],
    ['enhanced', 2.5, 0.99, 'pass'],
    ['enhanced', 2.5, 1, 'pass'],
    ['enhanced', 2.5, 1.01, 'fail'],
    ['enhanced', 2.49, 0, 'unknown'],
  ])('a %s test from %d kPa that loses %d gives %s', (test, start, drop, status) =>
    expect(statuses(only(tank(test, start, drop)), 'vessel.air_tanks')).toBe(status),
  )
  test('a fitted tank waits for the test that it needs', () => {
    const fitted = { particulars: { air_tanks: [{ id: 'bow', test: 'enhanced' as const }] } }
    expect(statuses(hull(fitted), 'vessel.air_tanks')).toBe('pending')
    expect(statuses(hull(fitted, tank('basic', 1.25, 0)), 'vessel.air_tanks')).toBe('pass pending')
    expect(statuses(hull(fitted, tank('enhanced', 2.5, 0)), 'vessel.air_tanks')).toBe('pass')
  })
})

describe('welds', () => {
  const weld = (id: string, seam: string, fields = {}) => runOf({ id, seam, process: 'welding', ...fields })
  const seen = (run: string, seam: string, method = 'visual') => ({ kind: 'weld', run, seam, method, passed: true })
  const particulars = { seams: [{ id: 'keel' }] }
  const seams = (facts: VesselFacts) => judgeVessel(facts).seams.map(({ id, status, awaited }) => [id, status, ...awaited].join(' '))

  test('a welded vessel needs its schedule', () =>
    expect(judgeVessel(hull({ runs: [weld('W1', 'keel')] }, seen('W1', 'keel'))).blockers).toMatchObject([{ key: 'schedule' }]))
  test('the schedule shows what is left, with seams that are not on it', () => {
    const facts = hull({ particulars, runs: [weld('W1', 'patch')] })
    expect(seams(facts)).toEqual(['keel to_weld', 'patch to_inspect visual'])
    expect(statuses(facts, 'vessel.welds')).toBe('pending pending')
  })
  test('a seam needs the tests of its WPS', () => {
    const facts = { particulars, runs: [weld('W1', 'keel', { ndt: ['spark'] })] }
    expect(seams(hull(facts, seen('W1', 'keel')))).toEqual(['keel to_inspect spark'])
    expect(judgeVessel(hull(facts, seen('W1', 'keel'), seen('W1', 'keel', 'spark'))).state).toBe('ready')
  })
  test('a seam that is welded again is inspected again', () =>
    expect(seams(hull({ runs: [weld('W1', 'keel'), weld('W2', 'keel')] }, seen('W1', 'keel')))).toEqual(['keel to_inspect visual']))
  test('an aborted weld leaves its seam to weld', () =>
    expect(seams(hull({ runs: [weld('W1', 'keel', { verdict: 'aborted' })] }))).toEqual(['keel to_weld']))
  test('an aborted weld of no named seam leaves nothing to weld, but holds the vessel', () => {
    const facts = hull({ runs: [moulded(), runOf({ id: 'W1', process: 'welding', verdict: 'aborted' })] })
    expect(judgeVessel(facts).blockers).toMatchObject([{ key: 'aborted/W1' }])
  })
  test('an aborted moulding does not spare a welded vessel its schedule', () =>
    expect(statuses(hull({ runs: [runOf({ verdict: 'aborted' }), weld('W1', 'keel')] }, seen('W1', 'keel')), 'vessel.welds')).toBe(
      'pending pass',
    ))
  test('a weld to another WPS than the scheduled one fails', () => {
    const facts = { particulars: { seams: [{ id: 'keel', wps: 'wps-9' }] }, runs: [weld('W1', 'keel')] }
    expect(statuses(hull(facts, seen('W1', 'keel')), 'vessel.welds')).toBe('fail pass')
  })
})

describe('tests that stand for a block', () => {
  const at = (ordinal: number, passed = true, retest_of: number | null = null) => ({ id: ordinal, vessel: 'T', ordinal, passed, retest_of })
  const placed = (ordinal: number, tests: SeriesTest[], before = 0) => ({ 'R-1': { ordinal, before, tests } })
  test.each([
    [199, [], 0, 'pass'],
    [200, [], 0, 'unknown'],
    [201, [], 0, 'unknown'],
    [200, [at(1)], 0, 'pass'],
    [200, [at(201)], 0, 'pass'],
    [400, [at(201)], 0, 'unknown'],
    [400, [at(1), at(2)], 0, 'unknown'],
    [400, [at(200), at(201)], 0, 'pass'],
    [599, [], 400, 'pass'],
    [600, [], 599, 'unknown'],
    [200, [at(201, false)], 0, 'fail'],
    [200, [at(201, false), at(202, true, 201)], 0, 'pass'],
    [200, [at(1), at(201, false)], 0, 'pass'],
    [3, [at(9, false), at(10)], 0, 'fail'],
    [3, [at(9, false), at(10, true, 9)], 0, 'pass'],
  ])('vessel %d of a mould, with sectionings %j and %d before, gives %s', (ordinal, tests, before, status) =>
    expect(statuses(hull({ places: placed(ordinal, tests, before) }), 'mould.sectioning')).toBe(status),
  )
  test.each([
    [1, [], 'pending'],
    [99, [at(1)], 'pass'],
    [100, [at(1)], 'pass'],
    [101, [at(100)], 'pending'],
    [1, [at(2, false), at(3)], 'fail'],
    [1, [at(2, false), at(3, false, 2)], 'fail'],
    [1, [at(2, false), at(3, false, 2), at(4, true, 3)], 'pass'],
  ])('laminated vessel %d, with samples %j, gives %s', (ordinal, tests, status) =>
    expect(statuses(hull({ runs: [runOf({ process: 'lamination', crew: 'A' })], places: placed(ordinal, tests) }), 'frp.sample')).toBe(
      status,
    ),
  )
  test('a run that cannot be counted is unknown', () => {
    expect(statuses(hull({ places: {} }), 'mould.sectioning')).toBe('unknown')
    expect(statuses(hull({ places: {}, runs: [runOf({ process: 'lamination' })] }), 'frp.sample')).toBe('unknown')
  })
})

describe('production lots', () => {
  test.each([
    [2, 2, 0],
    [14, 13, 0],
    [500, 13, 0],
    [501, 50, 1],
    [3200, 50, 1],
    [3201, 80, 2],
    [10_000, 80, 2],
    [10_001, 125, 3],
    [35_000, 125, 3],
  ])('a lot of %d has a sample of %d and accepts %d', (size, sample_size, accept) =>
    expect(samplingPlan(size)).toEqual({ sample_size, accept, reject: accept + 1 }),
  )
  test.each([
    [50, 0, 'accepted'],
    [50, 1, 'accepted'],
    [50, 2, 'rejected'],
    [49, 1, 'open'],
    [2, 2, 'rejected'],
  ])('with %d of 50 examined and %d failed, it is %s', (examined, failed, status) => {
    const sample = Array.from({ length: 50 }, (_, n) => String(n))
    const inspections = (id: string) => (Number(id) < examined ? [entered({ kind: 'lot_examination', passed: Number(id) >= failed })] : [])
    expect(judgeLot({ id: 'L', size: 501, sample }, inspections).status).toBe(status)
  })
})
