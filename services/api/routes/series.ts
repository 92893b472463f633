import { DateTime } from 'luxon'
import { z } from 'zod'
import { QUANTITY_NAMES } from '../../../rules/quantities.ts'
import { Id } from '../../../rules/schemas/common.ts'
import { Refusal } from '../../../rules/schemas/problems.ts'
import { EVERYONE } from '../../auth/roles.ts'
import type { SeriesQuery, SeriesResult, SeriesSource } from '../../store/series.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'

export const MAX_POINTS = 100_000
/** As milliseconds this is 1973 and as seconds the year 5138, so no reading's time is in doubt. */
const SECONDS_BELOW = 1e11
/** The year 2200, which is still within what InfluxDB can be asked. */
const END_OF_TIME = Date.UTC(2200, 0)

export const Bound = z
  .string()
  .optional()
  .describe("ISO 8601, or epoch seconds or milliseconds. With no offset it is the yard's time; a date alone is that whole day")

function epochOf(text: string, end: 'from' | 'to', zone: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Math.round(Number(text) * (Number(text) < SECONDS_BELOW ? 1000 : 1))
  // An offset's + that was not URL-encoded arrives as a space.
  const time = DateTime.fromISO(text.replace(/^(\d{4}-\d\d-\d\d) /, '$1T').replace(' ', '+'), { zone })
  if (!time.isValid || !/^\d{4}-\d\d-\d\d/.test(text)) {
    throw new Refusal('invalid', [{ path: end, message: 'must be a time such as 2026-03-02T01:00:00Z, or epoch seconds or milliseconds' }])
  }
  return (end === 'to' && !text.slice(10) ? time.endOf('day') : time).toMillis()
}

export function windowOf(query: Partial<Record<'from' | 'to', string>>, zone: string): { from: number; to: number } {
  const bound = (end: 'from' | 'to', otherwise: number): number =>
    Math.min(END_OF_TIME, query[end] === undefined ? otherwise : Math.max(0, epochOf(query[end], end, zone)))
  const [from, to] = [bound('from', 0), bound('to', END_OF_TIME)]
  if (from > to) throw new Refusal('invalid', [{ path: 'to', message: 'must not be before from' }])
  return { from, to }
}

export interface SeriesAnswer extends SeriesResult {
  gaps?: [from: number, to: number][] | null
}

/** Thinned points cannot tell a gap from a stretch that was left out, so gaps are looked for in the readings themselves. */
async function withGaps(series: SeriesSource, query: SeriesQuery, gapMs: number): Promise<SeriesAnswer> {
  const shown = await series.query(query)
  const isWhole = ({ count, points }: SeriesResult): boolean => count === points.length
  const all = isWhole(shown) || shown.count > MAX_POINTS ? shown : await series.query({ ...query, points: MAX_POINTS })
  if (!isWhole(all)) return { ...shown, gaps: null }
  const gaps: [number, number][] = []
  all.points.forEach(([ts], index) => {
    const before = all.points[index - 1]?.[0] ?? ts
    if (ts - before > gapMs) gaps.push([before, ts])
  })
  return { ...shown, gaps: gaps.length > query.points ? null : gaps }
}

export const seriesRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/series',
    summary: 'The readings of one quantity of one sensor',
    roles: EVERYONE,
    query: z.strictObject({
      asset: Id,
      sensor: Id.default('main'),
      quantity: z.enum(QUANTITY_NAMES),
      from: Bound,
      to: Bound,
      points: z.coerce.number().int().min(2).max(MAX_POINTS).default(2000).describe('Above this the trace is thinned, keeping its peaks'),
      gap_s: z.coerce.number().positive().optional().describe('Asks for `gaps`: the silences between readings that are longer than this'),
    }),
    response: z.object({
      count: z.int().describe('Readings stored in the range, ends included'),
      points: z.array(z.tuple([z.number(), z.number()])).describe('[epoch milliseconds, value]'),
      gaps: z
        .array(z.tuple([z.number(), z.number()]))
        .nullish()
        .describe(`[from, to]. Null above ${MAX_POINTS} readings, or with more gaps than \`points\``),
    }),
    handler({ core, series, query }) {
      found(core.yard.assets.get(query.asset), 'asset', query.asset)
      const asked = { ...query, ...windowOf(query, core.yard.timezone) }
      return query.gap_s === undefined ? series.query(asked) : withGaps(series, asked, query.gap_s * 1000)
    },
  }),
]
