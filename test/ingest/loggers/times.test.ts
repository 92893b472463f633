import fc from 'fast-check'
import { DateTime } from 'luxon'
import { describe, expect, test } from 'vitest'
import { stampIn } from '../../../ingest/loggers/stamps.ts'
import { asked, file, read, survey } from './support.ts'

const log = (cells, header = 'Time') => file(`${header};Temp °C`, ...cells.map((cell) => `${cell};20`))
const timesOf = async (cells, options = {}, header = 'Time') => (await read(log(cells, header), options)).times

test.each([
  ['2026-03-17 12:05 AM', '2026-03-16T23:05'],
  ['3/17/2026 12:05:00\u202fp.m.', '2026-03-17T11:05'],
  ['17-Mar-2026 1:05 PM', '2026-03-17T12:05'],
  ['Tuesday, March 17, 2026 at 9:15', '2026-03-17T08:15'],
  ['17. März 2026 09:15', '2026-03-17T08:15'],
  ['17 août 2026 09:15', '2026-08-17T07:15'],
  ['17.03.2026 09.15.00', '2026-03-17T08:15'],
  ['09:15:00 17/03/2026', '2026-03-17T08:15'],
  ['2026-03-17 24:00', '2026-03-17T23:00'],
  ['2026-03-17T09:15:07.250Z', '2026-03-17T09:15:07.250Z'],
  ['2026-03-17T09:15:00+05:30', '2026-03-17T03:45'],
  ['2026-03-17 09:15:00 -0400', '2026-03-17T13:15'],
  ['2026-03-17 09:15:00 EDT', '2026-03-17T13:15'],
  ['20260317091500', '2026-03-17T08:15'],
  ['1773735300', '2026-03-17T08:15'],
  ['1773735300000', '2026-03-17T08:15'],
])('%s is %s', async (cell, time) => expect(await timesOf([cell])).toEqual([time]))

test('a date alone among times is midnight', async () => {
  expect(await timesOf(['2026-03-16 23:45', '2026-03-17'])).toEqual(['2026-03-16T22:45', '2026-03-16T23:00'])
})

test('a time may be a fraction of a day, or have its PM in the next column', async () => {
  expect(await timesOf(['46098;0,385416667'], {}, 'Date;Time')).toEqual(['2026-03-17T08:15'])
  expect(await timesOf(['2026-03-17;9:15;PM'], {}, 'Date;Time;')).toEqual(['2026-03-17T20:15'])
})

test("a workbook's dates count from its own epoch", () => {
  const noon = { date: Date.UTC(2026, 2, 17), timeMs: 12 * 3_600_000 }
  expect([stampIn({ serial: 46098.5, date1904: false }), stampIn({ serial: 44636.5, date1904: true })]).toEqual([noon, noon])
})

describe('date order', () => {
  test.each([
    ['dmy', '2024-06-05T07:00', '05.06.24'],
    ['mdy', '2024-05-06T07:00', '05.06.24'],
    ['ymd', '2005-06-24T07:00', '05.06.24'],
  ])('is asked about, and %s gives %s', async (date_order, time, date) => {
    expect(await asked(log([`${date} 09:00`]))).toEqual(['date_order'])
    expect(await timesOf([`${date} 09:00`], { date_order })).toEqual([time])
  })

  test('is not settled by which order runs smoother', async () => {
    expect(await asked(log(['03/04/2026 23:30', '03/04/2026 23:45', '04/04/2026 00:00']))).toEqual(['date_order'])
  })

  test('is settled by one date far down the file', async () => {
    const times = await timesOf([...Array(3000).fill('12/03/2026 09:00'), '13/03/2026 09:00'])
    expect(times[0]).toBe('2026-03-12T08:00')
  })

  test('is settled where the other order is in the future, or is the same day', async () => {
    expect(await timesOf(['12/03/2026 09:00'])).toEqual(['2026-03-12T08:00'])
    expect(await timesOf(['03/03/2026 09:00'])).toEqual(['2026-03-03T08:00'])
  })

  test('is taken from the header or the preamble', async () => {
    expect(await timesOf(['03/04/2026 09:00'], {}, 'Time(DD/MM/YYYY h:mm:ss A)')).toEqual(['2026-04-03T07:00'])
    expect(await timesOf(['03/04/2026 09:00'], {}, 'Date format: MM/DD/YYYY\nTime')).toEqual(['2026-03-04T08:00'])
  })

  test('is refused where the option contradicts the file', async () => {
    await expect(timesOf(['17/03/2026 09:00'], { date_order: 'mdy' })).rejects.toThrow(/date_order: "17\/03\/2026" on line 2/)
    await expect(timesOf(['2026/03/04 09:00'], { date_order: 'dmy' })).rejects.toThrow(/date_order/)
    await expect(timesOf(['03/04/2026 09:00'], { date_order: 'mdy' }, 'Zeit (TT.MM.JJJJ)')).rejects.toThrow(/day, month, year/)
  })

  test('must be the same throughout', () =>
    expect(timesOf(['17/03/2026 09:00', '03/18/2026 09:00'])).rejects.toThrow(/not all in one order/))
})

