import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { SeriesKey, Window } from '../../rules/reading.ts'
import { iso, SECOND_MS } from '../../rules/time.ts'
import type { SeriesAnswer } from '../../services/api/routes/series.ts'
import type { ManualReading } from '../../services/floor/manual-readings.ts'
import { api } from '../api/client.ts'
import { seriesId } from '../live/state.ts'
import { serviceNow } from '../live/store.ts'
import type { ChartLine } from './model.ts'

export interface Wanted extends SeriesKey {
  /** The longest silence that is not a gap. */
  gapS: number
}

export interface StoredLine extends ChartLine, SeriesKey {
  /** How many readings the points stand for. */
  count: number
  thinned: boolean
  /** Where there were too many readings to search: gaps shorter than this may not show. */
  hidesGapsUnderMs?: number
}

const POINTS = 2000
const LEAST_REFRESH_MS = 2 * SECOND_MS

/** One series over a window, with its gaps, those at either end included. */
export async function fetchLine({ gapS, ...key }: Wanted, { from, to }: Window): Promise<StoredLine> {
  const { count, points, gaps } = await api.get<SeriesAnswer>('/series', {
    ...key,
    from: iso(from),
    to: iso(to),
    points: POINTS,
    gap_s: gapS,
  })
  const gapMs = gapS * SECOND_MS
  // Each bucket keeps two points, and two neighbours may lie at the far ends of adjacent buckets.
  const blurMs = count > points.length ? (4 * (to - from)) / POINTS : 0
  const maxGapMs = gapMs + blurMs
  const times = [from, ...points.map(([ts]) => ts), Math.min(to, serviceNow())]
  const plain = times.slice(1).map((end, index) => ({ from: times[index] ?? end, to: end }))
  const isGap = (step: Window): boolean => step.to - step.from > maxGapMs
  const known =
    gaps && count > 0
      ? [...plain.slice(0, 1).filter(isGap), ...gaps.map(([from, to]) => ({ from, to })), ...plain.slice(-1).filter(isGap)]
      : plain.filter(isGap)
  return {
    ...key,
    label: key.sensor,
    colour: 0,
    bands: [],
    points,
    count,
    thinned: count > points.length,
    maxGapMs,
    gaps: known,
    hidesGapsUnderMs: gaps ? undefined : maxGapMs,
  }
}

async function fetchLines(wanted: Wanted[], window: Window): Promise<StoredLine[]> {
  const typedOn = (asset: string) =>
    api.get<{ items: ManualReading[] }>('/manual-readings', { asset, from: iso(window.from), to: iso(window.to) })
  const [lines, typed] = await Promise.all([
    Promise.all(wanted.map((each) => fetchLine(each, window))),
    Promise.all([...new Set(wanted.map(({ asset }) => asset))].map(typedOn)),
  ])
  const manual = typed.flatMap(({ items }) => items)
  return lines.map((line) => ({ ...line, manual: manual.filter((reading) => seriesId(reading) === seriesId(line)) }))
}

/** Series as fine as the window allows. One that reaches the present is read again as often as that could show. `revision` forces a fresh read. */
export function useStoredLines(wanted: Wanted[], window: Window, revision = 0) {
  return useQuery({
    queryKey: ['/series', wanted, window, revision],
    queryFn: () => fetchLines(wanted, window),
    placeholderData: keepPreviousData,
    gcTime: 0,
    refetchInterval: ({ state }) => {
      const fetchedAt = serviceNow() - (Date.now() - state.dataUpdatedAt)
      return window.to > fetchedAt - LEAST_REFRESH_MS && Math.max(LEAST_REFRESH_MS, (window.to - window.from) / (10 * POINTS))
    },
  })
}

/** Lines that can share a chart, in the order of their first. Each gets its own colour there. */
export function grouped<Line extends ChartLine>(lines: Line[], by: (line: Line) => string): [Line, ...Line[]][] {
  const groups = new Map<string, [Line, ...Line[]]>()
  for (const line of lines) {
    const group = groups.get(by(line))
    if (group) group.push({ ...line, colour: group.length })
    else groups.set(by(line), [{ ...line, colour: 0 }])
  }
  return [...groups.values()]
}
