import { describe, expect, it } from 'vitest'
import { dewPointC } from '../../rules/dew-point.ts'
import type { Status } from '../../rules/finding.ts'
import { judge } from '../../rules/judge.ts'
import { type HALL, type LaminationOptions, lamination, spell } from '../support/lamination.ts'
import { departures } from './judging.ts'

function judged(options: LaminationOptions) {
  const { facts, traces } = lamination(options)
  return judge(facts, traces)
}
const finding = (rule: string, options: LaminationOptions) => judged(options).findings.find((found) => found.rule === rule)
const table = (rule: string, rows: [string, LaminationOptions, Status][]) =>
  describe(rule, () => it.each(rows)('%s', (_, options, status) => expect(finding(rule, options)?.status).toBe(status)))

const airAt = (h: number, value: number) => ({ air: spell(h, h, value, 23, 'gantry') })
const rhAt = (h: number, value: number) => ({ rh: spell(h, h, value, 55, 'gantry') })
/** Readings come every quarter of an hour, so one lost leaves the longest gap allowed. */
const airLost = (from_h: number, to_h: number) => ({ air: spell(from_h, to_h, undefined, 23, 'gantry') })
const rhLost = (from_h: number, to_h: number) => ({ rh: spell(from_h, to_h, undefined, 55, 'gantry') })
const SECOND_H = 1 / 3600
const sensors = (...listed: NonNullable<typeof HALL.sensors>) => ({ zone: { sensors: listed } })

it('finds nothing against a good lamination', () => {
  expect(judged({}).verdict).toBe('conforming')
  expect(departures(judged({}))).toEqual({})
})

it('neither needs nor counts an instrument that was installed after lay-up began', () => {
  const { zone } = sensors({ id: 'bench' }, { id: 'new', installed: '2026-05-12' })
  expect(departures(judged({ zone }))).toEqual({})
  expect(departures(judged({ zone: { ...zone, area_m2: 1501 } }))).toEqual({ 'lam.instruments': 'fail' })
})

it('does not pass a ply that was laid before the climate was judged', () => {
  const laidAt = (h: number) => departures(judged({ plies: [{ h, kind: 'csm', weight_g_m2: 450 }] }))
  expect([laidAt(0), laidAt(-SECOND_H)]).toEqual([{}, { 'run.sequence': 'unknown' }])
})

table('lam.preheat', [
  ['on the limit', airAt(-24, 18), 'pass'],
  ['just inside', airAt(-24, 18.01), 'pass'],
  ['just outside', airAt(-24, 17.99), 'fail'],
  ['cold before the window', airAt(-24.25, 5), 'pass'],
  ['cold at the instant that lay-up starts', airAt(0, 5), 'pass'],
  ['the longest gap allowed', airLost(-9, -9), 'pass'],
  ['a longer gap', airLost(-9, -8.75), 'unknown'],
])

table('lam.air_temp', [
  ['on the limit', airAt(0, 18), 'pass'],
  ['just inside', airAt(0, 18.01), 'pass'],
  ['just outside', airAt(0, 17.99), 'fail'],
  ['cold at the instant that curing starts', airAt(6, 17), 'pass'],
  ['one listed instrument silent', { sensors: ['bench'] }, 'unknown'],
  ['cold at an unlisted sensor', { sensors: ['bench', 'gantry', 'door'], air: spell(2, 2, 17, 23, 'door') }, 'fail'],
  ['a gap at an unlisted sensor', { sensors: ['bench', 'gantry', 'door'], air: spell(1, 5, undefined, 23, 'door') }, 'pass'],
  [
    'a silent sensor that is listed for humidity only',
    { ...sensors({ id: 'bench' }, { id: 'gantry', quantities: ['rh_pct'] }), ...airLost(-25, 172) },
    'pass',
  ],
  ['no instruments listed, and one sensor reporting', { ...sensors(), sensors: ['any'] }, 'pass'],
  ['no instruments listed, and none reporting', { ...sensors(), sensors: [] }, 'unknown'],
  ['a silent instrument installed that day', sensors({ id: 'bench' }, { id: 'new', installed: '2026-05-11' }), 'unknown'],
  [
    'cold at an instrument installed later',
    { ...sensors({ id: 'bench' }, { id: 'gantry', installed: '2026-05-12' }), ...airAt(1, 17) },
    'fail',
  ],
  ['no curing event', { curing_h: null }, 'unknown'],
  ['lay-up still going on', { until_h: 3 }, 'pending'],
])

