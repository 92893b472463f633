// A whole logger file in memory, at eight bytes a value, so that nothing is stored before all of it has been read.
import { type LogBatch, type LogOptions, openLog, type SkippedRow, type Survey } from '../../ingest/loggers/index.ts'
import type { Quantity } from '../../rules/quantities.ts'
import { Refusal } from '../../rules/schemas/problems.ts'
import { iso } from '../../rules/time.ts'
import { at } from '../store/points.ts'
import type { Contents } from './schemas.ts'

const MAX_VALUES = 10_000_000
const FIRST_LINES = 5

export interface LogFile {
  bytes: Uint8Array
  sensor: string
  options: LogOptions
}

/** Rows in time order. A series has NaN where a row gives it no value. */
export interface Sheet {
  ts: Float64Array
  series: { sensor: string; quantity: Quantity; values: Float64Array }[]
}

function tally(reasons: Map<string, Contents['reasons'][number]>, { reason, line }: SkippedRow): void {
  const entry = reasons.get(reason) ?? { reason, count: 0, lines: [] }
  if (entry.count++ < FIRST_LINES) entry.lines.push(line)
  reasons.set(reason, entry)
}

/** A copy of some rows, which can cross to another thread without the rest. */
export const rowsOf = ({ ts, series }: Sheet, start: number, end: number): Sheet => ({
  ts: ts.slice(start, end),
  series: series.map((one) => ({ ...one, values: one.values.slice(start, end) })),
})

function inTimeOrder({ ts, series }: Sheet, length: number): Sheet {
  const times = ts.subarray(0, length)
  const isSorted = times.every((time, row) => row === 0 || at(times, row - 1) <= time)
  const order = isSorted ? undefined : new Uint32Array(length).map((_, row) => row).sort((a, b) => at(ts, a) - at(ts, b))
  const arranged = (numbers: Float64Array) => (order ? times.map((_, row) => at(numbers, at(order, row))) : numbers.subarray(0, length))
  return { ts: arranged(ts), series: series.map((one) => ({ ...one, values: arranged(one.values) })) }
}

async function fill(batches: AsyncIterable<LogBatch>, sensor: string, { columns, rows }: Survey, skip: (row: SkippedRow) => void) {
  const read = columns.flatMap(({ quantity, sensor: own }) => (quantity ? [{ sensor: own ?? sensor, quantity }] : []))
  if (rows * read.length > MAX_VALUES)
    throw new Refusal('invalid', `The file has more than the limit of ${MAX_VALUES.toLocaleString('en-GB')} values. Split it`)
  if (new Set(read.map((one) => `${one.quantity} ${one.sensor}`)).size < read.length)
    throw new Refusal('invalid', [{ path: 'columns', message: `Two columns would be the same quantity of sensor ${sensor}` }])
  const ts = new Float64Array(rows)
  const series = read.map((one) => ({ ...one, values: new Float64Array(rows).fill(Number.NaN) }))
  let length = 0
  for await (const batch of batches) {
    batch.skipped.forEach(skip)
    for (const row of batch.rows) {
      for (const { quantity, sensor: own = sensor, value } of row.values)
        for (const one of series) if (one.quantity === quantity && one.sensor === own) one.values[length] = value
      ts[length++] = row.ts
    }
  }
  return inTimeOrder({ ts, series }, length)
}

/** While a question is open, the sheet is empty. */
export async function readSheet(file: LogFile): Promise<{ contents: Contents; questions: Survey['questions']; sheet: Sheet }> {
  const bytes = Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.byteLength)
  const { survey, batches } = await openLog(bytes, file.options)
  const { questions, columns, zone, zone_in_file, date_order, encoding, rows, notes } = survey
  const tallied = new Map<string, Contents['reasons'][number]>()
  const sheet =
    questions.length > 0 ? { ts: new Float64Array(), series: [] } : await fill(batches(), file.sensor, survey, (row) => tally(tallied, row))
  const reasons = [...tallied.values()].sort((a, b) => b.count - a.count)
  const [from = null, to = null] = [sheet.ts[0], sheet.ts.at(-1)].map((ts) => (ts === undefined ? null : iso(ts)))
  const skipped = reasons.reduce((sum, { count }) => sum + count, 0)
  return { contents: { columns, zone, zone_in_file, date_order, encoding, rows, from, to, skipped, reasons, notes }, questions, sheet }
}
