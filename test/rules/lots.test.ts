import { describe, expect, it } from 'vitest'
import { POWDER, YARD } from '../support/yard.ts'
import { changing, departures, finding, judged, statusTable } from './judging.ts'

const LOT_RULES = ['lot.certificate', 'lot.sample', 'lot.virgin', 'lot.expiry', 'lot.properties']
const [, PLATE, RESIN] = YARD.lots
const using = (...lots) => ({ ...changing('run.started', { lots: lots.map(({ id }) => id) }), facts: { lots } })

describe('a lot that is not on record', () => {
  it.each([
    ['none is named', using()],
    ['it is not registered', { facts: { lots: [] } }],
    ['a weighing names one more, which is not registered', changing('powder.weighed', { lot: 'PWD-99' })],
  ])('leaves every lot rule unknown when %s', (_, options) => {
    expect(departures(judged(options))).toEqual(Object.fromEntries(LOT_RULES.map((rule) => [rule, 'unknown'])))
  })
})

describe('lot.certificate', () => {
  statusTable('lot.certificate', [
    ['no certificate', { lot: { certificate: undefined } }, 'unknown'],
    ['a second lot with none', using(POWDER, { ...POWDER, id: 'PWD-2', certificate: undefined }), 'unknown'],
    ['a moulding that names plate and no powder', using(PLATE), 'unknown'],
    ['resin with all its particulars', using(POWDER, RESIN), 'pass'],
    ...['supplier', 'type', 'certificate', 'batch', 'manufactured'].flatMap((field) => [
      [`resin with no ${field}`, using(POWDER, { ...RESIN, [field]: undefined }), 'unknown'],
      [`resin with a control test and no ${field}`, using(POWDER, { ...RESIN, [field]: undefined, control_test: 'CT-4' }), 'pass'],
    ]),
  ])
})

describe('lot.sample', () => {
  statusTable('lot.sample', [
    ['none', { lot: { sample: undefined } }, 'fail'],
    ['no id', { lot: { sample: { location: 'Bin 3' } } }, 'fail'],
    ['no location', { lot: { sample: { id: 'RS-88' } } }, 'fail'],
  ])
})

describe('lot.virgin', () => {
  statusTable('lot.virgin', [
    ['reground', { lot: { recycled: true } }, 'fail'],
    ['a reground lot beside a virgin one', using(POWDER, { ...POWDER, id: 'PWD-2', recycled: true }), 'fail'],
    ['not stated', { lot: { recycled: undefined } }, 'unknown'],
  ])

  it('fails on a reground lot even if another is not registered', () => {
    expect(finding('lot.virgin', { lot: { recycled: true }, ...changing('powder.weighed', { lot: 'PWD-99' }) }).status).toBe('fail')
  })
})

describe('lot.expiry', () => {
  const lot = { expires: '2026-05-11' }
  statusTable('lot.expiry', [
    ["started in the last second of the yard's last day", { lot, start: Date.parse('2026-05-11T23:59:59+08:00') }, 'pass'],
    ['started a second later, while it is still that day in UTC', { lot, start: Date.parse('2026-05-12T00:00:00+08:00') }, 'fail'],
    ['resin with no date', using(POWDER, { ...RESIN, expires: undefined }), 'unknown'],
  ])
})

describe('lot.properties', () => {
  const LDPE = { grade: 'LDPE', density_g_cm3: 0.92 }
  const MDPE = { grade: 'MDPE' }
  const HDPE = { grade: 'HDPE', density_g_cm3: 0.955, stated_melt_index_g_10min: undefined }
  const LIMITS = [
    // lot, field, a value on the limit, one just past it
    [LDPE, 'density_g_cm3', 0.9294, 0.9295],
    [MDPE, 'density_g_cm3', 0.9295, 0.9294],
    [MDPE, 'density_g_cm3', 0.9454, 0.9455],
    [HDPE, 'density_g_cm3', 0.9455, 0.9454],
    [HDPE, 'density_g_cm3', 0.9724, 0.9725],
    [MDPE, 'melt_index_g_10min', 3.4, 3.41],
    [LDPE, 'melt_index_g_10min', 1.4, 1.39],
    [{ ...MDPE, stated_melt_index_g_10min: 3.2 }, 'melt_index_g_10min', 3.5, 3.51],
    [HDPE, 'melt_index_g_10min', 0.03, 0.029],
    [HDPE, 'melt_index_g_10min', 10, 10.01],
    [MDPE, 'pigment_pct', 4, 4.01],
    [LDPE, 'tensile_yield_n_mm2', 7.5, 7.49],
    [MDPE, 'tensile_yield_n_mm2', 13, 12.99],
    [HDPE, 'tensile_yield_n_mm2', 17, 16.99],
    [{ ...MDPE, stated_hardness_shore_d: 58.1 }, 'hardness_shore_d', 61.1, 61.2],
    [{ ...MDPE, stated_hardness_shore_d: 58.1 }, 'hardness_shore_d', 55.1, 55],
    [MDPE, 'drop_impact_j_mm', 15, 14.99],
    [HDPE, 'water_absorption_pct', 0.01, 0.009],
    [HDPE, 'water_absorption_pct', 0.017, 0.018],
  ]

  statusTable('lot.properties', [
    ...LIMITS.flatMap(([lot, field, on, past]) => [
      [`${lot.grade} with ${field} ${on}`, { lot: { ...lot, [field]: on } }, 'pass'],
      [`${lot.grade} with ${field} ${past}`, { lot: { ...lot, [field]: past } }, 'fail'],
    ]),
    ['no density', { lot: { density_g_cm3: undefined } }, 'unknown'],
    ['no melt index', { lot: { melt_index_g_10min: undefined } }, 'unknown'],
    ['no stated melt index', { lot: { stated_melt_index_g_10min: undefined } }, 'unknown'],
    ['no density and too much pigment', { lot: { density_g_cm3: undefined, pigment_pct: 5 } }, 'fail'],
    ['no grade, and the melt index of its density', { lot: { grade: undefined, density_g_cm3: 0.95, melt_index_g_10min: 8 } }, 'pass'],
    ['no grade, and the melt index of another', { lot: { grade: undefined, melt_index_g_10min: 8 } }, 'fail'],
  ])
})