table('lam.humidity', [
  ['on the limit', rhAt(54, 80), 'pass'],
  ['just inside', rhAt(54, 79.99), 'pass'],
  ['just outside', rhAt(54, 80.01), 'fail'],
  ['humid after the cure', rhAt(54.25, 95), 'pass'],
  ['a gap across the start of curing', rhLost(5.75, 6), 'unknown'],
  ['no curing event', { curing_h: null }, 'unknown'],
])

const SET = { recipe: { air_setpoint_c: 24 } }
table('lam.temp_swing', [
  ['on the range', airAt(30, 33), 'pass'],
  ['just inside the range', airAt(30, 32.99), 'pass'],
  ['just outside the range', airAt(30, 33.01), 'fail'],
  ['two steady instruments far apart', { air: (_, sensor) => (sensor === 'bench' ? 19 : 30) }, 'pass'],
  ['on the band', { ...SET, ...airAt(30, 29) }, 'pass'],
  ['just inside the band', { ...SET, ...airAt(30, 19.01) }, 'pass'],
  ['just outside the band', { ...SET, ...airAt(30, 18.99) }, 'fail'],
  ['a gap', airLost(30, 31), 'unknown'],
])

const DEW_C = dewPointC(23, 55)
const mouldAt = (margin_k: number) => ({ surface: spell(3, 3, DEW_C + margin_k, 23) })
const PROBED = sensors({ id: 'bench' }, { id: 'gantry' }, { id: 'mould', quantities: ['surface_temp_c'] })
const onTheHalfHour = (h: number): boolean => h % 0.5 === 0
table('lam.condensation', [
  ['on the margin', mouldAt(3), 'pass'],
  ['just inside the margin', mouldAt(3.01), 'pass'],
  ['just short of the margin', mouldAt(2.99), 'warn'],
  ['just above the dew point', mouldAt(0.01), 'warn'],
  ['at the dew point', mouldAt(0), 'fail'],
  ['damp air and no probe', rhAt(3, 90), 'warn'],
  ['saturated air and no probe', rhAt(3, 100), 'fail'],
  ['damp air and a warm mould', { ...rhAt(3, 90), surface: () => 30 }, 'pass'],
  ['a listed probe that is silent', PROBED, 'unknown'],
  ['a gap in humidity', rhLost(3, 4), 'unknown'],
  ['warm dry air that follows cool damp air', { air: (h) => (h < 3 ? 19 : 28), rh: (h) => (h < 3 ? 78 : 45), surface: () => 19 }, 'pass'],
  [
    'temperature and humidity sent in turn',
    { ...mouldAt(-1), air: (h) => (onTheHalfHour(h) ? 23 : undefined), rh: (h) => (onTheHalfHour(h) ? undefined : 55) },
    'fail',
  ],
])

it('gives the dew point by the Magnus formula', () => {
  expect(Math.abs(dewPointC(20, 50) - 9.27)).toBeLessThan(0.05)
  expect(dewPointC(20, 100)).toBeCloseTo(20, 9)
  expect(dewPointC(20, 0)).toBeLessThan(-50)
})

