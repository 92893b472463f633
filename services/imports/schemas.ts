import { z } from 'zod'
import { RUN_VERDICTS } from '../../rules/finding.ts'
import { QUANTITY_NAMES } from '../../rules/quantities.ts'
import { Id } from '../../rules/schemas/common.ts'

const Quantity = z.enum(QUANTITY_NAMES)
const DateOrder = z.enum(['dmy', 'mdy', 'ymd'])
const Verdict = z.enum(RUN_VERDICTS)
const Instant = z.iso.datetime()

function parsedJson(text: unknown): unknown {
  try {
    return JSON.parse(String(text))
  } catch {
    return text
  }
}

const ColumnChoice = z.strictObject({
  index: z.int().min(0),
  ignore: z.boolean().optional(),
  quantity: Quantity.optional(),
  sensor: Id.optional(),
})
export type ColumnChoice = z.infer<typeof ColumnChoice>

export const ImportOptions = z.strictObject({
  sensor: Id.default('main'),
  timezone: z.string().max(64).optional().describe("For times that name no zone. The yard's, if left out"),
  date_order: DateOrder.optional(),
  unit: z.enum(['c', 'f']).optional().describe('For temperatures that name none'),
  encoding: z.string().max(64).optional().describe('A code page, such as windows-1250'),
  decimal: z.enum(['.', ',']).optional(),
  columns: z
    .preprocess(parsedJson, z.array(ColumnChoice).max(256))
    .optional()
    .describe('JSON: a list of {index, ignore, quantity, sensor}, where index counts from 0'),
})
export type ImportOptions = z.infer<typeof ImportOptions>

/** What a file holds, before any of it is held against the store. */
export const Contents = z.object({
  columns: z.array(
    z.object({
      header: z.string(),
      role: z.enum(['date_time', 'date', 'time', 'temperature', 'humidity', 'ignored']),
      quantity: Quantity.optional(),
      unit: z.enum(['c', 'f', '%']).optional(),
      sensor: z.string().optional(),
    }),
  ),
  zone: z.string(),
  zone_in_file: z.boolean(),
  date_order: DateOrder.optional(),
  encoding: z.string().optional(),
  rows: z.int().describe('Rows below the header'),
  from: Instant.nullable(),
  to: Instant.nullable(),
  skipped: z.int(),
  reasons: z.array(z.object({ reason: z.string(), count: z.int(), lines: z.array(z.int()).describe('The first few') })),
  notes: z.array(z.string()),
})
export type Contents = z.infer<typeof Contents>

export const Preview = Contents.extend({
  questions: z.array(z.object({ path: z.string().describe('The option that settles it'), message: z.string() })),
  series: z.array(z.object({ sensor: z.string(), quantity: Quantity, count: z.int(), points: z.array(z.tuple([z.number(), z.number()])) })),
})
export type Preview = z.infer<typeof Preview>

const Counts = z.object({
  imported: z.int().describe('Rows with at least one new value'),
  duplicates: z.int().describe('Rows whose values were all there already'),
  skipped: z.int(),
})
export type Counts = z.infer<typeof Counts>

export const ImportResult = Contents.extend({
  id: z.string(),
  ...Counts.shape,
  runs: z.array(z.object({ id: z.string(), vessel: z.string().nullable(), verdict_before: Verdict, verdict: Verdict })),
})
export type ImportResult = z.infer<typeof ImportResult>

export const ImportItem = z.object({
  id: z.string(),
  asset: z.string(),
  sensors: z.array(z.string()),
  filename: z.string(),
  sha256: z.string(),
  from: Instant.nullable(),
  to: Instant.nullable(),
  at: Instant,
  by: z.string(),
  counts: Counts.nullable().describe('Null while it runs, and if it was cut short'),
})
export type ImportItem = z.infer<typeof ImportItem>

export const Progress = z.object({ stage: z.enum(['reading', 'storing', 'judging']), done: z.int(), total: z.int() })
export type Progress = z.infer<typeof Progress>
