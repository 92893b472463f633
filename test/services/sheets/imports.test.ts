import { beforeAll, describe, expect, test } from 'vitest'
import { allRows, openTable } from '../../../ingest/tables/index.ts'
import { startTestService, type TestService } from '../../support/service.ts'
import { rowsXml, STYLE, workbookOf } from '../../support/workbook.ts'
import { moulding, YARD } from '../../support/yard.ts'

let service: TestService
beforeAll(async () => {
  service = await startTestService()
  await service.json('/apply', YARD)
  await service.json('/apply', { assets: ['cold', 'dry'].map((id) => ({ id, kind: 'store' })) })
})

async function send(route, body) {
  const response = await service.request(route, { method: 'POST', body }, service.token.qa)
  return { status: response.status, ...(await response.json()) }
}
const faults = ({ errors }) => errors.map(({ path, message }) => `${path}: ${message}`)
const outcomes = ({ items }) => items.map(({ outcome }) => outcome)

describe('lots', () => {
  const lots = (body, query = '') => send(`/lots/imports?${query}`, body)
  const lot = (id) => service.core.yard.lots.get(id)

  test('a local spreadsheet is previewed, imported, and then changes nothing', async () => {
    const file = [
      'Deliveries, spring',
      'Lot No.;Material;Manufacturer;Delivery date;Density [kg/m³];MFI;Pigment;Recycled? (Y/N);Sample;Store;Price',
      '0071;PE powder;Müller;14.03.2026;938;3,125;1,5 %;nein;RS-1;dry;12',
      '0072;Polyester resin;;02.04.2026;-;;;;;;9',
    ].join('\r\n')
    const preview = await lots(file, 'dry_run=true')
    expect([outcomes(preview), preview.ignored_columns, lot('0071')]).toEqual([['created', 'created'], ['column K (Price)'], undefined])
    expect((await lots(file)).items).toEqual(preview.items)
    expect(lot('0071')).toEqual({
      ...{ id: '0071', material: 'pe_powder', supplier: 'Müller', received: '2026-03-14', density_g_cm3: 0.938, melt_index_g_10min: 3.125 },
      ...{ pigment_pct: 1.5, recycled: false, sample: { id: 'RS-1' }, storage: [{ store: 'dry' }] },
    })
    expect(preview.notes).toEqual([])
    expect(lot('0072')).toEqual({ id: '0072', material: 'resin', received: '2026-04-02' })
    expect(outcomes(await lots(file))).toEqual(['unchanged', 'unchanged'])
  })

  test('a blank cell or an absent column wipes nothing', async () => {
    const before = lot('PLT-26-02')
    const { items } = await lots('id,supplier,certificate,sample.location\nPLT-26-02,,COA-908,')
    expect(items[0].changes).toEqual(['Certificate or approval: COA-907 → COA-908'])
    expect(lot('PLT-26-02')).toEqual({ ...before, certificate: 'COA-908' })
  })

  test.each(['none', 'Pending', 'TBD', '?', '0', 'not received', 'N.A.'])('"%s" is no certificate and no sample', async (word) => {
    await lots(`Lot,Material,Certificate,Control test,Sample,Sample location\nP1,powder,${word},${word},${word},${word}`)
    expect(lot('P1')).toEqual({ id: 'P1', material: 'pe_powder' })
  })

  test('rows above the headings are not passed over in silence', async () => {
    const { notes } = await lots('A1,resin\nLot,Material\nA2,resin', 'dry_run=true')
    expect(notes).toEqual(['The rows above the headings in row 2 were not imported.'])
  })

  test('an ambiguous date is asked about', async () => {
    const file = 'Lot,Material,Expiry date\nD1,resin,03/04/2027'
    expect((await lots(file)).errors[0].path).toBe('date_order')
    await lots(file, 'date_order=mdy')
    expect(lot('D1').expires).toBe('2027-03-04')
  })

  test.each([
    ['B,wood', /^row 3, column B \(Material\): "wood" is not one of: PE powder/],
    ['B,', /^row 3, column B \(Material\): is required/],
    [',resin', /^row 3, column A \(Lot\): is required/],
    ['GOOD,resin', /^row 3, column A \(Lot\): GOOD is in row 2 too/],
    ['1.23457E+11,resin', /^row 3, column A \(Lot\): the spreadsheet has turned/],
    ['B,resin,938', /^row 3, column C \(Density\): no material has/],
    ['B,resin,0.9 lb', /^row 3, column C \(Density\): "0.9 lb" is not a number/],
    ['B,resin,,31.02.2026', /^row 3, column D \(Received\): "31.02.2026" is not a date/],
    ['B,resin,,,RS-71', /^row 3, column E \(Sample\): RS-71 is the sample of lot PLT-26-02/],
    ['B,resin,,,#N/A', /^row 3, column E \(Sample\): #N\/A is a spreadsheet's error/],
    ['B,resin,,,,attic', /^row 3, column F \(Store\): /],
    ['B,resin,,,,,x', /^row 3, column G: is past the last heading/],
  ])('the row %s is refused, and the good one with it', async (row, fault) => {
    const answer = await lots(`Lot,Material,Density,Received,Sample,Store\nGOOD,resin\n${row}`)
    expect([answer.status, faults(answer), lot('GOOD')]).toEqual([422, [expect.stringMatching(fault)], undefined])
  })

  test.each([
    ['Lot,Maker,Supplier\nA,b,c', /column C \(Supplier\): means the same as column B/],
    ['A,resin', /No row of headings/],
    [`Lot,Material\n${'A,resin\n'.repeat(2001)}`, /more than 2000 rows/],
  ])('a file that cannot be a register is refused (%#)', async (file, reason) => {
    expect((await lots(file)).detail).toMatch(reason)
  })

  test("a workbook's sheet is found by its headings", async () => {
    const Lots = rowsXml([
      ['Lot', 'Material', 'Received', 'Pigment (%)'],
      [[88, STYLE.padded], 'Sheet', [46085, STYLE.date], [0.02, STYLE.percent]],
    ])
    await lots(await workbookOf({ Prices: rowsXml(Array(9).fill([1, 2, 3])), Lots }))
    expect(lot('00088')).toEqual({ id: '00088', material: 'pe_sheet', received: '2026-03-04', pigment_pct: 2 })
  })
})

describe('welders', () => {
  const welders = (...rows) => send('/welders/imports', ['Welder no.,Name,Process,Cert,Valid from,Expiry date', ...rows].join('\n'))

  test('rows add, correct and renew qualifications, and remove none', async () => {
    const rows = ['007,Welder 7,Extrusion,C1,2025-01-01,2027-01-01', '007,,Hot air,C2,,2026-06-30']
    expect(outcomes(await welders(...rows, '008,Welder 8'))).toEqual(['created', 'created'])
    expect(outcomes(await welders(...rows))).toEqual(['unchanged'])
    await welders('007,,extrusion,C1,2027-01-02,2029-01-01', '007,,hot_gas,C2,,2026-03-31')
    expect(service.core.yard.welders.get('007')).toEqual({
      id: '007',
      name: 'Welder 7',
      qualifications: [
        { method: 'extrusion', certificate: 'C1', valid_from: '2025-01-01', valid_until: '2027-01-01' },
        { method: 'hot_gas', certificate: 'C2', valid_until: '2026-03-31' },
        { method: 'extrusion', certificate: 'C1', valid_from: '2027-01-02', valid_until: '2029-01-01' },
      ],
    })
  })

  test('a line under the table is no welder', async () => {
    expect(faults(await welders('10,Welder 10', 'Checked in May'))).toEqual([
      expect.stringMatching(/^row 3, .* has no name and no qualification/),
    ])
  })

  test('every fault is named by row and column', async () => {
    expect(faults(await welders('9,Welder 9,butt,,2026-02-01,2026-01-01', '9,Welder 10,extrusion', ',,extrusion,,,2027-01-01'))).toEqual([
      'row 4, column A (Welder no.): is required in every row',
      'row 3, column B (Name): row 2 gives this welder another name',
      'row 2, column F (Expiry date): is before valid_from',
      'row 3, column F (Expiry date): is required',
    ])
  })
})

describe('thickness surveys', () => {
  const surveys = (body, query = '') => send(`/vessels/H1/thickness-imports?${query}`, body)
  const entered = (area) => service.core.vessels.get('H1').inspections.filter((one) => one.area === area)
  beforeAll(async () => {
    const { yard, events } = moulding()
    await service.json('/apply', yard)
    await service.publish(events[0].asset, 'events', { ...events[0], asset: undefined, vessel: 'H1', ts: Date.now() })
  })

  test('a row for each point gives a survey for each area, once', async () => {
    const points = Array.from({ length: 20 }, (_, at) => `${at ? '' : 'Bottom'};${at + 1};8,${at % 7};8;14.03.2026`)
    const file = [
      'Survey 12, second shift',
      'Area;Point;Thickness (mm);Rule thickness (mm);Date',
      ...points,
      'Side;1;5,1;7',
      'Side;2;5,3;7',
    ].join('\n')
    const { items } = await surveys(file, 'dry_run=1')
    expect(items.map(({ changes }) => changes[1].split(':')[0])).toEqual(['Passes', 'Fails'])
    expect(entered('Side')).toEqual([])
    await surveys(file)
    expect(outcomes(await surveys(file))).toEqual(['unchanged', 'unchanged'])
    expect(entered('Side')).toMatchObject([{ points_mm: [5.1, 5.3], rule_thickness_mm: 7, by: 'qa' }])
    expect(entered('Bottom')[0].points_mm).toHaveLength(20)
  })

  test('a row for each area, with its mean beside it', async () => {
    await surveys(
      await workbookOf({
        Data: rowsXml([
          ['Area', 'Rule', 1, 2, 3, 'Mean'],
          ['Bow', 6, 6.1, 6.5, 6.3, 6.3],
        ]),
      }),
    )
    expect(entered('Bow')[0].points_mm).toEqual([6.1, 6.5, 6.3])
  })

  test('an area is one survey in any letter case, and a total is none', async () => {
    const { items, notes } = await surveys('Area,Thickness,Rule\nChine,4.1,6\nCHINE,6.2,6\nchine.,6.3,6\nTotal,16.6,18')
    expect([items.length, notes]).toEqual([1, ['Row 5 (Total) was not imported.']])
    expect(entered('Chine')[0].points_mm).toEqual([4.1, 6.2, 6.3])
  })

  test('a bare list asks for what it leaves open', async () => {
    const file = '10;8,1\n20;8,3\n30;8,2'
    const asked = async (query) => (await surveys(file, query)).errors?.[0].path
    expect(await asked('')).toBe('answer.column 0')
    expect(await asked('no=column 0')).toBe('area')
    expect(await asked('no=column 0&area=Keel')).toBe('rule_thickness_mm')
    expect(await asked('no=column 0&area=Keel&rule_thickness_mm=8')).toBeUndefined()
    expect(entered('Keel')[0].points_mm).toEqual([8.1, 8.3, 8.2])
  })

  test.each([
    ['Area,Thickness,Rule\nDeck,8.1,8\nStern,8.x,8', /Stern: "8.x" in row 3 is not a number/],
    ['Area,Thickness,Rule\nDeck,8.1,8\nDeck,8.2,7', /row 3, column C \(Rule\): differs from 8/],
    ['Area,Thickness (in),Rule\nDeck,0.3,8', /another unit/],
    ['Area,Thickness,Rule,Hull\nDeck,8.1,8,H2', /row 2, column D \(Hull\): this is a survey of H2/],
    ['Area,Thickness,Rule,Date\nDeck,8.1,8\nStern,8.1,8,2099-01-01', /row 3, column D \(Date\): is in the future/],
  ])('a faulty sheet enters nothing (%#)', async (file, reason) => {
    expect((await surveys(file)).detail).toMatch(reason)
    expect(entered('Deck')).toEqual([])
  })

  test.each([
    ['lots', '/lots/imports', ['T1', 'Glass']],
    ['welders', '/welders/imports', ['T1', 'Welder 1']],
    ['thickness', '/vessels/H1/thickness-imports', ['Transom', 1, 8.2, 8]],
  ])('the template for %s is understood in full', async (kind, route, row) => {
    const template = Buffer.from(await (await service.request(`/sheet-templates/${kind}`)).arrayBuffer())
    expect((await send(route, template)).detail).toMatch(/no rows under the headings/)
    const [{ cells }] = await allRows(await openTable(template, { sheet: kind }), 1)
    expect(await send(route, `${cells.join(';')}\n${row.join(';')}`)).toMatchObject({
      ignored_columns: [],
      items: [{ outcome: 'created' }],
    })
  })
})
