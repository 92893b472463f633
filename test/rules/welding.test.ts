import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { permissibleLoad, throatMm } from '../../rules/catalogue/welding/fillet.ts'
import { judge } from '../../rules/judge.ts'
import { round } from '../../rules/numbers.ts'
import { parseOrRefuse } from '../../rules/schemas/problems.ts'
import { WeldingRecipe } from '../../rules/schemas/welding-recipe.ts'
import { openFloor } from '../support/floor.ts'
import { BUTT_FUSION, EXTRUSION, HOT_GAS, SHEET, welding } from '../support/welding.ts'
import { START } from '../support/yard.ts'
import { adding, at, changing, departures, isoAt, losing } from './judging.ts'

function judged(options = {}) {
  const { facts, traces } = welding(options)
  return judge({ ...facts, ...options.facts }, traces)
}
const finding = (rule, options) => judged(options).findings.find((found) => found.rule === rule)

/** Each row gives the rule this status, with a message that matches, and leaves every other rule passing. */
function rows(rule, table) {
  it.each(table)('%s', (_, options, status, message = /./) => {
    expect(finding(rule, options)).toMatchObject({ status, message: expect.stringMatching(message) })
    expect(departures(judged(options))).toEqual(status === 'pass' ? {} : { [rule]: status })
  })
}

const reads = (quantity, s, value) => ({ value: (place) => (place.quantity === quantity && place.s === s ? value : undefined) })
const quiet = (from_s, to_s) => ({ silent: ({ s, quantity }) => quantity === 'melt_temp_c' && s > from_s && s < to_s })