describe('zones', () => {
  test.each([
    ['Time (UTC)', '09:00'],
    ['Time, GMT+5:30', '03:30'],
    ['Time, GMT+5.30', '03:30'],
    ['Time, GMT+5.5', '03:30'],
    ['Time (West bay)', '07:00'],
    ['Alarm times;-5\nTime', '07:00'],
    ['Date-Time (CET)', '08:00'],
    ['Date-Time (CET/CEST)', '07:00'],
    ['Time (America/New_York)', '13:00'],
    ['Time zone;-03:00\nTime', '12:00'],
    ['Exported 2026-08-01 10:00 UTC\nTime', '07:00'],
  ])('under %j, 09:00 is %s UTC', async (header, time) => {
    expect(await timesOf(['2026-07-17 09:00'], {}, header)).toEqual([`2026-07-17T${time}`])
  })

  test('an offset that lost its sign is not taken for UTC', () =>
    expect(timesOf(['2026-07-17 09:00'], {}, 'Date Time Gmt 05 00')).rejects.toThrow(/offset .* cannot be read/))

  test('a zone that is not known is noted', async () => {
    const { notes } = await survey(log(['2026-07-17 09:00'], 'Time zone;Local\nTime'))
    expect(notes).toEqual([expect.stringMatching(/Time zone Local.* read in Europe\/Oslo/)])
  })

  test('letters that stand for several zones need one that fits', async () => {
    expect(await asked(log(['2026-01-17 09:00'], 'Time (CST)'))).toEqual(['timezone'])
    expect(await timesOf(['2026-01-17 09:00'], { timezone: 'Asia/Shanghai' }, 'Time (CST)')).toEqual(['2026-01-17T01:00'])
  })

  test('a time that the clocks skipped is a skipped row', async () => {
    const { times, skipped } = await read(log(['2026-03-29 01:30', '2026-03-29 02:30', '2026-03-29 03:30']))
    expect([times, skipped]).toEqual([['2026-03-29T00:30', '2026-03-29T01:30'], [[3, expect.stringMatching(/clocks skipped/)]]])
  })

  const night = (...times) => times.map((time) => `2026-10-25 ${time}`)
  const hours = async (cells) => (await timesOf(cells)).map((time) => time.slice(11))

  test('a row written twice does not turn the repeated hour', async () => {
    expect(await hours(night('02:00', '02:00', '02:30', '02:00', '03:00'))).toEqual(['00:00', '00:00', '00:30', '01:00', '02:00'])
  })

  test('a log may start or end in the repeated hour', async () => {
    expect(await hours(night('02:30', '03:00'))).toEqual(['01:30', '02:00'])
    expect(await hours(night('01:30', '02:00'))).toEqual(['23:30', '00:00'])
  })

  test('shuffled rows of the repeated hour are skipped', async () => {
    const { skipped } = await read(log(night('01:00', '01:30', '02:30', '02:00', '02:45', '02:15', '03:00')))
    expect(skipped.map(([line]) => line)).toEqual([4, 5, 6, 7])
  })

  test('a log through a change of the clocks reads back exactly, oldest or newest first', async () => {
    const changes = fc.constantFrom(
      ['Europe/Oslo', '2026-10-25T01:00Z'],
      ['Europe/Oslo', '2026-03-29T01:00Z'],
      ['America/New_York', '2026-11-01T06:00Z'],
      ['America/Santiago', '2026-04-05T03:00Z'],
      ['Pacific/Auckland', '2026-04-04T14:00Z'],
    )
    const logs = fc.tuple(changes, fc.constantFrom(1, 7, 15, 30, 60), fc.nat(59), fc.boolean())
    const readsBack = async ([[timezone, change], minutes, phase, newestFirst]) => {
      const instants = Array.from({ length: 480 / minutes }, (_, step) => Date.parse(change) + (step * minutes + phase - 240) * 60_000)
      if (newestFirst) instants.reverse()
      const cells = instants.map((ts) => DateTime.fromMillis(ts, { zone: timezone }).toFormat('yyyy-MM-dd HH:mm'))
      expect((await read(log(cells), { timezone })).rows.map(({ ts }) => ts)).toEqual(instants)
    }
    await fc.assert(fc.asyncProperty(logs, readsBack), { seed: 6, numRuns: 80 })
  })
})
