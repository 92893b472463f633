import { z } from 'zod'
import { breachOf } from './band.ts'
import { RULES } from './catalogue/index.ts'
import { gapOf, listedFor, type Room, requiredIn } from './catalogue/lamination/climate.ts'
import { condensation, isWet, marginInWords } from './catalogue/lamination/condensation.ts'
import { hold } from './catalogue/lamination/hold.ts'
import { curedAt, curingAt } from './catalogue/lamination/stages.ts'
import { pointName } from './coverage.ts'
import { currentDewMargins, marginK } from './dew-margin.ts'
import { isAbove, isBelow, round } from './numbers.ts'
import { figuresOf } from './plan.ts'
import type { Quantity } from './quantities.ts'
import type { Reading } from './reading.ts'
import { type Run, recipeOf } from './run.ts'
import type { Asset } from './schemas/asset.ts'
import type { Recipe } from './schemas/recipe.ts'
import { DAY_MS, HOUR_MS, iso, MINUTE_MS, SECOND_MS, spoken } from './time.ts'
import type { ZoneClimate } from './zone-climate.ts'

const Cure = z.object({
  run: z.string(),
  vessel: z.string().nullable(),
  stage: z.enum(['lay_up', 'curing', 'holding', 'may_leave']),
  cure_left_h: z.number().describe('By the clock. During lay-up, the whole cure period'),
  cured_at: z.string().nullable(),
  may_leave_at: z.string().describe('The earliest time that keeps both the hold and the cure'),
})
export type Cure = z.infer<typeof Cure>

export const ZoneStatus = z.object({
  asset: z.string(),
  at: z.string(),
  safe_to_start: z.boolean(),
  safe_at: z
    .string()
    .nullable()
    .describe('When it will be safe if conditions hold. Null if it is safe now, or if something must change first'),
  reasons: z.array(z.string()),
  dew_point_c: z.number().nullable(),
  dew_point_margin_k: z.number().nullable(),
  dew_point_status: z.enum(['pass', 'warn', 'fail', 'unknown']),
  cures: z.array(Cure),
})
export type ZoneStatus = z.infer<typeof ZoneStatus>

/** The figures by which a lay-up would be judged: the catalogue's own, or a recipe's. */
export function termsOf(recipe?: Recipe) {
  const figure = (id: string, name: string): number => {
    const rule = RULES.find((known) => known.id === id)
    return (rule && figuresOf(rule, recipe)[name]) ?? Number.NaN
  }
  return {
    preheat_c: figure('lam.preheat', 'min_c'),
    preheat_ms: figure('lam.preheat', 'duration_h') * HOUR_MS,
    air_c: figure('lam.air_temp', 'min_c'),
    humidity_pct: figure('lam.humidity', 'max_pct'),
    margin_k: figure(condensation.id, 'margin_k'),
    hold_ms: figure(hold.id, 'days') * DAY_MS,
  }
}
type Terms = ReturnType<typeof termsOf>

/** Why lay-up must not start. With no `until`, waiting alone will not end it. */
interface Obstacle {
  reason: string
  until?: number
}

function silences(room: Room, latest: Reading[], now: number): Obstacle[] {
  const needed: Quantity[] = ['air_temp_c', 'rh_pct']
  if (listedFor(room, 'surface_temp_c').length > 0) needed.push('surface_temp_c')
  return needed
    .flatMap((quantity) => requiredIn(room, quantity, { from: now, to: now }))
    .filter(({ sensor, quantity, max_gap_s }) => {
      const own = latest.filter((reading) => reading.quantity === quantity && reading.sensor === (sensor ?? reading.sensor))
      return own.every(({ ts }) => now - ts > max_gap_s * SECOND_MS)
    })
    .map((need) => ({ reason: `There is no current reading of ${pointName(need)}` }))
}

function breaches(current: Reading[], { preheat_c, air_c, humidity_pct }: Terms): Obstacle[] {
  const min_c = Math.max(preheat_c, air_c)
  return current.flatMap((reading) => {
    const { quantity, value } = reading
    if (quantity === 'air_temp_c' && isBelow(value, min_c)) return [{ reason: breachOf(reading, value, min_c) }]
    return quantity === 'rh_pct' && isAbove(value, humidity_pct) ? [{ reason: breachOf(reading, value, humidity_pct) }] : []
  })
}

