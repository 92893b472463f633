import { describe, expect, test } from 'vitest'
import { asked, file, LAYOUTS, read, survey } from './support.ts'

const AT = '2026-03-17 09:15'
const UTC = '2026-03-17T08:15'

test.each(Object.entries(LAYOUTS))('reads %s', async (_, bytes) => {
  const { readings, rows, skipped } = await read(bytes)
  expect(readings).toEqual([
    [UTC, 20, 51.5],
    ['2026-03-17T08:30', 22.5, 49],
  ])
  expect(rows[0].values.map(({ quantity }) => quantity)).toEqual(['air_temp_c', 'rh_pct'])
  expect(await survey(bytes)).toMatchObject({ rows: 2 + skipped.length, questions: [] })
})

describe('headers', () => {
  test.each([
    'Datum;Uhrzeit;Taupunkt [°C];Lufttemperatur [°C];rel. Luftfeuchte [%]',
    'Date;Temps;Point de rosée (°C);Température (°C);Humidité (%HR)',
    'Fecha;Hora;Punto de rocío ºC;Temperatura ºC;Humedad',
    'Data;Ora;Punto di rugiada °C;Temperatura °C;UR %',
    'Datum;Tijd;Dauwpunt °C;Temperatuur °C;Luchtvochtigheid',
    'Dato;Tid;Duggpunkt °C;Temperatur Â°C;Luftfuktighet',
    'DATE;TIME;Max Temp (C);TempC;%RH',
    'Date;Time;Absolute humidity;Ch1 (deg C);Humidity',
  ])('%s', async (header) => {
    expect((await read(file(header, '17.03.2026;09:15;9,7;20,5;51'))).readings).toEqual([[UTC, 20.5, 51]])
  })

  test('the survey says what each column is', async () => {
    const { columns, zone, zone_in_file, date_order } = await survey(Object.values(LAYOUTS)[0])
    expect(columns.map(({ role, unit }) => unit ?? role)).toEqual(['ignored', 'date_time', 'f', '%', 'ignored', 'ignored'])
    expect([zone, zone_in_file, date_order]).toEqual(['UTC-05:00', true, 'mdy'])
  })

  test.each([
    [['Lot,Mass', 'A,4'], /No header/],
    [['Time,Dew Point (°C)', `${AT},9`], /No header/],
    [['Time,Temp °C', '09:15,20'], /both a date and a time/],
    [['Date,Temp °C', '2026-03-17,20'], /both a date and a time/],
    [['Time,Humidity', `${AT},0.85`], /may not be in per cent/],
    [['SensorId,Time,Temp °C', `a,${AT},20`, `b,${AT},21`], /several loggers/],
    [['Time,Temp °C', `${AT},20`, 'Time,Temp °F', `${AT},68`, `${AT},69`], /Line 3 starts a table/],
    [['Unit: °C', 'Time,Temp', `${AT},20`, 'Unit: °F', 'Time,Temp', `${AT},68`], /Line 5 starts a table/],
  ])('refuses %j', (lines, reason) => expect(read(file(...lines))).rejects.toThrow(reason))

  test('a repeated header and blank rows are not rows', async () => {
    const bytes = file('Time,Temp °C', `${AT},20`, '', ',', 'Time,Temp °C', '2026-03-17 09:30,21')
    const { rows, skipped } = await read(bytes)
    expect([rows.map(({ line }) => line), skipped, (await survey(bytes)).rows]).toEqual([[2, 6], [], 2])
  })
})

