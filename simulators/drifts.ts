import { type Curve, flat, placed, valueAt } from '../rules/curve.ts'
import { isWithin, round } from '../rules/numbers.ts'
import type { Quantity } from '../rules/quantities.ts'
import { SECOND_MS } from '../rules/time.ts'
import { CLIMATE_PACE, Forecaster, MOULDING_PACE, type Pace } from '../rules/warnings/forecaster.ts'
import { type Random, seeded } from './random.ts'

type Range = [number, number]

/** A series whose figures are drawn anew for each trial. `noise` is a standard deviation, `wander` an amplitude. */
interface Subject {
  quantity: Quantity
  low?: Curve
  high?: Curve
  normal: Curve
  offset: Range
  wander: Range
  noise: Range
}

export interface Scene {
  pace: Pace
  subjects: Subject[]
  /** How many series make one clean run. */
  series: number
  length_s: number
  interval_s: Range
  wander_period_s: Range
  onset_s: Range
  /** From a drift's onset to the limit. */
  reach_s: Range
  /** A warning counts if it has stood this long when the limit is broken. */
  lead_s: number
}

const HEATING: Curve = [
  [0, 30],
  [400, 160],
  [1200, 230],
]
const AIR = { quantity: 'air_temp_c', wander: [0, 0.4], noise: [0.02, 0.15] } satisfies Partial<Subject>

export const SCENES = {
  moulding: {
    pace: MOULDING_PACE,
    subjects: [
      {
        quantity: 'mould_temp_c',
        low: placed(HEATING, 0, -5),
        high: placed(HEATING, 0, 5),
        normal: placed(HEATING, 0, 0),
        offset: [-1.5, 1.5],
        wander: [0, 1],
        noise: [0.05, 0.5],
      },
    ],
    series: 12,
    length_s: 1200,
    interval_s: [1, 10],
    wander_period_s: [240, 900],
    onset_s: [30, 600],
    reach_s: [60, 480],
    lead_s: 30,
  },
  climate: {
    pace: CLIMATE_PACE,
    subjects: [
      { quantity: 'rh_pct', high: flat(80), normal: flat(0), offset: [55, 72], wander: [0, 2], noise: [0.1, 0.8] },
      { ...AIR, low: flat(18), normal: flat(0), offset: [20, 24] },
      { ...AIR, low: flat(10), high: flat(18), normal: flat(0), offset: [12.5, 15.5] },
    ],
    series: 3,
    length_s: 48 * 3600,
    interval_s: [30, 300],
    wander_period_s: [1500, 6 * 3600],
    onset_s: [3600, 6 * 3600],
    reach_s: [30 * 60, 4 * 3600],
    lead_s: 600,
  },
} satisfies Record<string, Scene>

const SPIKE_CHANCE = 0.002
const between = (random: Random, [low, high]: Range): number => low + (high - low) * random.uniform()
const gaussian = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform())

/** A drift that is straight, gathers pace or levels off. `share` is 1 when it has gone the whole way to the limit. */
const SHAPES = [(share: number) => share, (share: number) => share ** 1.5, (share: number) => 2 * (1 - 2 ** -share)]

function* trace(scene: Scene, subject: Subject, random: Random, drifts: boolean): Generator<[number, number]> {
  const draw = (range: Range): number => between(random, range)
  const [offset, wander, noise] = [draw(subject.offset), draw(subject.wander), draw(subject.noise)]
  const [interval_s, period_s, turn] = [draw(scene.interval_s), draw(scene.wander_period_s), random.uniform()]
  const [onset_s, reach_s] = [draw(scene.onset_s), draw(scene.reach_s)]
  const limit = (random.uniform() < 0.5 ? (subject.low ?? subject.high) : (subject.high ?? subject.low)) as Curve
  const way = valueAt(limit, 0) - valueAt(subject.normal, 0) - offset
  const shape = SHAPES[Math.floor(draw([0, SHAPES.length]))] as (share: number) => number
  for (let s = 0; s < scene.length_s; s += interval_s * draw([0.9, 1.1])) {
    const ts = Math.round(s * SECOND_MS)
    const drift = drifts && s > onset_s ? way * shape((s - onset_s) / reach_s) : 0
    const spike = !drifts && random.uniform() < SPIKE_CHANCE ? way * draw([0.3, 0.7]) : 0
    const course = valueAt(subject.normal, ts) + offset + wander * Math.sin(2 * Math.PI * (s / period_s + turn))
    yield [ts, round(course + drift + spike + noise * gaussian(random), 1)]
  }
}

/** Plays one series to a forecaster. A drift ends at its first reading past the limit, with how long its warning had stood. */
function trial(scene: Scene, index: number, random: Random, drifts: boolean): { warned: boolean; lead_s?: number } {
  const subject = scene.subjects[index % scene.subjects.length] as Subject
  const forecaster = new Forecaster(scene.pace, subject.quantity)
  let since: number | undefined
  for (const [ts, value] of trace(scene, subject, random, drifts)) {
    const [low, high] = [subject.low, subject.high].map((curve) => curve && valueAt(curve, ts))
    if (drifts && !isWithin(value, low ?? value, high ?? value))
      return { warned: since !== undefined, lead_s: (ts - (since ?? ts)) / SECOND_MS }
    forecaster.hear(subject, ts, value, ts)
    since = forecaster.warning ? (since ?? ts) : undefined
    if (!drifts && forecaster.warning) return { warned: true }
  }
  return { warned: false }
}

/** How well the warnings do on `count` simulated drifts and as many clean runs. */
export function scoreWarnings(scene: Scene, seed: string, count: number) {
  const each = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, index) => make(index))
  const leads_s = each(count, (index) => trial(scene, index, seeded(seed, 'drift', index), true).lead_s ?? [])
    .flat()
    .sort((a, b) => a - b)
  const alarmed = each(count, (run) => each(scene.series, (index) => trial(scene, index, seeded(seed, 'clean', run, index), false)))
  return {
    excursions: leads_s.length,
    warned_in_time: leads_s.filter((lead_s) => lead_s >= scene.lead_s).length,
    median_lead_s: Math.round(leads_s[leads_s.length >> 1] ?? 0),
    clean_runs: count,
    falsely_warned: alarmed.filter((series) => series.some(({ warned }) => warned)).length,
  }
}
