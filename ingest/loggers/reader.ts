import { isPlausible, QUANTITIES } from '../../rules/quantities.ts'
import { DAY_MS, MINUTE_MS } from '../../rules/time.ts'
import type { Cell } from '../tables/index.ts'
import type { BodyRow } from './body.ts'
import { type Channel, toCelsius } from './channels.ts'
import { EARLIEST, midnightOf } from './days.ts'
import type { DateOrder, LogBatch, LogValue } from './log.ts'
import { rowsBeforeChange, type TwiceShown } from './repeated-hour.ts'
import type { FullStamp } from './stamps.ts'
import { figureIn, isFigure, splitUnit } from './values.ts'
import type { Clock } from './zones.ts'

const MAX_AHEAD_MS = 5 * MINUTE_MS
/** Two hours at ten rows a second. */
const MAX_HELD_ROWS = 72_000

const TOO_EARLY = "The time is before the year 2000: check the logger's clock"
const TOO_LATE = "The time is in the future: check the logger's clock and zone"

/** Everything that had to be settled before a row could be read. */
export interface Plan {
  channels: Channel[]
  width: number
  order: DateOrder
  /** By the zone written in the cell, if any. */
  clocks: Map<string | undefined, Clock>
  newestFirst: boolean
  now: number
}

/** The value, the reason why there is none, or nothing for an empty cell. */
function valueIn(cell: Cell | undefined, { quantity, unit, decimal }: Channel): number | string | undefined {
  if (cell === undefined || cell === '') return undefined
  const written = splitUnit(cell)
  const figure = figureIn(written.figure, decimal)
  const { label, plausible, unit: symbol } = QUANTITIES[quantity]
  if (figure === undefined) return `The ${label} is not a number`
  if (written.unit && (written.unit === '%') !== (unit === '%')) return `The ${label} has the wrong unit`
  const value = (written.unit ?? unit) === 'f' ? toCelsius(figure) : figure + 0
  return isPlausible(quantity, value) ? value : `The ${label} is impossible: outside ${plausible[0]} to ${plausible[1]} ${symbol}`
}

/** Turns rows into readings. Those of a repeated hour are held until it is over, since only all of them show where it turns. */
export class RowReader {
  /** Bad values in rows that gave another value, by reason. */
  readonly leftOut = new Map<string, { count: number; line: number }>()
  readonly #plan: Plan
  readonly #midnights = new Map<string, number | undefined>()
  #batch: LogBatch = { rows: [], skipped: [] }
  #held: TwiceShown[] = []
  #started = false

  constructor(plan: Plan) {
    this.#plan = plan
  }

  read(rows: BodyRow[]): LogBatch {
    for (const row of rows) this.#readRow(row)
    return this.#take()
  }

  end(): LogBatch {
    this.#release(false)
    return this.#take()
  }

  #take(): LogBatch {
    const batch = this.#batch
    this.#batch = { rows: [], skipped: [] }
    return batch
  }

  #readRow({ line, cells, stamp }: BodyRow): void {
    const instants = stamp ? this.#instantsOf(stamp) : 'No date and time that can be read'
    const values = typeof instants === 'string' ? instants : this.#valuesOf(cells, line)
    if (typeof values === 'string') this.#batch.skipped.push({ line, reason: values })
    else if (typeof instants !== 'string') this.#place({ line, instants, values })
  }

  #place(row: TwiceShown): void {
    const [ts = 0, again] = row.instants
    const sameNight = again !== undefined && Math.abs(ts - (this.#held[0]?.instants[0] ?? ts)) < DAY_MS
    if (!sameNight || this.#held.length >= MAX_HELD_ROWS) this.#release(true)
    if (again === undefined) this.#give(row, ts)
    else this.#held.push(row)
  }

  #give({ line, values }: TwiceShown, ts: number): void {
    this.#started = true
    if (ts > this.#plan.now + MAX_AHEAD_MS) this.#batch.skipped.push({ line, reason: TOO_LATE })
    else this.#batch.rows.push({ line, ts, values })
  }

  #release(rowsFollow: boolean): void {
    const held = this.#held
    if (held.length === 0) return
    this.#held = []
    const { newestFirst } = this.#plan
    const [older, newer] = newestFirst ? [rowsFollow, this.#started] : [this.#started, rowsFollow]
    const before = rowsBeforeChange(newestFirst ? [...held].reverse() : held, newer && !older)
    for (const [index, row] of held.entries()) {
      const age = newestFirst ? held.length - 1 - index : index
      if (before !== undefined) this.#give(row, row.instants[age < before ? 0 : 1] ?? 0)
      else this.#batch.skipped.push({ line: row.line, reason: 'The clocks went back over this time, and the rows are out of order' })
    }
  }

  #instantsOf({ date, timeMs, zone }: FullStamp): number[] | string {
    if (typeof date === 'string' && !this.#midnights.has(date)) this.#midnights.set(date, midnightOf(date, this.#plan.order))
    const midnight = typeof date === 'string' ? this.#midnights.get(date) : date
    if (midnight === undefined) return 'The date does not exist'
    if (midnight < EARLIEST) return TOO_EARLY
    if (!(midnight <= this.#plan.now + DAY_MS)) return TOO_LATE
    const instants = this.#plan.clocks.get(zone)?.(midnight + timeMs)
    if (!instants) return 'What follows the time is not a known zone'
    return instants.length > 0 ? instants : 'The time does not exist: the clocks skipped it'
  }

  #valuesOf(cells: Cell[], line: number): LogValue[] | string {
    const { channels, width } = this.#plan
    // Decimal commas between commas, with no quotes, move every value after the first.
    if (cells.length > width && isFigure(cells[width])) return 'The row has more values than the header has columns'
    const values: LogValue[] = []
    const faults: string[] = []
    for (const channel of channels) {
      const { quantity, sensor } = channel
      const value = valueIn(cells[channel.index], channel)
      if (typeof value === 'number') values.push(sensor ? { quantity, sensor, value } : { quantity, value })
      else if (value) faults.push(value)
    }
    if (values.length === 0) return faults[0] ?? 'No reading in the row, as for a logger event'
    for (const fault of faults) {
      const { count = 0, line: first = line } = this.leftOut.get(fault) ?? {}
      this.leftOut.set(fault, { count: count + 1, line: first })
    }
    return values
  }
}
