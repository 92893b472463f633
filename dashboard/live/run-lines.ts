import type { RunSummary } from '../../rules/finding.ts'
import type { Window } from '../../rules/reading.ts'
import type { Band } from '../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../rules/run.ts'
import { MINUTE_MS, SECOND_MS } from '../../rules/time.ts'
import { path } from '../api/client.ts'
import { useApi } from '../api/queries.ts'
import { asJudged, bandsOn, glitchesOf } from '../chart/judged.ts'
import type { ChartLine, ChartMark } from '../chart/model.ts'
import { label } from '../format/values.ts'
import { seriesId } from './state.ts'
import { useLive } from './store.ts'
import { useTraces } from './traces.ts'

export type WireBand = Omit<Band, 'to'> & { to: number | null }

/** In time order, with Infinity for an open end. */
export const bandsOf = (items: WireBand[]): Band[] =>
  items.map((band) => ({ ...band, to: band.to ?? Number.POSITIVE_INFINITY })).sort((a, b) => a.from - b.from)

export const runWindow = ({ started_at, ended_at }: RunSummary): Window => ({
  from: Date.parse(started_at),
  to: ended_at ? Date.parse(ended_at) : Number.POSITIVE_INFINITY,
})

export const phaseMarks = ({ phases }: RunSummary): ChartMark[] =>
  phases.map(({ name, started_at }) => ({ at: Date.parse(started_at), label: label(name) }))

/** An open run is shown to the end of its current curve, so that the band ahead is in sight. It grows by whole minutes. */
export function shownWindow(run: RunSummary, lines: ChartLine[], now: number): Window {
  const { from, to } = runWindow(run)
  if (Number.isFinite(to)) return { from, to: Math.max(to, from + SECOND_MS) }
  const curveEnds = lines.flatMap(({ bands }) => bands.filter(({ to }) => to > now).map(({ high }) => high?.at(-1)?.[0] ?? 0))
  return { from, to: Math.max(Math.ceil(now / MINUTE_MS + 2) * MINUTE_MS, ...curveEnds) }
}

/** A line, with its bands, for each series that the run's rules name and each other one that has reported since it began. */
export function useRunLines(run: RunSummary): { lines: ChartLine[]; error: Error | undefined } {
  const answer = useApi<{ items: WireBand[] }>(path`/runs/${run.id}/bands`)
  const bands = bandsOf(answer.data?.items ?? [])
  const window = runWindow(run)
  const named = bands.flatMap(({ asset, sensor, quantity }) => (sensor === undefined ? [] : [{ asset, sensor, quantity }]))
  const heard = [...useLive('latest').values()].filter(({ asset, ts }) => asset === run.asset && ts >= window.from)
  // A quantity that any sensor could give, and none has, must show as missing.
  const unheard = bands
    .filter(({ asset, quantity }) => asset === run.asset && ![...named, ...heard].some((key) => key.quantity === quantity))
    .map(({ asset, quantity }) => ({ asset, sensor: 'main', quantity }))
  const keys = new Map([...named, ...heard, ...unheard].map((key) => [seriesId(key), key]))
  const { traces, error } = useTraces([...keys.values()], window)
  const lines = traces.map((trace, colour) => {
    const maxGapMs = Math.max((bandsOn(bands, trace)[0]?.max_gap_s ?? DEFAULT_GAP_S[run.process]) * SECOND_MS, trace.thinnedToMs)
    return {
      label: trace.sensor,
      quantity: trace.quantity,
      ...asJudged(trace, trace.points, bands, glitchesOf(trace, trace.points)),
      maxGapMs,
      colour,
    }
  })
  return { lines, error: answer.error ?? error }
}
