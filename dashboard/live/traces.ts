import { useQueries } from '@tanstack/react-query'
import { useState } from 'react'
import type { Reading, SeriesKey, Window } from '../../rules/reading.ts'
import { iso, MINUTE_MS } from '../../rules/time.ts'
import type { SeriesResult } from '../../services/store/series.ts'
import { api } from '../api/client.ts'
import type { Point } from '../chart/model.ts'
import { seriesId } from './state.ts'
import { serviceNow, useLiveEvent } from './store.ts'

/** A fixed window, or the last so long. */
export type Span = Window | { lastMs: number }

export interface LiveTrace extends SeriesKey {
  points: Point[]
  /** How far apart thinning alone may have set two neighbours, which must not be mistaken for a gap. */
  thinnedToMs: number
}

const HISTORY_POINTS = 2000
/** Live readings held for each series. At this many the history is read again, thinned, and the older half is dropped. */
const TAIL_POINTS = 2000

const windowOf = (span: Span): Window => ('lastMs' in span ? { from: serviceNow() - span.lastMs, to: Number.POSITIVE_INFINITY } : span)

async function history({ asset, sensor, quantity }: SeriesKey, span: Span): Promise<Omit<LiveTrace, keyof SeriesKey>> {
  const { from, to: end } = windowOf(span)
  const to = Math.max(from, Math.min(end, serviceNow() + MINUTE_MS))
  const query = { asset, sensor, quantity, from: iso(from), to: iso(to), points: HISTORY_POINTS }
  const { count, points } = await api.get<SeriesResult>('/series', query)
  // Each bucket keeps two points, and two neighbours may lie at the far ends of adjacent buckets.
  return { points, thinnedToMs: count > points.length ? (4 * (to - from)) / HISTORY_POINTS : 0 }
}

/** Late and repeated readings find their place. */
function merged(stored: Point[], tail: Point[], { from, to }: Window): Point[] {
  const points = [...stored, ...tail].filter(([ts]) => ts >= from && ts <= to).sort((a, b) => a[0] - b[0] || a[1] - b[1])
  return points.filter(([ts, value], index) => ts !== points[index - 1]?.[0] || value !== points[index - 1]?.[1])
}

/** Each series' stored history, carried on by live readings. Nothing polls; a reconnect reads the history again. */
export function useTraces(keys: SeriesKey[], span: Span): { traces: LiveTrace[]; error: Error | undefined } {
  const [tails, setTails] = useState<ReadonlyMap<string, Point[]>>(new Map())
  const ids = keys.map(seriesId)
  const histories = useQueries({
    queries: keys.map((key) => ({ queryKey: ['/series', seriesId(key), span], queryFn: () => history(key, span), gcTime: 0 })),
  })

  useLiveEvent('readings', (readings: Reading[]) => {
    const { from, to } = windowOf(span)
    const wanted = readings.filter((reading) => reading.ts >= from && reading.ts <= to && ids.includes(seriesId(reading)))
    if (wanted.length === 0) return
    const fresh = (id: string): Point[] => wanted.filter((reading) => seriesId(reading) === id).map(({ ts, value }) => [ts, value])
    ids.forEach((id, index) => {
      if ((tails.get(id)?.length ?? 0) + fresh(id).length > TAIL_POINTS) void histories[index]?.refetch()
    })
    const bounded = (tail: Point[]): Point[] => (tail.length > TAIL_POINTS ? tail.slice(-TAIL_POINTS / 2) : tail)
    setTails((held) => new Map(ids.map((id) => [id, bounded([...(held.get(id) ?? []), ...fresh(id)])])))
  })

  const traces = keys.map((key, index) => {
    const { points = [], thinnedToMs = 0 } = histories[index]?.data ?? {}
    return { ...key, thinnedToMs, points: merged(points, tails.get(seriesId(key)) ?? [], windowOf(span)) }
  })
  return { traces, error: histories.find(({ error }) => error)?.error ?? undefined }
}
