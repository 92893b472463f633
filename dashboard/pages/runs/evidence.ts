import type { Excursion, Gap, RunRecord } from '../../../rules/finding.ts'
import { QUANTITY_NAMES } from '../../../rules/quantities.ts'
import type { SeriesKey, Window } from '../../../rules/reading.ts'
import type { Band } from '../../../rules/rule.ts'
import { DEFAULT_GAP_S } from '../../../rules/run.ts'
import { MINUTE_MS } from '../../../rules/time.ts'
import { bandsOn } from '../../chart/judged.ts'
import type { ChartBand } from '../../chart/model.ts'
import type { Wanted } from '../../chart/stored.ts'
import { LEAST_WINDOW_MS } from '../../chart/zoom.ts'
import { seriesId } from '../../live/state.ts'

export type Place = Excursion | Gap

export const placesOf = ({ findings }: RunRecord): Place[] => findings.flatMap(({ excursions, gaps }) => [...excursions, ...gaps])
export const windowOf = ({ from, to }: Pick<Place, 'from' | 'to'>): Window => ({ from: Date.parse(from), to: Date.parse(to) })

/** The stretches of one series that the findings have set aside. */
export const setAsideIn = ({ findings }: RunRecord, { asset, sensor, quantity }: SeriesKey): Window[] =>
  findings
    .flatMap(({ set_aside = [] }) => set_aside)
    .filter((one) => one.asset === asset && one.sensor === sensor && (one.quantity ?? quantity) === quantity)
    .map(windowOf)

/** The run and whatever else it is judged on, such as a lamination's preheating and cure. While open, it reaches to the end of its curve. */
export function wholeWindow(run: RunRecord, bands: ChartBand[], now: number): Window {
  const soon = Math.ceil(now / MINUTE_MS + 1) * MINUTE_MS
  const parts = [
    { from: Date.parse(run.started_at), to: run.ended_at ? Date.parse(run.ended_at) : soon },
    ...bands,
    ...placesOf(run).map(windowOf),
  ]
  const ahead = run.ended_at ? [] : bands.filter(({ to }) => to > now).map(({ high }) => high?.at(-1)?.[0] ?? 0)
  const from = Math.floor(parts.reduce((least, part) => Math.min(least, part.from), soon))
  const to = parts.reduce((most, part) => Math.max(most, Math.min(part.to, soon)), from + LEAST_WINDOW_MS)
  return { from, to: Math.ceil(Math.max(to, ...ahead)) }
}

/** Each series that the run's rules name, and each other one that its assets have. */
export function seriesFor(run: RunRecord, bands: Band[], heard: SeriesKey[]): Wanted[] {
  const named = bands.flatMap(({ asset, sensor, quantity }) => (sensor === undefined ? [] : [{ asset, sensor, quantity }]))
  const others = heard.filter((key) => key.asset === run.asset || bandsOn(bands, key).length > 0)
  const unheard = bands.filter((band) => band.max_gap_s !== null && ![...named, ...others].some((key) => bandsOn([band], key).length > 0))
  const keys = [...named, ...others, ...unheard.map((band) => ({ ...band, sensor: 'main' }))]
  return [...new Map(keys.map((key) => [seriesId(key), key])).values()]
    .sort((a, b) => QUANTITY_NAMES.indexOf(a.quantity) - QUANTITY_NAMES.indexOf(b.quantity) || seriesId(a).localeCompare(seriesId(b)))
    .map((key) => {
      const { asset, sensor, quantity } = key
      return { asset, sensor, quantity, gapS: bandsOn(bands, key)[0]?.max_gap_s ?? DEFAULT_GAP_S[run.process] }
    })
}