describe('weld.parameters', () => {
  describe.each([
    ['extrusion', 'melt_temp_c', {}, 60, 205, 225],
    ['extrusion, first instant', 'gas_temp_c', {}, 0, 260, 310],
    ['hot gas, last instant', 'gas_temp_c', HOT_GAS, 120, 300, 340],
    ['hot gas', 'air_flow_lpm', HOT_GAS, 7, 45, 55],
    ['hot gas', 'speed_mm_min', HOT_GAS, 7, 250, 350],
    ['butt fusion, whole seam', 'air_temp_c', BUTT_FUSION, 70, 5, 40],
    ['butt fusion, last instant of bead-up', 'pressure_bar', BUTT_FUSION, 29, 9, 11],
    ['butt fusion, first instant of the soak', 'pressure_bar', BUTT_FUSION, 30, 0, 1],
    ['butt fusion, soak', 'plate_temp_c', BUTT_FUSION, 45, 210, 230],
  ])('%s: %s', (_, quantity, recipe, s, low, high) => {
    const row = (value, status) => [`${value} gives ${status}`, { recipe, ...reads(quantity, s, value) }, status]
    rows('weld.parameters', [
      ...[low, low + 0.01, high - 0.01, high].map((value) => row(value, 'pass')),
      ...[low - 0.01, high + 0.01].map((value) => row(value, 'fail')),
    ])
  })

  rows('weld.parameters', [
    ['a gap of exactly 10 s', quiet(40, 50), 'pass'],
    ['a gap of 11 s', quiet(40, 51), 'unknown', /gap of 11 s/],
    ['a late first reading', quiet(-1, 11), 'unknown'],
    ['an early last reading', quiet(109, 121), 'unknown'],
    ['one quantity never read', quiet(-1, 121), 'unknown', /no readings of melt temperature/],
    ['a gap that the WPS allows', { ...quiet(40, 60), recipe: { max_gap_s: 20 } }, 'pass'],
    ['a cold reading and a gap', { ...quiet(40, 60), ...reads('melt_temp_c', 70, 190) }, 'fail'],
    ['a WPS with no windows', { recipe: { windows: {} } }, 'unknown', /no windows/],
    ['phases with no windows', { recipe: { ...BUTT_FUSION, windows: {}, phases: [{ name: 'fusion' }] } }, 'unknown', /no windows/],
    ['a lost phase start', { recipe: BUTT_FUSION, ...losing('heat_soak') }, 'unknown', /end of the bead_up phase was not recorded/],
    [
      'a lost phase start, and a plate too hot for either phase',
      { recipe: BUTT_FUSION, ...losing('heat_soak'), ...reads('plate_temp_c', 45, 231) },
      'fail',
    ],
    ['a lost last phase', { recipe: BUTT_FUSION, ...losing('fusion') }, 'unknown', /fusion phase has not started/],
    ['no phase events at all', { recipe: BUTT_FUSION, ...losing('phase.started') }, 'unknown'],
    [
      'a phase of no length',
      {
        recipe: BUTT_FUSION,
        ...changing('heat_soak', { ts: at(60) }),
        silent: ({ s, quantity }) => quantity === 'pressure_bar' && s >= 30 && s < 60,
      },
      'unknown',
      /same instant/,
    ],
    [
      'a gap across a change of phase',
      { recipe: BUTT_FUSION, silent: ({ s, quantity }) => quantity === 'plate_temp_c' && s > 23 && s < 37 },
      'unknown',
      /gap of 14 s/,
    ],
  ])

  it('gives the excursion and the windows of the WPS', () => {
    const value = ({ s, quantity }) => (quantity === 'melt_temp_c' ? { 50: 204, 51: 198, 52: 203 }[s] : undefined)
    expect(finding('weld.parameters', { value })).toMatchObject({
      limit: 'From the WPS: melt temperature 205–225 °C, gas temperature 260–310 °C',
      excursions: [{ sensor: 'main', quantity: 'melt_temp_c', from: isoAt(50), to: isoAt(52), peak: 198, limit: 205 }],
    })
  })

  it('is pending while the seam is open, and unknown with no WPS', () => {
    expect(departures(judged(losing('run.ended')))).toEqual({ 'weld.parameters': 'pending' })
    expect(departures(judged({ facts: { recipe: undefined } }))).toEqual({
      'weld.parameters': 'unknown',
      'weld.qualification': 'unknown',
      'recipe.approved': 'unknown',
    })
  })

  it('keeps phases that are out of order, or not in the WPS, in view', () => {
    expect(finding('run.sequence', { recipe: BUTT_FUSION, ...changing('changeover', { ts: at(100) }) }).status).toBe('unknown')
    const stray = judged({ recipe: BUTT_FUSION, ...adding(10, { asset: 'weld-bench', type: 'phase.started', phase: 'trim' }) })
    expect(departures(stray)).toEqual({ 'run.sequence': 'warn' })
  })

  describe('a seam that the next one displaced', () => {
    const displaced = { ...losing('run.ended'), facts: { next_run: { id: 'S-2', started_at: at(120) } } }

    it('does not fail on the idle machine, even if that warms up again', () => {
      const idle = { ...displaced, value: ({ s }) => (s > 40 && s < 100 ? 35 : undefined) }
      expect(judged(idle).verdict).toBe('incomplete')
      expect(finding('weld.parameters', idle)).toMatchObject({ excursions: [], message: expect.stringContaining('read 35 °C') })
    })

    it('fails on a reading that is known to be its own', () => {
      expect(judged({ ...displaced, ...reads('melt_temp_c', 0, 150) }).verdict).toBe('nonconforming')
      expect(judged({ ...displaced, recipe: BUTT_FUSION, ...reads('pressure_bar', 45, 6) }).verdict).toBe('nonconforming')
      expect(judged({ ...displaced, recipe: BUTT_FUSION, ...reads('pressure_bar', 110, 0) }).verdict).toBe('incomplete')
    })
  })
})