describe('units', () => {
  const bare = file('Time,Temperature', `${AT},68`)

  test('a temperature with none is asked about', async () => {
    await expect(read(bare)).rejects.toMatchObject({ problems: [{ path: 'unit' }] })
    expect((await read(bare, { unit: 'f' })).readings).toEqual([[UTC, 20]])
  })

  test('a preamble that mentions both settles nothing, unless one is labelled', async () => {
    const lines = ['Range: -30°C to 70°C (-22°F to 158°F)', 'Time,Temperature', `${AT},68`]
    expect(await asked(file(...lines))).toEqual(['unit'])
    expect((await read(file('Unit,F', ...lines))).readings).toEqual([[UTC, 20]])
  })

  test('an option against the file is refused', () =>
    expect(read(file('Time,Temp °C', `${AT},20`), { unit: 'f' })).rejects.toThrow(/unit: .* in °C, not °F/))

  test('all questions come at once', async () => {
    expect(await asked(file('Time,Temp 1,Temp 2 °C', '03/04/2026 09:15,20,21'))).toEqual(['columns', 'unit', 'date_order'])
  })
})

describe('channels', () => {
  const two = file('Time,Temp 1 (°C),Temp 2 (°C)', `${AT},20,31`)
  const valuesOf = async (bytes, options) => (await read(bytes, options)).rows[0].values

  test('two temperatures are asked about, then kept apart or left out', async () => {
    expect(await asked(two)).toEqual(['columns'])
    expect(await valuesOf(two, { columns: [{ index: 2, sensor: 'probe' }] })).toEqual([
      { quantity: 'air_temp_c', value: 20 },
      { quantity: 'air_temp_c', sensor: 'probe', value: 31 },
    ])
    expect(await valuesOf(two, { columns: [{ index: 1, ignore: true }] })).toEqual([{ quantity: 'air_temp_c', value: 31 }])
  })

  test('one probe in both units is read once, and two probes are not taken for one', async () => {
    expect((await read(file('Time,Temp °F,Temp °C', `${AT},68.2,20.1`))).readings).toEqual([[UTC, 20.1]])
    expect(await asked(file('Time,Temp °F,Temp °C', `${AT},75,20.1`))).toEqual(['columns'])
  })

  test("the asset's kind chooses the quantity", async () => {
    const hot = file('Time,Temp °C,RH', `${AT},120,4`)
    expect(await valuesOf(hot, { kind: 'cure_oven' })).toEqual([{ quantity: 'oven_temp_c', value: 120 }])
    expect(await asked(hot, { kind: 'moulder' })).toEqual(['columns'])
    const columns = [{ index: 1, quantity: 'mould_temp_c' }]
    expect(await valuesOf(hot, { kind: 'moulder', columns })).toEqual([{ quantity: 'mould_temp_c', value: 120 }])
    await expect(read(hot, { columns })).rejects.toThrow(/not a temperature or humidity of a lamination zone/)
    expect(await valuesOf(file('Time,Surface temp °C', `${AT},19`))).toEqual([{ quantity: 'surface_temp_c', value: 19 }])
  })
})

test('every row that gives no value is skipped, with its line and reason', async () => {
  const rows = [`${AT},20,50`, `${AT},,`, `${AT},NC,`, `${AT},-888.88,`, 'Probe moved', '2026-02-30 09:15,20,50', '1970-01-01 00:05,20,50']
  const bytes = file('Time,Temp °C,RH', ...rows, '2026-11-30 13:06,20,50', `${AT},20,5,50,5`, `${AT},21,250`)
  const { readings, skipped } = await read(bytes)
  expect(readings).toEqual([
    [UTC, 20, 50],
    [UTC, 21],
  ])
  const reasons = [/No reading/, /not a number/, /impossible/, /No date/, /does not exist/, /before the year 2000/, /future/, /more values/]
  expect(skipped).toEqual(reasons.map((reason, index) => [index + 3, expect.stringMatching(reason)]))
  expect((await survey(bytes)).notes).toEqual([expect.stringMatching(/humidity is impossible.* in one row, first on line 11/)])
})

test.each(['(2,25)', '2,25-', '−2,25'])('a frost written as %s is below zero', async (frost) => {
  expect((await read(file('Time;Temp °C;RH', `${AT};${frost};50`))).readings).toEqual([[UTC, -2.25, 50]])
})
