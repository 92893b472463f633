import { describe, expect, it } from 'vitest'
import { departureProblems } from '../../rules/plan.ts'
import { revisionFor } from '../../rules/schemas/recipe.ts'
import { dayOf } from '../../rules/time.ts'
import { DINGHY, TIMEZONE, YARD } from '../support/yard.ts'
import { changing, departures, finding, judged, off, quiet, statusTable } from './judging.ts'

const approvedOn = (date) => ({ approval: { reference: 'APP-400', date } })

describe('recipe.approved', () => {
  statusTable('recipe.approved', [
    ['a draft', { recipe: { approval: undefined } }, 'unknown'],
    [
      "started as the yard's day of approval begins",
      { recipe: approvedOn('2026-05-11'), start: Date.parse('2026-05-11T00:00:00+08:00') },
      'pass',
    ],
    ['started a second before', { recipe: approvedOn('2026-05-11'), start: Date.parse('2026-05-10T23:59:59+08:00') }, 'unknown'],
  ])

  it.each([
    ['The run names no recipe', { ...changing('run.started', { recipe: undefined }), facts: { recipe: undefined } }],
    ['Recipe dinghy-28 is not registered', { facts: { recipe: undefined } }],
    ['Recipe launch-7 is for lamination, but this run is rotomoulding', { facts: { recipe: { ...YARD.recipes[1], revision: 1 } } }],
  ])('passes no moulding rule when: %s', (message, options) => {
    expect(finding('recipe.approved', options).message).toBe(message)
    const rules = ['roto.powder', 'roto.temperature', 'roto.time', 'roto.cooling', 'roto.rotation', 'recipe.approved']
    expect(departures(judged(options))).toEqual(Object.fromEntries(rules.map((rule) => [rule, 'unknown'])))
  })

  it('still holds a trial run against its draft', () => {
    expect(judged({ recipe: { approval: undefined }, ...off(6, 100) }).verdict).toBe('nonconforming')
  })
})

describe('the revision in force', () => {
  const revisions = [
    approvedOn('2026-02-09'),
    approvedOn('2026-05-11'),
    approvedOn('2026-04-01'),
    approvedOn('2026-05-11'),
    { approval: undefined },
  ].map((fields, index) => ({ ...DINGHY, ...fields, revision: index + 1 }))

  it.each([
    ['2026-03-31T23:59:59+08:00', 1],
    ['2026-04-01T00:00:00+08:00', 3],
    ['2026-05-10T23:59:59+08:00', 3],
    ['2026-05-11T00:00:00+08:00', 4],
    ['2027-01-01T00:00:00+08:00', 4],
  ])('at %s is number %i', (start, revision) => {
    expect(revisionFor(revisions, dayOf(Date.parse(start), TIMEZONE))?.revision).toBe(revision)
  })
})

describe("a recipe's own limits", () => {
  const limits = (rule, figures) => ({ recipe: { limits: { [rule]: figures } } })
  const tight = limits('roto.temperature', { tolerance_c: 3 })
  const loose = limits('roto.temperature', { tolerance_c: 8, approval_reference: 'LTR-17' })

  statusTable('roto.temperature', [
    ['on a tightened limit', { ...tight, ...off(3, 100) }, 'pass'],
    ['past a tightened limit', { ...tight, ...off(3.1, 100) }, 'fail'],
    ['on a loosened limit', { ...loose, ...off(-8, 100) }, 'pass'],
    ['past a loosened limit', { ...loose, ...off(-8.1, 100) }, 'fail'],
    ['inside a limit loosened with no approval', { ...limits('roto.temperature', { tolerance_c: 8 }), ...off(6, 100) }, 'fail'],
  ])
  statusTable('roto.powder', [['past a tightened charge', { ...limits('roto.powder', { tolerance_pct: 0.5 }), powder: [27.85] }, 'fail']])
  statusTable('roto.time', [
    ['past a tightened time', { ...limits('roto.time', { tolerance_s: 20 }), seconds: { sintering: 621 } }, 'fail'],
  ])
  statusTable('roto.cooling', [
    ['on a loosened yard figure', { ...limits('roto.cooling', { tolerance_s: 300 }), seconds: { cooling: 1020 } }, 'pass'],
  ])
  statusTable('lot.properties', [
    ['under a raised minimum', { ...limits('lot.properties', { drop_impact_j_mm: 20 }), lot: { drop_impact_j_mm: 19 } }, 'fail'],
  ])

  it('prints the loosened figure with its approval', () => {
    expect(finding('roto.temperature', loose)).toMatchObject({ limit: expect.stringContaining('±8 °C'), approval_reference: 'LTR-17' })
  })
})

