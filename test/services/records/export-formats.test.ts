import { buffer, text } from 'node:stream/consumers'
import { parse } from 'csv-parse/sync'
import readWorkbook from 'read-excel-file/node'
import { expect, test } from 'vitest'
import { rowXml } from '../../../services/records/exports/sheet-xml.ts'
import { tableOf } from '../../../services/records/exports/table.ts'
import { writeCsv, writeJson } from '../../../services/records/exports/text.ts'
import { writeXlsx } from '../../../services/records/exports/xlsx.ts'

const contents = (batches, columns = { value: (value) => value }) => ({
  about: {},
  tables: [tableOf('rows', 'Europe/Athens', columns, batches)],
})
const sheetsOf = async (...args) => readWorkbook(await buffer(writeXlsx(...args)), { trim: false })
const csvOf = async (given) => parse(await buffer(writeCsv(given)), { bom: true }).slice(1)

const FORMULAS = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1']
const PLAIN = ['007', '1e5', 'a,"b"\nc', 'x;=1', 'Ørsted Ωμέγα Юг 🚤', '<b>&amp;</b>', ' padded ']

test('CSV has a byte order mark, disarms formulas and leaves negative numbers alone', async () => {
  expect([...(await buffer(writeCsv(contents([])))).subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf])
  const rows = await csvOf(contents([FORMULAS, PLAIN, [-4.5, false]]))
  expect(rows.flat()).toEqual([...FORMULAS.map((formula) => `'${formula}`), ...PLAIN, '-4.5', 'false'])
})

test('a workbook and JSON give back every value with its type', async () => {
  const values = [...FORMULAS, ...PLAIN, -4.5, 0, 0.1 + 0.2, true]
  expect((await sheetsOf(contents([values])))[0].data.flat()).toEqual(['value', ...values])
  expect(JSON.parse(await text(writeJson(contents([[], values, []])))).rows).toEqual(values.map((value) => ({ value })))
})

test('what XML forbids is escaped and comes back whole, and an overlong text is cut', async () => {
  expect(rowXml(['a\u0000\uffff'], 2)).toContain('>a_x0000__xFFFF_<')
  const [{ data }] = await sheetsOf(contents([['a\u0000b\u000b\uffff\ud800', '_x0041_', 'y'.repeat(40_000)]]))
  expect(data.flat().slice(1)).toEqual(['a\u0000b\u000b\uffff\ud800', '_x0041_', `${'y'.repeat(32_766)}…`])
})

test('times carry UTC and the local time through a change of the clocks', async () => {
  const utc = ['2026-10-25T00:59:59.000Z', '2026-10-25T01:00:00.000Z']
  const times = () => contents([utc], { at: { time: (at) => at } })
  expect(await csvOf(times())).toEqual([
    [utc[0], '2026-10-25 03:59:59'],
    [utc[1], '2026-10-25 03:00:00'],
  ])
  expect(JSON.parse(await text(writeJson(times()))).rows.map(({ at_local }) => at_local)).toEqual([
    '2026-10-25T03:59:59.000+03:00',
    '2026-10-25T03:00:00.000+02:00',
  ])
  const [heading, , last] = (await sheetsOf(times()))[0].data
  expect(heading).toEqual(['at_utc', 'at_local'])
  expect(last.map((date) => Math.round(date / 1000))).toEqual([utc[1], '2026-10-25T03:00:00Z'].map((at) => Date.parse(at) / 1000))
})

test.each([
  [[], { rows: [] }],
  [[[1, 2], [3]], { rows: [1, 2, 3] }],
  [[[1, 2], [], [3, 4, 5, 6, 7]], { rows: [1, 2, 3], 'rows 2': [4, 5, 6], 'rows 3': [7] }],
])('%j carries on in another sheet only past the row limit', async (batches, expected) => {
  const sheets = (await sheetsOf(contents(batches), 4)).slice(0, -1)
  expect(sheets.map(({ sheet, data }) => [sheet, data.flat()])).toEqual(
    Object.entries(expected).map(([name, rows]) => [name, ['value', ...rows]]),
  )
})

test('a workbook that is dropped stops drawing rows, and one whose rows fail is never finished', async () => {
  let closed = false
  function* endless() {
    try {
      for (let n = 0; ; n++) yield Array.from({ length: 1000 }, (_, index) => n * 1000 + index)
    } finally {
      closed = true
    }
  }
  for await (const _ of writeXlsx(contents(endless()))) break
  expect(closed).toBe(true)

  function* failing() {
    yield [1]
    throw new Error('The disk failed')
  }
  await expect(buffer(writeXlsx(contents(failing())))).rejects.toThrow('The disk failed')
})
