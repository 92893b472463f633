import { z } from 'zod'
import { Day } from '../schemas/common.ts'

/** Days of the yard's calendar. Both ends count. */
export const Period = z.object({ from: Day, to: Day })
export type Period = z.infer<typeof Period>

export const Subject = z.object({ kind: z.enum(['lot', 'mould', 'recipe', 'asset', 'welder', 'vessel', 'run']), id: z.string() })
export type Subject = z.infer<typeof Subject>

export const RunRef = z.object({ id: z.string(), vessel: z.string().nullable() })
export type RunRef = z.infer<typeof RunRef>

export const AuditGap = z.object({
  subject: Subject,
  message: z.string(),
  from: z.string().optional().describe('A day, or an instant'),
  to: z.string().optional(),
  runs: z.array(RunRef).describe('The first of the runs that it bears on'),
  run_count: z.int(),
})
export type AuditGap = z.infer<typeof AuditGap>

export const GapSection = z.object({
  id: z.string(),
  title: z.string(),
  checked: z.string().describe('What was looked at'),
  total: z.int().describe('More than `items` holds, if the list was cut short'),
  items: z.array(AuditGap),
})
export type GapSection = z.infer<typeof GapSection>

export const GapReport = Period.extend({ timezone: z.string(), checked_at: z.iso.datetime(), sections: z.array(GapSection) })
export type GapReport = z.infer<typeof GapReport>

export const RandomPick = Period.extend({
  seed: z.string(),
  population: z.array(z.string()).describe('In the order of their UTF-8 bytes'),
  population_digest: z.string().describe('SHA-256 of the ids, each followed by a line feed'),
  plan: z.object({ sample_size: z.int(), accept: z.int(), reject: z.int() }),
  items: z.array(z.object({ id: z.string(), rank: z.string().describe('SHA-256 of `seed:id`') })),
})
export type RandomPick = z.infer<typeof RandomPick>

export const Change = z.object({ field: z.string(), before: z.string().nullable(), after: z.string().nullable() })
export type Change = z.infer<typeof Change>

export const LogEntry = z.object({
  seq: z.int(),
  at: z.iso.datetime(),
  actor: z.string(),
  kind: z.string(),
  subject: z.string(),
  summary: z.string(),
  link: Subject.nullable(),
  replaces: z.int().nullable().describe('The entry that held the version before this one'),
  changes: z.array(Change).describe('What differs from that version; with none, every field'),
  change_count: z.int(),
  hash: z.string(),
  previous_hash: z.string().describe('Of the entry before it in the chain'),
})
export type LogEntry = z.infer<typeof LogEntry>
