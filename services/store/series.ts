import type { SeriesKey, Window } from '../../rules/reading.ts'

export interface SeriesQuery extends SeriesKey, Window {
  /** Above this many readings the trace is thinned, keeping each bucket's lowest and highest. */
  points: number
}

export interface SeriesResult {
  /** How many readings are stored in the range, ends included. */
  count: number
  points: [number, number][]
}

/** Where charts get their history: SQLite, InfluxDB, or the two joined. */
export interface SeriesSource {
  query(query: SeriesQuery): Promise<SeriesResult>
}
