import { DateTime } from 'luxon'
import type { Content } from 'pdfmake/interfaces.js'
import { capital } from '../../../rules/capital.ts'
import { flat } from '../../../rules/curve.ts'
import { round, sum, toldApart } from '../../../rules/numbers.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { Window } from '../../../rules/reading.ts'
import { type Asset, calibrationOn, type Sensor, servedDuring } from '../../../rules/schemas/asset.ts'
import { spoken } from '../../../rules/time.ts'
import type { Snapshot } from '../../workers/snapshot.ts'
import { type Cell, type Column, dim, heading, note, pairs, strong, table } from '../pdf/blocks.ts'
import { chart } from '../pdf/chart.ts'
import { COLOURS, framed, renderPdf } from '../pdf/document.ts'
import { BUCKET_MS, ClimateMonth, type Day, type Hole, MEASURES, type Measure, type Tally } from './climate-month.ts'

const NAMES = { ...QUANTITIES, dew_point_c: { label: 'dew point', unit: '°C' } }

const nameOf = (measure: Measure): string => capital(NAMES[measure].label)
const titleOf = (measure: Measure): string => `${nameOf(measure)}, ${NAMES[measure].unit}`
const written = (ts: number, zone: string, format: string): string => DateTime.fromMillis(ts, { zone, locale: 'en' }).toFormat(format)

/** What has a limit is shown even with no readings. */
const measuresOf = (log: ClimateMonth): Measure[] =>
  MEASURES.filter((measure) => log.ruleOf(measure) || log.days.some((day) => day[measure]))

function chartOf(log: ClimateMonth, measure: Measure, timezone: string): Content {
  const rule = log.ruleOf(measure)
  const edge = (limit?: number) => (limit === undefined ? undefined : flat(limit))
  const traces = [...log.tracks.values()]
    .filter((track) => track.measure === measure)
    .sort((a, b) => a.sensor.localeCompare(b.sensor))
    .map(({ sensor, thinner, max_gap_ms }) => {
      const points = thinner.points()
      return {
        label: sensor,
        ts: points.map(([ts]) => ts),
        values: points.map(([, value]) => value),
        max_gap_ms: max_gap_ms + 2 * BUCKET_MS,
      }
    })
  return chart({
    title: titleOf(measure),
    timezone,
    ...log.window,
    traces,
    bands: rule ? [{ ...log.window, low: edge(rule.low), high: edge(rule.high) }] : [],
    rings: log.excursions.listed.filter((spell) => spell.measure === measure).map(({ peak_ts, peak }) => [peak_ts, peak]),
  })
}

function dailyTable(log: ClimateMonth, zone: string): Content {
  const measures = measuresOf(log)
  function extremes(day: Day, measure: Measure): Cell {
    const shown = (value: number) => {
      const limit = log.limitBroken(measure, value)
      return limit === undefined ? value.toFixed(1) : strong(`${toldApart(value, limit)[0]} !`, COLOURS.bad)
    }
    const range = day[measure]
    return range ? { text: [shown(range.low), dim('  to  '), shown(range.high)] } : strong('No readings', COLOURS.warn)
  }
  return table(
    [['Day', 2], ...measures.map((measure): Column => [titleOf(measure), 4])],
    log.days.map((day) => [written(day.from, zone, 'ccc d MMM'), ...measures.map((measure) => extremes(day, measure))]),
    heading('Lowest and highest of each day, over all sensors'),
  )
}

function spellTable<Item extends Hole>(
  title: string,
  tally: Tally<Item>,
  zone: string,
  more: Record<string, (item: Item) => Cell> = {},
): Content {
  const { count, listed } = tally
  if (count === 0) return { unbreakable: true, stack: [heading(title), note('None.')] }
  const when = (ts: number): string => written(ts, zone, 'd MMM HH:mm:ss')
  const length = ({ from, to }: Window): string => (to > from ? spoken(Math.max(1, Math.round((to - from) / 1000)) * 1000) : 'One reading')
  const columns: Column[] = [
    ['Quantity', 5],
    ['Sensor', 4],
    ['From', 4],
    ['To', 4],
    ['Length', 4],
    ...Object.keys(more).map((name): Column => [name, 3]),
  ]
  const rows = listed
    .toSorted((a, b) => a.from - b.from)
    .map((item) => [
      nameOf(item.measure),
      item.sensor ?? 'Every sensor',
      when(item.from),
      when(item.to),
      length(item),
      ...Object.values(more).map((cell) => cell(item)),
    ])
  const rest = count > listed.length ? note(`${listed.length} of ${count} are listed. The month's CSV or Excel log has every reading.`) : []
  return [table(columns, rows, heading(title)), rest]
}

