import { Readable } from 'node:stream'
import { openLog } from '../../../ingest/loggers/index.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'

export const NOW = Date.parse('2026-11-30T12:00:00Z')
const usual = { timezone: 'Europe/Oslo', kind: 'lamination_zone', now: NOW }

export const file = (...lines) => Buffer.from(`${lines.join('\r\n')}\r\n`)

/** Reading the rows completes the notes. */
export async function survey(bytes, options = {}) {
  const log = await openLog(bytes, { ...usual, ...options })
  if (log.survey.questions.length === 0) await Readable.from(log.batches()).toArray()
  return log.survey
}

/** `readings` are [UTC time, ...values], and `skipped` are [line, reason]. */
export async function read(bytes, options = {}) {
  const [rows, skipped] = [[], []]
  const log = await openLog(bytes, { ...usual, ...options })
  if (log.survey.questions.length > 0) throw new Refusal('invalid', log.survey.questions)
  for await (const batch of log.batches()) {
    rows.push(...batch.rows)
    skipped.push(...batch.skipped.map(({ line, reason }) => [line, reason]))
  }
  const readings = rows.map(({ ts, values }) => [
    new Date(ts).toISOString().replace(/(:00)?\.000Z/, ''),
    ...values.map(({ value }) => value),
  ])
  return { rows, readings, skipped, times: readings.map(([time]) => time) }
}

export const asked = async (bytes, options = {}) => (await survey(bytes, options)).questions.map(({ path }) => path)

const serial = '(LGR S/N: 31007, SEN S/N: 31007, LBL: High bay)'

/** Made-up readings in the layouts of real loggers. Each holds 20 °C and 51.5 % at 08:15 UTC on 17 March 2026, then 22.5 °C and 49 %. */
export const LAYOUTS = {
  'a title, an offset, a dew point, a 12-hour clock and events': file(
    '\ufeff"Plot Title: Bay 2"',
    `"#","Date Time, GMT-05:00","Temp, °F ${serial}","RH, % ${serial}","DewPt, °F ${serial}","Stopped (LGR S/N: 31007)"`,
    '1,03/17/2026 03:15:00 AM,68.000,51.500,49.400,',
    '2,03/17/2026 03:30:00 AM,72.500,49.000,52.300,',
    '3,03/17/2026 03:31:07 AM,,,,Logged',
  ),
  'semicolons, decimal commas and commas in the header': file(
    '\ufeffDate Time;Temp (°C) LGR S/N: 31007,  #31007;RH (%) LGR S/N: 31007,  #31007;End Of File LGR S/N: 31007',
    '17.03.2026 09:15:00;20,000;51,500;',
    '17.03.2026 09:30:00;22,500;49,000;',
    '17.03.2026 09:31:07;;;Logged',
  ),
  'tabs, and the date apart from the time': file(
    '#\tDate\tTime, GMT+03:00\tTemp, °C\tRH, %',
    '1\t2026-03-17\t11:15:00\t20,000\t51,500',
    '2\t2026-03-17\t11:30:00\t22,500\t49,000',
  ),
  'a preamble with the unit, the offset, small tables and an open quote': file(
    'Data Report',
    'File created on:,2026/03/18 07:00:00',
    'Note:,"All times shown are based on UTC+08:00 and 24-Hour clock',
    ...Array.from({ length: 28 }, (_, index) => `Setting ${index}:,N/A`),
    'Alarm zone,Delay,Total time,Status',
    'H1: above 86.0°F,00:10:00,00:00:00,OK',
    'Mark,Date,Time,Temperature',
    '1,2026/03/17,16:20:00,70.1',
    'Highest:,72.5°F',
    '',
    'Date,Time,Temperature,Humidity',
    '2026/03/17,16:15:00, 68.0, 51.5',
    '2026/03/17,16:30:00, 72.5, 49.0',
  ),
  'a note in the header, and the unit as a word': file(
    'Timestamp for sample frequency every 15 min min, Temperature_Fahrenheit,Relative_Humidity',
    '2026-03-17 09:15:00,68,51.5',
    '2026-03-17 09:30:00,72.5,49',
  ),
  'quoted cells': file(
    '"Timestamp","Temperature (°C)","Relative Humidity (%)","VPD (kPa)"',
    '"2026-03-17 09:15","20.0","51.5","1.1"',
    '"2026-03-17 09:30","22.5","49.0","1.4"',
  ),
  "the logger's name over row numbers, alarm limits, ragged rows and Windows-1252": Buffer.from(
    file(
      'Temp store,Time,High Alarm(°C),Celsius(°C),Low Alarm,Humidity(%rh),High Alarm rh,Dew Point(°C),Serial Number',
      '1,17/03/2026 09:15:00,30.0,20.0,16.0,51.5,80.0,9.7,000310070',
      '2,17/03/2026 09:30:00,30.0,22.5,16.0,49.0,80.0,11.3',
    ).toString(),
    'latin1',
  ),
  'UTF-16 with a title, blank rows and serial dates': Buffer.from(
    `\ufeff${file('Bay 2 in March\t\t', '\t\t', 'Time\tTemp (°C)\tRH (%)', '46098,38541667\t20\t51,5', '\t\t', '46098,39583333\t22,5\t49')}`,
    'utf16le',
  ),
  'units in the cells, and a footer': file(
    'No.,Time,Temperature,Humidity',
    '1,2026-03-17 09:15:00,68.0°F,51.5%RH',
    '2,2026-03-17 09:30:00,72.5 ℉,49.0 %',
    'Average,,70.3°F,50.3%',
  ),
  'units on a second header row': file('Time,Temp,RH', ',°C,%', '2026-03-17 09:15,20,51.5', '2026-03-17 09:30,22.5,49'),
}
