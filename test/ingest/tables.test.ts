import { stringify } from 'csv-stringify/sync'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { readSheet as readByLibrary } from 'read-excel-file/node'
import { describe, expect, test } from 'vitest'
import { readSheet } from '../../ingest/sheets/index.ts'
import { allRows, dateIn, dateOrderOf, decimalOf, numberIn, openTable, textIn } from '../../ingest/tables/index.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { rowsXml, STYLE, workbookOf, workbookParts, zipOf } from '../support/workbook.ts'

const rowsOf = async (file, options = {}) => allRows(await openTable(Buffer.from(file), options), 10_000)
const cellsOf = async (file, options = {}) => (await rowsOf(file, options)).map(({ cells }) => cells)

describe('delimited text', () => {
  const TABLE = [
    ['Time', 'Temp (°C)'],
    ['09:15', '21.5'],
    ['09:30', '21.7'],
  ]

  test.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])('reads the same in %s, however it is separated', async (encoding) => {
    for (const delimiter of ',;\t|')
      for (const ending of ['\n', '\r\n', '\r'])
        for (const addBOM of [true, false]) {
          const text = TABLE.map((row) => row.join(delimiter)).join(ending)
          expect(await cellsOf(iconv.encode(text, encoding, { addBOM }))).toEqual(TABLE)
        }
  })

  test('numbers rows as an editor does, past sep=, blank rows and cells of several lines', async () => {
    expect(await rowsOf('sep=;\na,b;"two\nlines"\n\n;;\n="007"; "x""y" ;;\n\x1a')).toEqual([
      { line: 2, cells: ['a,b', 'two\nlines'] },
      { line: 6, cells: ['007', 'x"y'] },
    ])
  })

  test.each(['22.0', '"22.0"', '22"'])('a quote that never closes does not swallow rows that end in %s', async (last) => {
    const preamble = [...Array(20).fill('Setting: on'), '"Trip description', ...Array(19).fill('Limit,8')]
    const rows = await rowsOf([...preamble, 'Date,Time,Temp', '2026/03/04,09:15, 21.0', `2026/03/04,09:30,${last}`].join('\n'))
    expect(rows).toHaveLength(43)
    expect(rows[41]).toEqual({ line: 42, cells: ['2026/03/04', '09:15', '21.0'] })
  })

  test('commas in a title, a header and the figures do not outvote semicolons', async () => {
    const rows = await cellsOf('Shop 2, north\nTime;Temp, °C, #1;RH, %, #1\n09:15;7,8;55,1\n09:30;7,9')
    expect(rows.slice(1)).toEqual([
      ['Time', 'Temp, °C, #1', 'RH, %, #1'],
      ['09:15', '7,8', '55,1'],
      ['09:30', '7,9'],
    ])
  })

  test('semicolons in every note do not outvote commas', async () => {
    expect((await cellsOf('id,note\n1,a;b\n2,c;d'))[2]).toEqual(['2', 'c;d'])
  })

  test('reads back whatever a CSV library writes', async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;"\n°'), maxLength: 6 }).map((text) => `a${text}z`)
    const rows = fc.array(fc.array(cell, { minLength: 4, maxLength: 4 }), { minLength: 1, maxLength: 8 })
    const property = fc.asyncProperty(rows, fc.constantFrom(',', ';', '\t'), async (body, delimiter) => {
      const table = [['w', 'x', 'y', 'z'], ...body]
      expect(await cellsOf(stringify(table, { delimiter }))).toEqual(table)
    })
    await fc.assert(property, { seed: 6, numRuns: 500 })
  })

  test('numbers the rows of a long Windows file without a slip', async () => {
    const rows = await allRows(await openTable(Buffer.from('1\r\n'.repeat(100_000))), 100_000)
    expect(rows.at(-1)).toEqual({ line: 100_000, cells: ['1'] })
  })

  test('says which code page it assumed, and takes another', async () => {
    const file = iconv.encode('id,maker\n1,Łódź', 'windows-1250')
    expect((await openTable(file)).notes[0]).toMatch(/was read as windows-1252/)
    expect((await cellsOf(file, { encoding: 'windows-1250' }))[1]).toEqual(['1', 'Łódź'])
  })
})