function calibrationOf(sensor: Sensor, days: Day[]): Cell {
  const served = days.filter(({ date }) => servedDuring(sensor, date, date)).map(({ date }) => calibrationOn(sensor, date))
  const lines = [...new Set(served)].flatMap((valid) =>
    valid ? `${valid.certificate ?? 'No certificate number'}, ${valid.date} to ${valid.valid_until}` : [],
  )
  const lapsed = served.filter((valid) => !valid).length
  if (served.length === 0) return strong('Not in service this month', COLOURS.warn)
  return lapsed > 0
    ? [...lines.map((line) => `${line}\n`), strong(`No valid calibration on ${lapsed} of ${served.length} days`, COLOURS.bad)]
    : lines.join('\n')
}

function instrumentTable({ asset: { sensors = [] }, days, counts }: ClimateMonth): Content {
  const serving = sensors.filter((sensor) => days.some(({ date }) => servedDuring(sensor, date, date)))
  const rows = [...new Set([...serving.map(({ id }) => id), ...counts.keys()])].map((id): Cell[] => {
    const sensor = sensors.find((listed) => listed.id === id)
    const { all = 0, manual = 0 } = counts.get(id) ?? {}
    const calibration = sensor ? calibrationOf(sensor, days) : strong('Not registered', COLOURS.bad)
    return [id, sensor?.height_m === undefined ? '' : `${sensor.height_m} m`, all.toLocaleString('en'), String(manual), calibration]
  })
  if (rows.length === 0) return [heading('Instruments'), note('None is registered, and none gave a reading.')]
  return table(
    [
      ['Sensor', 3],
      ['Height', 2],
      ['Readings', 2],
      ['Typed in', 2],
      ['Calibration', 8],
    ],
    rows,
    heading('Instruments'),
  )
}

function summaryOf(log: ClimateMonth, zone: string): Content {
  const counted = (count: number, colour: string): Cell => (count > 0 ? strong(String(count), colour) : 'None')
  const when = (ts: number): string => written(ts, zone, 'd MMM yyyy HH:mm')
  const readings = sum([...log.counts.values()].map(({ all }) => all))
  return [
    pairs([
      ['From', when(log.window.from)],
      ['To', when(log.window.to)],
      ['Readings', readings > 0 ? readings.toLocaleString('en') : strong('None', COLOURS.bad)],
      ['Time zone', zone],
      ['Excursions', counted(log.excursions.count, COLOURS.bad)],
      ['Holes in the log', counted(log.holes.count, COLOURS.warn)],
    ]),
    ...log.rules.map(({ quantity, low, high, clause }) => {
      const limits = [low !== undefined && `at least ${low}`, high !== undefined && `at most ${high}`].filter(Boolean).join(' and ')
      return note(`${nameOf(quantity as Measure)}: ${limits} ${QUANTITIES[quantity].unit} (${clause})`)
    }),
  ]
}

export default async function* climatePdf(
  { asset, month }: { asset: Asset; month: string },
  store: () => Snapshot,
): AsyncGenerator<Uint8Array> {
  const [zone, now] = [store().yard.timezone, Date.now()]
  const log = await new ClimateMonth(asset, month, zone, now).read(store())
  const title = `Climate log: ${asset.name ?? asset.id}, ${written(log.window.from, zone, 'LLLL yyyy')}`
  const content: Content = [
    { text: title, fontSize: 16, bold: true, marginBottom: 8 },
    summaryOf(log, zone),
    ...measuresOf(log).map((measure) => chartOf(log, measure, zone)),
    instrumentTable(log),
    dailyTable(log, zone),
    spellTable('Excursions', log.excursions, zone, {
      Worst: ({ peak, limit, measure }) => strong(`${toldApart(peak, limit)[0]} ${NAMES[measure].unit}`, COLOURS.bad),
      Limit: ({ limit, measure }) => `${round(limit)} ${NAMES[measure].unit}`,
    }),
    spellTable('Holes in the log', log.holes, zone),
    log.setAside.count > 0
      ? spellTable('Readings set aside', log.setAside, zone, {
          Cause: ({ cause }) => (cause === 'excluded' ? 'Excluded by QA' : 'Sensor fault'),
        })
      : [],
  ]
  const footer = [`Climate log of ${asset.id}, ${month}. Times are in ${zone}. Printed ${written(now, zone, 'd MMM yyyy HH:mm')}.`]
  yield await renderPdf(framed({ title, footer }, content))
}
