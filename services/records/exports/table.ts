import { IANAZone } from 'luxon'
import { MINUTE_MS } from '../../../rules/time.ts'

export const FORMATS = ['json', 'csv', 'xlsx'] as const
export type Format = (typeof FORMATS)[number]

/** An instant as some clock shows it. UTC has no `offset_min`. */
export interface Time {
  ts: number
  offset_min?: number
}

export type Cell = string | number | boolean | Time | null

/** The rows come in batches, so that a table of any length is never held whole. */
export interface Table {
  name: string
  columns: string[]
  batches: AsyncIterable<Cell[][]> | Iterable<Cell[][]>
}

/** What every format is written from. */
export interface Contents {
  /** Says what the tables are of. CSV has no place for it. */
  about: Record<string, string | number | null>
  tables: Table[]
  /** Further members that only JSON can hold. */
  nested?: Record<string, unknown>
}

export const isTime = (cell: Cell): cell is Time => typeof cell === 'object' && cell !== null

export const wallClockMs = ({ ts, offset_min = 0 }: Time): number => ts + offset_min * MINUTE_MS

/** Clocks change on a quarter of an hour, and asking for the offset costs more than all the rest of a row. */
const OFFSET_HOLDS_MS = 15 * MINUTE_MS

function offsetsOf(timezone: string): (ts: number) => number {
  const zone = IANAZone.create(timezone)
  let [known, offset_min] = [Number.NaN, 0]
  return (ts) => {
    const quarter = Math.floor(ts / OFFSET_HOLDS_MS)
    if (quarter !== known) [known, offset_min] = [quarter, zone.offset(ts)]
    return offset_min
  }
}

type Value = string | number | boolean | string[] | null | undefined

/** Each column's name and its value. A column of instants becomes two, `_utc` and `_local`. */
export type Columns<Item> = Record<string, ((item: Item) => Value) | { time(item: Item): string | number | null | undefined }>

export function tableOf<Item>(
  name: string,
  timezone: string,
  columns: Columns<Item>,
  items: AsyncIterable<Item[]> | Iterable<Item[]>,
): Table {
  const offsetAt = offsetsOf(timezone)
  const readers = Object.values(columns)
  function rowOf(item: Item): Cell[] {
    const row: Cell[] = []
    for (const reader of readers) {
      if (typeof reader === 'function') {
        const value = reader(item) ?? null
        row.push(Array.isArray(value) ? value.join('; ') || null : value)
        continue
      }
      const time = reader.time(item)
      const ts = typeof time === 'string' ? Date.parse(time) : time
      if (ts == null) row.push(null, null)
      else row.push({ ts }, { ts, offset_min: offsetAt(ts) })
    }
    return row
  }
  async function* batches(): AsyncGenerator<Cell[][]> {
    for await (const batch of items) yield batch.map(rowOf)
  }
  const names = Object.entries(columns).flatMap(([key, reader]) => (typeof reader === 'function' ? key : [`${key}_utc`, `${key}_local`]))
  return { name, columns: names, batches: batches() }
}

/** Columns that are an item's own fields, under their own names. */
export const fields = <Item>(...names: { [Key in keyof Item]-?: Item[Key] extends Value ? Key : never }[keyof Item][]): Columns<Item> =>
  Object.fromEntries(names.map((name) => [name, (item: Item) => item[name] as Value]))