describe('workbooks', () => {
  test('reads every kind of cell', async () => {
    const strings = ['<r><t>Sam</t></r><r><t>ple &amp; Co</t></r><rPh><t>guide</t></rPh>', '<t>a_x000A_b</t>']
    const Data = `<row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="s"><v>1</v></c><c r="XFD3" s="1"/></row>
      <row><c><f>1+1</f><v>2</v></c><c t="str"><f>A1</f><v>007</v></c><c t="b"><v>0</v></c><c t="e"><v>#N/A</v></c><c><f>B1</f></c></row>
      <x:row r="9"><x:c s="3"><x:v>42</x:v></x:c><x:c s="4"><x:v>0.07</x:v></x:c><x:c s="5"><x:v>4.3499999999999996</x:v></x:c></x:row>`
    expect(await rowsOf(await workbookOf({ Data }, { strings }))).toEqual([
      { line: 3, cells: ['', 'Sample & Co', '', 'a\nb'] },
      { line: 4, cells: [2, '007', 'FALSE', '#N/A', '#UNCALCULATED'] },
      { line: 9, cells: ['00042', '7%', 4.35] },
    ])
  })

  test.each([
    [false, 46085.385416666664],
    [true, 44623.385416666664],
  ])('reads dates as another reader does (1904: %s)', async (date1904, serial) => {
    const file = await workbookOf({ Data: rowsXml([[[serial, STYLE.stamp]]]) }, { date1904 })
    expect(textIn((await cellsOf(file))[0][0])).toBe('2026-03-04T09:15:00')
    expect(Number((await readByLibrary(file))[0][0])).toBeCloseTo(Date.parse('2026-03-04T09:15:00Z'), -1)
  })

  test('takes the fullest visible sheet, or the one named', async () => {
    const sheets = { Cover: rowsXml([['Report']]), Old: rowsXml([[1, 2, 3, 4]]), Data: rowsXml([[5, 6]]) }
    const file = await workbookOf(sheets, { hidden: 'Old' })
    expect(await cellsOf(file)).toEqual([[5, 6]])
    expect((await openTable(file)).notes).toEqual(['Sheet "Data" was read. Not read: "Cover".'])
    expect(await cellsOf(file, { sheet: 'cover' })).toEqual([['Report']])
    await expect(openTable(file, { sheet: 'Lots' })).rejects.toThrow('no sheet "Lots", only "Cover", "Old", "Data"')
  })

  test.each([
    [251 * 2 ** 20, /more than 250 MiB/],
    [10, /damaged/],
  ])('refuses a sheet that declares %i bytes', async (size, reason) => {
    const file = await workbookOf({ Data: rowsXml([[1]]) })
    file.writeUInt32LE(size, file.lastIndexOf('PK\x01\x02') + 24)
    await expect(openTable(file)).rejects.toThrow(reason)
  })

  test('refuses a digit that changed on the way', async () => {
    const file = await zipOf(workbookParts({ Data: rowsXml([[21.5]]) }), false)
    file.write('9', file.indexOf('<v>21.5') + 3)
    await expect(rowsOf(file)).rejects.toThrow(/checksum/)
  })
})

test.each([
  [/old Excel workbook/, Buffer.from('d0cf11e0a1b11ae10000', 'hex')],
  [/a PDF/, '%PDF-1.7'],
  [/web page/, '<html><table>'],
  [/OpenDocument/, zipOf({ 'content.xml': '<a/>' })],
  [/zip archive, not a workbook/, zipOf({ 'log.csv': 'a,b' })],
  [/not a text file/, Buffer.from([1, 2, 3, 4, 5, 6])],
  [/empty/, ' \n'],
  [/Row 2 has more than 512 columns/, `a,b\n${','.repeat(600)}x`],
  [/Row 2 has more than 512 columns/, `a,b\n"a"${','.repeat(600)}x`],
])('refuses by name: %s', async (reason, file) => {
  await expect(rowsOf(await file)).rejects.toThrow(reason)
})