const MAT = { kind: 'csm', weight_g_m2: 450 } as const
const ROVING = { kind: 'wr', weight_g_m2: 800 } as const
const HOT: LaminationOptions['recipe'] = {
  cure: {
    oven: 'post-cure',
    duration_s: 8 * 3600,
    curve: [
      [0, 25],
      [7200, 65],
    ],
  },
}
const hot = (aft: (h: number) => number | undefined): LaminationOptions => ({
  recipe: HOT,
  oven(h, sensor) {
    const off = sensor === 'aft' ? aft(h) : 0
    return h < 6 || off === undefined ? undefined : Math.min(65, 25 + 20 * (h - 6)) + off
  },
})
const EPOXY: LaminationOptions = { recipe: { cure: { duration_s: 72 * 3600, curve: [[0, 21]] } } }
table('lam.cure', [
  ['on the limit', airAt(54, 18), 'pass'],
  ['just inside', airAt(54, 18.01), 'pass'],
  ['just outside', airAt(54, 17.99), 'fail'],
  ['cold afterwards', airAt(54.25, 10), 'pass'],
  ['leaves on the hour', { leaves_h: 54 }, 'pass'],
  ['leaves a second early', { leaves_h: 54 - SECOND_H }, 'fail'],
  ['cold within 48 h of a ply laid after curing began', { plies: [{ h: 30, ...MAT }], ...airAt(70, 17) }, 'fail'],
  ['a gap', airLost(20, 21), 'unknown'],
  ['no curing event', { curing_h: null }, 'unknown'],
  ['no curing event, and too short a stay for any cure', { curing_h: null, leaves_h: 40 }, 'fail'],
  ['still curing', { until_h: 30 }, 'pending'],
  ['an oven point on its band', hot((h) => (h === 7 ? 5 : 0)), 'pass'],
  ['an oven point just inside', hot(() => -4.99), 'pass'],
  ['an oven point just outside', hot((h) => (h === 14 ? -5.01 : 0)), 'fail'],
  ['an oven point silent', hot(() => undefined), 'unknown'],
  ['an oven that is not registered', { recipe: HOT }, 'unknown'],
  ['epoxy on its curve', { ...EPOXY, ...airAt(78, 21) }, 'pass'],
  ['epoxy below its curve', { ...EPOXY, ...airAt(78, 20.99) }, 'fail'],
])

it('counts the hours at temperature, less cold spells and gaps', () => {
  const hours = (options: LaminationOptions) => finding('lam.cure', options)?.details?.at_temperature_h
  expect([{}, { air: spell(10, 11.75, 16, 23) }, airLost(20, 20.5), { leaves_h: 30 }, { until_h: 16 }].map(hours)).toEqual([
    48, 46, 47, 24, 10,
  ])
})

it('looks for no readings after a moulding has left early', () => {
  expect(departures(judged({ leaves_h: 30, until_h: 30 }))).toEqual({ 'lam.cure': 'fail', 'lam.hold': 'fail' })
  expect(judged({ leaves_h: 30, until_h: 30 }).findings.flatMap(({ gaps }) => gaps)).toEqual([])
})

table('lam.hold', [
  ['on the limit', { leaves_h: 168 }, 'pass'],
  ['just inside', { leaves_h: 168 + SECOND_H }, 'pass'],
  ['just outside', { leaves_h: 168 - SECOND_H }, 'fail'],
  ['no end', { leaves_h: null }, 'pending'],
])

const mixing = (mix: object) => ({ mixes: [{}, { h: 2, ...mix }] })
table('lam.catalyst', [
  ['on the lower limit', mixing({ catalyst_g: 84 }), 'pass'],
  ['on the upper limit', mixing({ catalyst_g: 154 }), 'pass'],
  ['just inside', mixing({ catalyst_g: 153.9 }), 'pass'],
  ['just above', mixing({ catalyst_g: 154.1 }), 'fail'],
  ['just below', mixing({ catalyst_g: 83.9 }), 'fail'],
  ['no catalyst recorded', mixing({ catalyst_g: undefined }), 'unknown'],
  ['no mix', { mixes: [] }, 'unknown'],
  ['no range in the recipe', { recipe: { catalyst_pct: undefined } }, 'unknown'],
])

const LAYERED = { air: (_: number, sensor: string) => (sensor === 'bench' ? 21 : 25) }
table('lam.resin_temp', [
  ['on the limit', { ...LAYERED, ...mixing({ resin_temp_c: 21 }) }, 'pass'],
  ['just inside', { ...LAYERED, ...mixing({ resin_temp_c: 24.99 }) }, 'pass'],
  ['just outside', { ...LAYERED, ...mixing({ resin_temp_c: 20.99 }) }, 'fail'],
  ['no temperature recorded', mixing({ resin_temp_c: undefined }), 'unknown'],
  ['an instrument silent at the time', { ...mixing({}), ...airLost(1, 3) }, 'unknown'],
  ['no mix', { mixes: [] }, 'unknown'],
])

