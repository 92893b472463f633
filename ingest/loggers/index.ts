// Reads a logger's export, whoever made the logger: the header says what the columns are.
import { Refusal } from '../../rules/schemas/problems.ts'
import { isTimezone } from '../../rules/time.ts'
import { quoted } from '../refuse.ts'
import { askFor, openTable } from '../tables/index.ts'
import { bodyOf, scanBody } from './body.ts'
import { type Channel, chooseChannels, type Remarks } from './channels.ts'
import { settleOrder } from './days.ts'
import { findLayout, type Layout } from './layout.ts'
import type { ColumnRole, LogBatch, LogColumn, LogOptions, Survey } from './log.ts'
import { orderAbove, zoneAbove, zoneLineAbove } from './preamble.ts'
import { RowReader } from './reader.ts'
import { orderIn } from './words.ts'
import { clockOf, type Zone, zoneIn, zoneLabel } from './zones.ts'

export type * from './log.ts'

/** Runs a step that may ask for an option, so that all of a file's questions are put at once. */
function orAsk<T>({ questions }: Remarks, step: () => T): T | undefined {
  try {
    return step()
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems.length === 0) throw error
    questions.push(...error.problems)
    return undefined
  }
}

function columnsOf({ headers, meanings, time }: Layout, channels: Channel[]): LogColumn[] {
  return headers.map((header, index) => {
    const { quantity, unit, sensor } = channels.find((channel) => channel.index === index) ?? {}
    if (quantity) return { header, role: quantity === 'rh_pct' ? 'humidity' : 'temperature', quantity, unit, sensor }
    let role: ColumnRole = meanings[index] === 'temperature' ? 'temperature' : 'ignored'
    if (index === time.date) role = time.time === undefined ? 'date_time' : 'date'
    if (index === time.time || time.suffixes.includes(index)) role = 'time'
    return { header, role }
  })
}

/** The zone for each way in which cells end, and under `undefined` the one that the file states for the rest. */
function zonesOf(layout: Layout, timeHeader: string, inCells: Set<string>, options: LogOptions): Map<string | undefined, Zone> {
  const { timezone, now } = options
  const zones = new Map<string | undefined, Zone | undefined>([...inCells].map((text) => [text, zoneIn(text, timezone, now)]))
  zones.set(undefined, zoneIn(timeHeader, timezone, now) ?? zoneAbove(layout.preamble, options))
  return new Map([...zones].flatMap(([text, zone]) => (zone === undefined ? [] : [[text, zone]])))
}

/** The survey, and the rows, to be read once if there are no questions. Reading them completes the notes. */
export async function openLog(bytes: Buffer, options: LogOptions) {
  const { timezone, now } = options
  if (!isTimezone(timezone)) askFor('timezone', `${quoted(timezone)} is not a time zone, as Europe/Oslo is`)
  const table = await openTable(bytes, { encoding: options.encoding })
  const layout = await findLayout(table)
  const remarks: Remarks = { questions: [], notes: [...table.notes] }
  const channels = chooseChannels(layout, options, remarks)
  const { rows, dates, newestFirst, zones: inCells } = await scanBody(table, layout, options)
  const timeHeader = layout.headers.filter((_, index) => index === layout.time.date || index === layout.time.time).join(' ')
  const stated = orderIn(timeHeader) ?? orderAbove(layout.preamble)
  const order = orAsk(remarks, () => settleOrder({ dates, stated, given: options.date_order, now }))
  const zones = orAsk(remarks, () => zonesOf(layout, timeHeader, inCells, options)) ?? new Map<undefined, Zone>()
  const unread = zones.size === 0 && zoneLineAbove(layout.preamble)
  if (unread) remarks.notes.push(`${quoted(unread)} names no zone that is known, so the times are read in ${timezone}`)
  const clocks = new Map([[undefined, timezone] as const, ...zones].map(([text, zone]) => [text, clockOf(zone)]))
  const reader = new RowReader({ channels, width: layout.headers.length, order: order ?? 'ymd', clocks, newestFirst, now })
  const survey: Survey = {
    columns: columnsOf(layout, channels),
    zone: [...new Set([...zones.values()].map(zoneLabel))].join(', ') || timezone,
    zone_in_file: zones.size > 0,
    date_order: order,
    encoding: table.encoding,
    rows,
    ...remarks,
  }
  async function* batches(): AsyncIterable<LogBatch> {
    for await (const batch of bodyOf(table, layout, options)) yield reader.read(batch)
    yield reader.end()
    for (const [reason, { count, line }] of reader.leftOut)
      survey.notes.push(`${reason} in ${count === 1 ? 'one row' : `${count} rows`}, first on line ${line}. The other values there are read`)
  }
  return { survey, batches }
}