test('numbers are read by their decimal mark, which is asked for when the column does not show it', () => {
  expect(['1.234,5', '−7,8', '1 200', '7.8', '', '0x10'].map((cell) => numberIn(cell, ','))).toEqual([
    1234.5,
    -7.8,
    1200,
    undefined,
    undefined,
    undefined,
  ])
  expect([decimalOf(['7,870', '8,1']), decimalOf(['0.958']), decimalOf(['7,870'], ',')]).toEqual([',', '.', ','])
  expect(() => decimalOf(['7,870', '12'])).toThrow('decimal: "7,870" could be 7870 or 7.87')
})

test('dates are read by their order, which is asked for when the column does not show it', () => {
  for (const cell of [
    '4.3.2026',
    '04/03/26',
    '2026/3/4',
    '4 March 2026',
    'Mar 4, 2026',
    '04-Mar-26',
    '20260304',
    '2026-03-04T00:00:00',
    '2026年3月4日',
  ])
    expect(dateIn(cell, 'dmy'), cell).toBe('2026-03-04')
  expect(['30.02.2026', '46085', 'soon'].map((cell) => dateIn(cell, 'dmy'))).toEqual([undefined, undefined, undefined])
  expect([dateOrderOf(['03/04/2026', '03/14/2026']), dateOrderOf(['03.04.2026', '14.03.2026'])]).toEqual(['mdy', 'dmy'])
  expect(() => dateOrderOf(['03/04/2026', '2026-01-20'])).toThrow('date_order: "03/04/2026" could be 2026-04-03 or 2026-03-04')
})

describe('any file gives rows or a reasoned refusal', () => {
  async function survives(file: Buffer) {
    for (const reading of [rowsOf, (bytes) => readSheet(bytes, 'lots'), (bytes) => readSheet(bytes, 'thickness')])
      await reading(file).catch((error) => {
        if (!(error instanceof Refusal) || /Cannot read|is not a function/.test(error.message)) throw error
      })
  }
  const check = (files, numRuns) =>
    fc.assert(
      fc.asyncProperty(files, async (file) => survives(Buffer.from(await file))),
      { seed: 6, numRuns },
    )
  const PARTS = workbookParts(
    {
      Data: `${rowsXml([
        ['Lot', 'Received', 'Area', 'Thickness'],
        [[7, STYLE.padded], [46085, STYLE.date], 'Side', 8.1],
      ])}<row><c t="s"><v>0</v></c></row>`,
    },
    { strings: ['<t>A</t>'] },
  )

  test('bytes', () => {
    const start = fc.constantFrom('', 'fffe', 'feff', 'efbbbf', '504b0304', 'fffe0000')
    return check(
      fc.tuple(start, fc.uint8Array({ maxLength: 300, size: 'max' })).map(([hex, rest]) => Buffer.concat([Buffer.from(hex, 'hex'), rest])),
      500,
    )
  })

  test('text', () => {
    const unit = fc.constantFrom(
      ...',;\t"\n\r =-',
      'sep=',
      'Lot,Received,Density\n',
      'Area;Thickness\n',
      '1,5',
      '1e999',
      '31.12.26',
      '8.1',
      'constructor',
    )
    return check(fc.string({ unit, maxLength: 60, size: 'max' }), 500)
  })

  test('a workbook with changed bytes', async () => {
    const whole = await zipOf(PARTS)
    const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 })
    await check(
      edits.map((pairs) => Object.assign(Buffer.from(whole), Object.fromEntries(pairs))),
      150,
    )
  })

  test('a workbook with changed XML', () => {
    const value = fc.constantFrom('', '-1', '1e308', '99999999999', 'ZZZZZ1', 's', 'd', '<', '&x;', '../..', '__proto__')
    const changed = fc.tuple(fc.constantFrom(...Object.keys(PARTS)), fc.nat(), value).map(([name, at, text]) => {
      const pieces = PARTS[name].split(/((?<==")[^"]*|(?<=>)[^<]+)/)
      return zipOf({ ...PARTS, [name]: pieces.with(2 * (at % (pieces.length >> 1)) + 1, text).join('') })
    })
    return check(changed, 150)
  })
})