describe('weld.qualification', () => {
  const holding = (...held) => ({ welder: { qualifications: held.map((one) => ({ method: 'extrusion', ...one })) } })
  const may = (time) => ({
    ...holding({ valid_from: '2026-05-11', valid_until: '2026-05-12' }),
    start: Date.parse(`2026-05-${time}+08:00`),
  })

  rows('weld.qualification', [
    ['just before the first day', may('10T23:59:59.999'), 'fail', /valid from 2026-05-11/],
    ['the first instant of the first day', may('11T00:00:00'), 'pass'],
    ['the last instant of the last day', may('12T23:59:59.999'), 'pass'],
    ['just after the last day', may('13T00:00:00'), 'fail', /expired on 2026-05-12/],
    ['another method', holding({ method: 'hot_gas', valid_until: '2030-01-01' }), 'fail', /none is registered for that method/],
    [
      'another method, and this one lapsed',
      holding({ method: 'hot_gas', valid_until: '2030-01-01' }, { valid_until: '2026-01-01' }),
      'fail',
    ],
    ['no qualification', holding(), 'fail'],
    ['renewed', holding({ valid_until: '2028-01-01' }, { valid_until: '2026-01-01' }), 'pass', /until 2028-01-01/],
    ['between two certificates', holding({ valid_until: '2026-05-10' }, { valid_from: '2026-05-12', valid_until: '2028-01-01' }), 'fail'],
    ['unregistered', { facts: { welder: undefined } }, 'unknown', /WLD-3 is not registered/],
    ['unnamed', changing('run.started', { welder: undefined }), 'unknown', /names no welder/],
  ])

  it('puts the certificate on the record', () => {
    const details = { welder: 'WLD-3', method: 'extrusion', standard: 'EN 13067', certificate: 'WQ-203', valid_until: '2027-07-31' }
    expect(finding('weld.qualification').details).toEqual(details)
  })
})

describe('weld.joint', () => {
  const butt = (fields) => ({ recipe: { joint: { type: 'butt', full_penetration: true, ...fields } } })
  const fillet = (fields) => ({
    recipe: { joint: { type: 'fillet', leg_mm: 10, sides: 2, thinner_plate_mm: 12, yield_n_mm2: 24, ...fields } },
  })
  const edges = (field, low, high) => [
    ...[low, low + 0.1, high - 0.1, high].map((pct) => [`${field} ${pct}`, butt({ [field]: pct }), 'pass']),
    ...[low - 0.1, high + 0.1].map((pct) => [`${field} ${pct}`, butt({ [field]: pct }), 'warn', /simply supported/]),
  ]

  rows('weld.joint', [
    ...edges('from_support_pct', 15, 30),
    ...edges('from_free_edge_pct', 70, 80),
    ['a last panel goes by its free edge', butt({ from_support_pct: 15, from_free_edge_pct: 85 }), 'warn'],
    ['a butt with no place', butt({}), 'warn'],
    ['partial penetration', butt({ full_penetration: false, from_support_pct: 20 }), 'fail'],
    ['penetration not given', butt({ full_penetration: undefined, from_support_pct: 20 }), 'unknown'],
    ['a throat equal to the plate', fillet({ leg_mm: 6 * Math.SQRT2 }), 'pass'],
    ['a throat just over', fillet({ leg_mm: 8.49 }), 'pass'],
    ['a throat just under', fillet({ leg_mm: 8.48 }), 'fail'],
    ['one side, too thin', fillet({ sides: 1 }), 'fail'],
    ['one side, thick enough', fillet({ sides: 1, leg_mm: 17 }), 'warn', /one side/],
    ...['leg_mm', 'sides', 'thinner_plate_mm'].map((field) => [`no ${field}`, fillet({ [field]: undefined }), 'unknown', field]),
    ['no yield stress', fillet({ yield_n_mm2: undefined }), 'warn', /permissible load/],
  ])

  it('does not apply where the WPS describes no joint', () => expect(finding('weld.joint')).toBeUndefined())

  it.each([
    [4, 2.8, 22.4, 27.4],
    [6, 4.2, 33.6, 41.2],
    [8, 5.7, 44.8, 54.9],
    [10, 7.1, 56.0, 68.6],
    [12, 8.5, 67.2, 82.3],
    [14, 9.9, 78.4, 96.0],
    // The table prints 109.8, as if √1.5 were 1.225. Its own formula gives 109.74, the safer figure.
    [16, 11.3, 89.6, 109.7],
    [18, 12.7, 100.8, 123.5],
    [20, 14.1, 112.0, 137.2],
  ])('reproduces AMSA Table 1 for a %d mm leg at 24 MPa', (leg_mm, throat_mm, along, across) => {
    expect([throatMm(leg_mm), ...Object.values(permissibleLoad(24, leg_mm))].map((value) => round(value, 1))).toEqual([
      throat_mm,
      along,
      across,
    ])
    expect(finding('weld.joint', fillet({ leg_mm })).details).toMatchObject({
      permissible_along_n_mm: along,
      permissible_across_n_mm: across,
    })
  })

  it('takes the yield of the weakest plate, not the rod, where the WPS gives none', () => {
    const lot = (material, tensile_yield_n_mm2) => ({ ...SHEET, material, tensile_yield_n_mm2 })
    const lots = [lot('pe_sheet', 26), lot('pe_sheet', 24), lot('pe_rod', 19)]
    expect(finding('weld.joint', { ...fillet({ yield_n_mm2: undefined }), facts: { lots } }).details.permissible_along_n_mm).toBe(56)
  })
})

