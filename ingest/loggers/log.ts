import type { AssetKind, Quantity } from '../../rules/quantities.ts'
import type { Problem } from '../../rules/schemas/problems.ts'

export type DateOrder = 'dmy' | 'mdy' | 'ymd'
export type TemperatureUnit = 'c' | 'f'

/** What the user says of one column. One that was not recognised is read if it is given a quantity. */
export interface ColumnChoice {
  /** Its place in the header, from 0. */
  index: number
  ignore?: boolean
  quantity?: Quantity
  sensor?: string
}

export interface LogOptions {
  /** The zone of times for which the file gives none. */
  timezone: string
  kind: AssetKind
  now: number
  date_order?: DateOrder
  unit?: TemperatureUnit
  encoding?: string
  decimal?: '.' | ','
  columns?: ColumnChoice[]
}

export type ColumnRole = 'date_time' | 'date' | 'time' | 'temperature' | 'humidity' | 'ignored'

export interface LogColumn {
  header: string
  role: ColumnRole
  /** Set on the columns that are read. */
  quantity?: Quantity
  /** The unit in the file. Temperatures are always handed on in °C. */
  unit?: TemperatureUnit | '%'
  sensor?: string
}

export interface Survey {
  columns: LogColumn[]
  /** A zone's name, or an offset such as UTC+02:00. */
  zone: string
  zone_in_file: boolean
  /** Left out while it is in question, and where no date needs one. */
  date_order?: DateOrder
  encoding?: string
  /** Rows below the header, whether they give a value or not. */
  rows: number
  /** What must be answered before the file can be read. The path names the option that does it. */
  questions: Problem[]
  notes: string[]
}

export interface LogValue {
  quantity: Quantity
  /** Left out: the sensor that the import is for. */
  sensor?: string
  value: number
}

export interface LogRow {
  line: number
  ts: number
  values: LogValue[]
}

export interface SkippedRow {
  line: number
  /** The same words for every row with the same fault, so that they can be counted. */
  reason: string
}

export interface LogBatch {
  rows: LogRow[]
  skipped: SkippedRow[]
}