/** What lam.preheat would hold against a run that started now, and when each thing drops out of its window. */
function unproven(room: Room, climate: ZoneClimate, { preheat_c, preheat_ms }: Terms, now: number): Obstacle[] {
  const { cold } = climate
  const needed = `${spoken(preheat_ms)} are needed`
  const obstacles = requiredIn(room, 'air_temp_c', { from: now, to: now }).flatMap((need) => {
    const stretch = climate.stretch(need.sensor)
    const gap_ms = need.max_gap_s * SECOND_MS
    if (!stretch || now - stretch.to > gap_ms) return []
    const reason = `The ${pointName(need)} has been recorded without a gap for ${ago(stretch.from, now)}; ${needed}`
    return [{ reason, until: stretch.from - gap_ms + preheat_ms }]
  })
  if (cold) {
    const reason = `The ${pointName(cold)} was below ${preheat_c} °C ${ago(cold.ts, now)} ago; ${spoken(preheat_ms)} of warmth are needed`
    const stillCold = climate.latest().includes(cold) && now - cold.ts <= gapOf(room, cold.sensor) * SECOND_MS
    if (!stillCold) obstacles.unshift({ reason, until: cold.ts + preheat_ms + 1 })
  }
  return obstacles.filter(({ until }) => until > now)
}

const ago = (ts: number, now: number): string => spoken(Math.max(0, Math.floor((now - ts) / MINUTE_MS)) * MINUTE_MS)

function cureOf(run: Run, now: number): Cure {
  const curing_at = curingAt(run)
  const cured_at = curedAt(run, curing_at ?? now)
  const may_leave_at = Math.max(cured_at, run.started_at + termsOf(recipeOf(run, 'lamination')).hold_ms)
  const afterLayUp = now < cured_at ? 'curing' : now < may_leave_at ? 'holding' : 'may_leave'
  return {
    run: run.id,
    vessel: run.start?.vessel ?? null,
    stage: curing_at === undefined ? 'lay_up' : afterLayUp,
    // Rounded up, so that it never says 0 while there is some left.
    cure_left_h: Math.ceil((100 * Math.max(0, cured_at - now)) / HOUR_MS) / 100,
    cured_at: curing_at === undefined ? null : iso(cured_at),
    may_leave_at: iso(may_leave_at),
  }
}

/** What a zone's supervisor needs to know at `now`. `runs` are its open runs. */
export function statusOfZone(room: { asset: Asset; recipe?: Recipe }, climate: ZoneClimate, runs: Run[], now: number): ZoneStatus {
  const terms = termsOf(room.recipe)
  const reach = (sensor: string): number => gapOf(room, sensor) * SECOND_MS
  const current = climate.latest().filter(({ sensor, ts }) => now - ts <= reach(sensor))
  const [dew] = currentDewMargins(current, reach, now).sort((a, b) => marginK(a) - marginK(b))
  const obstacles: Obstacle[] = [
    ...breaches(current, terms),
    ...(dew && isWet(dew) ? [{ reason: marginInWords(dew, terms.margin_k) }] : []),
    ...silences(room, climate.latest(), now),
    ...unproven(room, climate, terms, now),
  ]
  const safe_at = Math.max(...obstacles.map(({ until }) => until ?? Number.POSITIVE_INFINITY))
  return {
    asset: room.asset.id,
    at: iso(now),
    safe_to_start: obstacles.length === 0,
    safe_at: Number.isFinite(safe_at) ? iso(safe_at) : null,
    reasons: obstacles.map(({ reason }) => reason),
    dew_point_c: dew ? round(dew.dew_point_c, 2) : null,
    dew_point_margin_k: dew ? round(marginK(dew), 2) : null,
    dew_point_status: !dew ? 'unknown' : isWet(dew) ? 'fail' : isBelow(marginK(dew), terms.margin_k) ? 'warn' : 'pass',
    cures: runs.toSorted((a, b) => a.started_at - b.started_at).map((run) => cureOf(run, now)),
  }
}
