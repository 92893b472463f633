import { z } from 'zod'
import { SIGNALS } from './run-rules.ts'

export const OUTCOMES = ['first_pass', 'nonconforming', 'incomplete', 'aborted', 'conceded', 'repaired', 'scrapped'] as const
export type Outcome = (typeof OUTCOMES)[number]

export const Tally = z.object({
  runs: z.int().describe('Closed runs'),
  outcomes: z.record(z.enum(OUTCOMES), z.int()).describe('Each run has one'),
  first_pass_pct: z.number().nullable().describe('Null without runs'),
})
export type Tally = z.infer<typeof Tally>

const GroupKey = z.object({ recipe: z.string().nullable(), revision: z.int().nullable(), mould: z.string().nullable() })
export type GroupKey = z.infer<typeof GroupKey>

const Group = Tally.extend(GroupKey.shape)
export type Group = z.infer<typeof Group>

const FailedRule = z.object({ rule: z.string(), title: z.string(), runs: z.int(), share_pct: z.number(), cumulative_pct: z.number() })
export type FailedRule = z.infer<typeof FailedRule>

const Point = z.object({
  run: z.string(),
  started_at: z.iso.datetime(),
  value: z.number(),
  signals: z.array(z.enum(SIGNALS)),
  range: z.number().nullable().describe('The distance from the value before'),
  range_signal: z.boolean(),
})
export type Point = z.infer<typeof Point>

const Chart = z.object({
  id: z.string(),
  title: z.string(),
  unit: z.string(),
  rule: z.string(),
  tolerance: z.object({ low: z.number().nullable(), high: z.number().nullable() }),
  count: z.int().describe('The values that every figure rests on'),
  left_out: z.int().describe('Runs that were aborted, or whose value is not known'),
  shortfall: z.enum(['too_few', 'no_spread']).nullable().describe('Why there are no limits and no indices'),
  limits: z
    .object({
      mean: z.number(),
      sigma_within: z.number(),
      sigma_overall: z.number(),
      lower: z.number(),
      upper: z.number(),
      range_mean: z.number(),
      range_upper: z.number(),
    })
    .nullable(),
  cpk: z.number().nullable(),
  ppk: z.number().nullable(),
  signals: z.int().describe('How many of the values give a signal, on either chart'),
  points: z.array(Point).describe('The newest values, oldest first'),
})
export type Chart = z.infer<typeof Chart>

const Summary = Tally.extend({
  pareto: z.array(FailedRule),
  unjudged: z.int().describe('Closed runs that could not be judged, and are in no figure'),
})
export type Summary = z.infer<typeof Summary>

export const Statistics = Summary.extend({ groups: z.array(Group) })
export type Statistics = z.infer<typeof Statistics>

export const GroupStatistics = Summary.extend({ charts: z.array(Chart).describe('Empty unless the recipe is a moulding') })
export type GroupStatistics = z.infer<typeof GroupStatistics>
