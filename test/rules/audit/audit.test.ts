import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { changesBetween } from '../../../rules/audit/changes.ts'
import { HoleFinder } from '../../../rules/audit/holes.ts'
import { lapsesIn } from '../../../rules/audit/lapses.ts'
import { pickVessels } from '../../../services/audit/ranking.ts'

const hulls = (count: number) => Array.from({ length: count }, (_, n) => `H-${n}`)

test('a shell gives the same pick and digest, whatever order the vessels come in', () => {
  const vessels = [...hulls(20), 'Ω 1', '𝔸', 'ｚ', 'a%s\\n']
  const { items, population_digest } = pickVessels(vessels.toReversed(), 'audit é')
  const shell = (script: string) =>
    execFileSync('sh', ['-c', script], { input: `${vessels.join('\n')}\n`, env: { ...process.env, LC_ALL: 'C' }, encoding: 'utf8' })
  const ranks = shell(`while read -r id; do printf '%s:%s' 'audit é' "$id" | sha256sum | cut -c1-64; done | sort | head -13`)
  expect(items.map(({ rank }) => rank)).toEqual(ranks.trim().split('\n'))
  expect(population_digest).toBe(shell('sort | sha256sum').slice(0, 64))
  expect(pickVessels(vessels, 'another').items.map(({ id }) => id)).not.toEqual(items.map(({ id }) => id))
})

test('the plan sets the size of the pick, up to its last row', () => {
  expect([0, 5, 500, 501].map((size) => pickVessels(hulls(size), 's').items.length)).toEqual([0, 5, 13, 50])
  expect(pickVessels(hulls(501), 's').plan).toEqual({ sample_size: 50, accept: 1, reject: 2 })
  expect(() => pickVessels(hulls(35_001), 's')).toThrow('Choose a shorter one')
})

test('a lapse is every day that no certificate covers', () => {
  const may = { from: '2026-05-01', to: '2026-05-31' }
  const first = { from: '2026-05-03', until: '2026-05-10' }
  expect(lapsesIn(may, [{ from: '2026-05-12', until: '2026-05-30' }, first, { from: '2026-05-04', until: '2026-05-05' }])).toEqual([
    { from: '2026-05-01', to: '2026-05-02', expired: undefined },
    { from: '2026-05-11', to: '2026-05-11', expired: '2026-05-10' },
    { from: '2026-05-31', to: '2026-05-31', expired: '2026-05-30' },
  ])
  expect(lapsesIn(may, [{ until: '2026-05-10' }, { from: '2026-05-11', until: '9999-12-31' }])).toEqual([])
  expect(lapsesIn(may, [{ until: '2025-01-01' }, { from: '2026-06-01', until: '2027-01-01' }])).toEqual([{ ...may, expired: '2025-01-01' }])
})

test.each([
  ['none at the limit', [95, 105, 115, 125, 135], [0, 999], []],
  ['one that straddles each edge', [91, 102, 112, 122, 128, 139], [0, 999], [100, 102, 128, 130]],
  ['none for a silence that ends as the period begins', [50, 100, 110, 120, 130], [0, 999], []],
  ['only the time in service of a silent sensor', [], [105, 125], [105, 125]],
  ['none before installation', [], [140, 999], []],
])('holes: %s', (_, times, [from, to], expected) => {
  const finder = new HoleFinder({ from: 100, to: 130 }, { from, to }, 10)
  for (const ts of times) finder.add(ts)
  expect(finder.finish().flatMap((hole) => [hole.from, hole.to])).toEqual(expected)
})

test('a change names the field, and an item put into a list moves no other', () => {
  const keel = { id: 'keel', height_m: 1 }
  expect(changesBetween({ name: 'A', sensors: [keel] }, { sensors: [{ id: 'deck' }, { ...keel, height_m: 0 }] })).toEqual([
    { field: 'sensors[deck].id', before: null, after: 'deck' },
    { field: 'sensors[keel].height_m', before: '1', after: '0' },
    { field: 'name', before: 'A', after: null },
  ])
})