const SCHEDULE: LaminationOptions['recipe'] = { plies: [MAT, ROVING, MAT], ply_interval_s: [1800, 7200] }
const laying = (second: object = {}, third: object = {}): LaminationOptions => ({
  recipe: SCHEDULE,
  plies: [
    { h: 1, ...MAT },
    { h: 2, ...ROVING, ...second },
    { h: 3, ...MAT, ...third },
  ],
})
const only = (ply: { kind: 'csm' | 'wr'; weight_g_m2: number }) => ({ recipe: { plies: [ply] }, plies: [{ h: 1, ...ply }] })
const ONE_LOST = {
  recipe: SCHEDULE,
  plies: [
    { h: 1, ...MAT },
    { h: 4, ...MAT },
  ],
}
table('lam.plies', [
  ['on every limit', laying({ direction_deg: 175, overlap_mm: 50, stagger_mm: 100 }), 'pass'],
  ['just inside every limit', laying({ direction_deg: 4.9, overlap_mm: 50.1, stagger_mm: 100.1 }), 'pass'],
  ['askew', laying({ direction_deg: -5.1 }), 'fail'],
  ['a short overlap', laying({ overlap_mm: 49.9 }), 'fail'],
  ['a short stagger', laying({ stagger_mm: 99.9 }), 'fail'],
  ['out of order', laying(MAT, ROVING), 'fail'],
  ['a lighter cloth', laying({ weight_g_m2: 600 }), 'fail'],
  ['a ply too many', { ...laying(), recipe: { plies: [MAT, ROVING] } }, 'fail'],
  ['too heavy a mat on the gelcoat', only({ ...MAT, weight_g_m2: 451 }), 'fail'],
  ['roving on the gelcoat', only({ ...ROVING, weight_g_m2: 300 }), 'fail'],
  ['a ply not recorded', ONE_LOST, 'unknown'],
  ['no ply recorded', { recipe: SCHEDULE }, 'unknown'],
])

it('totals the glass and its nominal thickness, and asks for plies only if the recipe lists them', () => {
  expect(finding('lam.plies', laying())?.details).toEqual({ plies_laid: 3, glass_weight_g_m2: 1700, nominal_thickness_mm: 3.074 })
  expect([finding('lam.plies', {}), finding('lam.ply_interval', {})]).toEqual([undefined, undefined])
})

const lastAt = (h: number, more = {}, ply_interval_s: [number, number] = [1800, 7200]) => ({
  ...laying({}, { h, ...more }),
  recipe: { ...SCHEDULE, ply_interval_s },
  curing_h: 60,
})
table('lam.ply_interval', [
  ['on the shortest wait', lastAt(2.5), 'pass'],
  ['on the longest wait', lastAt(4), 'pass'],
  ['just inside', lastAt(4 - SECOND_H), 'pass'],
  ['just too soon', lastAt(2.5 - SECOND_H), 'fail'],
  ['just too late', lastAt(4 + SECOND_H), 'fail'],
  ['on a surface 48 h old', lastAt(50, {}, [0, 259200]), 'pass'],
  ['on an older surface', lastAt(50 + SECOND_H, {}, [0, 259200]), 'fail'],
  ['on an older surface, abraded', lastAt(51, { abraded: true }), 'pass'],
  ['a ply not recorded', ONE_LOST, 'unknown'],
  ['no window in the recipe', { ...laying(), recipe: { plies: [MAT, ROVING, MAT] } }, 'unknown'],
])

const LARGE = { recipe: { large: true } }
table('lam.instruments', [
  ['on the limit', { zone: { area_m2: 3000 } }, 'pass'],
  ['just inside', { zone: { area_m2: 2999 } }, 'pass'],
  ['just outside', { zone: { area_m2: 3000.1 } }, 'fail'],
  ['a surface probe is no instrument', { zone: { ...PROBED.zone, area_m2: 3001 } }, 'fail'],
  ['no area', { zone: { area_m2: undefined } }, 'unknown'],
  ['none listed', sensors(), 'unknown'],
  ['large, at two heights', LARGE, 'pass'],
  ['large, at one height', { ...LARGE, ...sensors({ id: 'bench', height_m: 1 }, { id: 'gantry', height_m: 1 }) }, 'fail'],
  ['large, heights not given', { ...LARGE, ...sensors({ id: 'bench' }, { id: 'gantry' }) }, 'unknown'],
])