describe('waivers', () => {
  const waiving = (rule) => ({ waivers: { [rule]: 'Not recorded at this yard' } })
  const noDrive = quiet('drive', -1, 1501)

  statusTable('roto.rotation', [
    ['excuse missing readings', { recipe: waiving('roto.rotation'), ...noDrive }, 'waived'],
    ['never hide a reading past the limit', { recipe: waiving('roto.rotation'), speed: ({ s }) => (s === 400 ? 0 : 1) }, 'fail'],
  ])
  statusTable('lot.sample', [
    ['excuse a sample that is not on record', { recipe: waiving('lot.sample'), lot: { sample: undefined } }, 'waived'],
  ])
  statusTable('roto.powder', [['do nothing for a headline rule', { recipe: waiving('roto.powder'), powder: [] }, 'unknown']])

  it('give their reason', () => {
    expect(finding('roto.rotation', { recipe: waiving('roto.rotation'), ...noDrive }).message).toBe(
      'Waived by the recipe: Not recorded at this yard',
    )
  })

  it('count only in an approved recipe', () => {
    expect(finding('roto.rotation', { recipe: { ...waiving('roto.rotation'), approval: undefined }, ...noDrive }).status).toBe('unknown')
  })
})

describe('what a recipe may not say', () => {
  it.each([
    ...['roto.powder', 'roto.temperature', 'roto.time'].map((rule) => [
      `waivers.${rule}`,
      'cannot be waived',
      { waivers: { [rule]: 'Why' } },
    ]),
    ['waivers.roto.rotaton', 'is not a rule of rotomoulding', { waivers: { 'roto.rotaton': 'Why' } }],
    ['limits.roto.heat', 'is not a rule of rotomoulding', { limits: { 'roto.heat': { tolerance_c: 3 } } }],
    ['limits.roto.time.seconds', 'is not a figure of this rule, which has tolerance_s', { limits: { 'roto.time': { seconds: 30 } } }],
    ['limits.roto.time.tolerance_s', 'must not be negative', { limits: { 'roto.time': { tolerance_s: -1 } } }],
    [
      'limits.roto.time.tolerance_s',
      'loosens the class figure of 60, which needs an approval_reference',
      { limits: { 'roto.time': { tolerance_s: 61 } } },
    ],
    [
      'limits.lot.properties.drop_impact_j_mm',
      'loosens the class figure of 15, which needs an approval_reference',
      { limits: { 'lot.properties': { drop_impact_j_mm: 14 } } },
    ],
  ])('%s %s', (path, message, fields) => {
    expect(departureProblems({ ...DINGHY, ...fields })).toEqual([{ path, message }])
  })

  it('does not include tightening, approved loosening, or changing a yard figure', () => {
    const limits = {
      'roto.temperature': { tolerance_c: 4 },
      'roto.time': { tolerance_s: 90, approval_reference: 'LTR-17' },
      'roto.rotation': { tolerance_pct: 10 },
    }
    expect(departureProblems({ ...DINGHY, limits, waivers: { 'roto.cooling': 'Cooled in the open' } })).toEqual([])
  })
})
