import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { describeCatalogue } from '../../rules/catalogue/describe.ts'
import { RULES, STANDING_ALARMS } from '../../rules/catalogue/index.ts'
import { rulesPage } from '../../rules/catalogue/page.ts'
import { VESSEL_RULES } from '../../rules/vessel/index.ts'

const catalogue = describeCatalogue()
const entry = (id) => catalogue.find((rule) => rule.id === id)

it('docs/rules.md is up to date', () => {
  const page = readFileSync(new URL('../../docs/rules.md', import.meta.url), 'utf8').replaceAll('\r\n', '\n')
  expect(page, 'The catalogue has changed: run `npm run docs`').toBe(rulesPage(catalogue))
})

it('describes every rule, with its figures filled in', () => {
  const ids = (rules) => rules.map(({ id }) => id).sort()
  expect(ids(catalogue)).toEqual(ids([...RULES, ...STANDING_ALARMS, ...VESSEL_RULES]))
  expect(rulesPage(catalogue)).not.toMatch(/undefined|NaN|\[object/)
})

it('tells class figures from those of the yard', () => {
  expect(entry('roto.powder')).toMatchObject({
    group: 'rotomoulding',
    source: 'class',
    waivable: false,
    figures: [{ name: 'tolerance_pct', value: 1, source: 'class', stricter: 'lower' }],
  })
  expect(entry('roto.cooling').source).toBe('mixed')
  expect(entry('run.sequence')).toMatchObject({ group: 'every_run', source: 'yard' })
  expect(entry('sensor.silent')).toMatchObject({ group: 'standing', source: 'yard', waivable: null })
})

it('keeps the signs in a requirement from turning into markup', () => {
  expect(rulesPage([{ ...entry('roto.powder'), requirement: 'a <b and 2*c*d' }])).toContain('a \\<b and 2\\*c\\*d.')
})
