import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { stringify } from 'yaml'
import { readYardFile } from '../../../services/cli/yard-file.ts'
import { YARD } from '../../support/yard.ts'

const read = (text: string) => readYardFile(Buffer.from(text)).document

test.each([
  ['JSON', JSON.stringify(YARD)],
  ['JSON with tabs', JSON.stringify(YARD, null, '\t')],
  ['YAML', stringify(YARD)],
  ['YAML 1.1', `%YAML 1.1\n---\n${stringify(YARD)}`],
])('%s gives the same document', (_, text) => {
  expect(read(text)).toEqual(YARD)
})

test('text keeps its spelling, and numbers stay numbers however they are spelled', () => {
  const lot = 'id: 007, material: resin, batch: 1.10, certificate: 12e3, type: 12345678901234567890, received: 2026-01-05'
  expect(read(`lots: [{${lot}, density_g_cm3: 0.940, pigment_pct: 02}]`).lots).toEqual([
    {
      id: '007',
      material: 'resin',
      batch: '1.10',
      certificate: '12e3',
      type: '12345678901234567890',
      received: '2026-01-05',
      density_g_cm3: 0.94,
      pigment_pct: 2,
    },
  ])
})

test('numbers deep in a recipe stay numbers', () => {
  const spelled = stringify(YARD).replace(/([:-] \d+)$/gm, '$1.0')
  expect(spelled).toContain('duration_s: 600.0')
  expect(read(spelled)).toEqual(YARD)
})

test('a number that JSON cannot carry is passed on as text, not dropped', () => {
  expect(read('assets: [{id: a, kind: store, area_m2: .inf}]').assets[0].area_m2).toBe('.inf')
})

test('a code page of another script must be named', () => {
  const bytes = iconv.encode('welders: [{id: W1, name: 焊接车间第七号焊工}]', 'gbk')
  expect(() => readYardFile(bytes)).toThrow('--encoding')
  expect(readYardFile(bytes, 'gbk').document.welders[0].name).toBe('焊接车间第七号焊工')
})

test('anchors and merges share fields', () => {
  expect(read('assets:\n- &a {id: 01, kind: store}\n- {<<: *a, id: 02}').assets).toEqual([
    { id: '01', kind: 'store' },
    { id: '02', kind: 'store' },
  ])
})

test.each([
  ['# nothing\n', 'empty'],
  ['{"assets": [],\n "assets": []}', 'line 2'],
  ['assets: []\n---\nlots: []', 'second document'],
  ['assets: &a [*a]', 'limit of 16'],
  ['['.repeat(100_000), 'limit of 16'],
])('faulty file %# is refused by its cause', (text, cause) => {
  expect(() => read(text)).toThrow(cause)
})