describe('a WPS', () => {
  it.each([
    [{ phases: BUTT_FUSION.phases }, /phases: only butt fusion/],
    [{ ...BUTT_FUSION, windows: { pressure_bar: [0, 11] } }, /phases\[0\].windows.pressure_bar: already has a window/],
    [{ ...BUTT_FUSION, phases: [{ name: 'fusion' }, { name: 'fusion' }] }, /listed twice/],
    [{ windows: { melt_temp_c: [230, 210] } }, /windows.melt_temp_c: must be \[lowest, highest\]/],
  ])('is refused with %j', (fields, message) => {
    expect(() => parseOrRefuse(WeldingRecipe, { ...EXTRUSION, ...fields })).toThrow(message)
  })

  it('can be copied from the manual', () => {
    const page = readFileSync(new URL('../../docs/welding.md', import.meta.url), 'utf8')
    const { core } = openFloor()
    const created = [...page.matchAll(/```yaml([^`]*)```/g)].flatMap(([, text]) => core.apply(parse(text), 'qa').created)
    expect(created.map(({ id }) => id)).toEqual(['wps-fillet-10', 'wps-fusion-110', 'W-07'])
  })
})

describe('on the floor', () => {
  async function weldLive(options) {
    const seam = welding(options)
    const floor = openFloor({ yard: seam.yard })
    await floor.live(seam.messages())
    floor.wait(30)
    return floor
  }

  it('follows a butt fusion through its phases without an alarm', async () => {
    const floor = await weldLive({ recipe: BUTT_FUSION })
    expect(floor.alarms()).toEqual([])
    expect(floor.core.runs.index.summary('S-1').verdict).toBe('conforming')
  })

  it('alarms while a cold seam is still being welded', async () => {
    const floor = await weldLive({ value: ({ s, quantity }) => (quantity === 'melt_temp_c' && s >= 40 && s < 80 ? 190 : undefined) })
    expect(floor.alarms()).toMatchObject([{ rule: 'weld.parameters', limit: 205 }])
    expect(Date.parse(floor.alarms()[0].raised_at)).toBeLessThan(at(60))
  })

  it('alarms as soon as an unqualified welder starts', async () => {
    const floor = await weldLive({ welder: { qualifications: [] } })
    expect(floor.alarms()).toMatchObject([{ rule: 'weld.qualification' }])
    expect(Date.parse(floor.alarms()[0].raised_at)).toBeLessThan(at(5))
  })

  it('closes a forgotten seam as incomplete, and lets the next conform', async () => {
    const floor = await weldLive({ ...losing('run.ended'), value: ({ s }) => (s > 60 ? 35 : undefined) })
    await floor.live(welding({ id: 'S-2', start: START + 200_000 }).messages())
    floor.wait(30)
    expect(['S-1', 'S-2'].map((id) => floor.core.runs.index.summary(id).verdict)).toEqual(['incomplete', 'conforming'])
  })
})
