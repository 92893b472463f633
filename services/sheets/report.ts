import { z } from 'zod'
import { placeIn, type Sheet } from '../../ingest/sheets/index.ts'
import { type Problem, problemsOf } from '../../rules/schemas/problems.ts'
import type { Core } from '../core.ts'

const Item = z.object({
  id: z.string().describe('The lot, the welder or the area'),
  row: z.int(),
  outcome: z.enum(['created', 'updated', 'unchanged']),
  changes: z.array(z.string()).describe('What is new, in words, with what it replaces'),
})
export type Item = z.infer<typeof Item>

export const SheetReport = z.object({
  dry_run: z.boolean(),
  items: z.array(Item),
  ignored_columns: z.array(z.string()),
  notes: z.array(z.string()),
  encoding: z.string().optional(),
  sheets: z.array(z.string()).optional(),
})
export type SheetReport = z.infer<typeof SheetReport>

/** Adds to `problems`, by row and column, whatever the schema finds wrong. */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  at: { sheet: Sheet; line: number; problems: Problem[] },
): z.output<Schema> | undefined {
  const { data, error } = schema.safeParse(value)
  for (const { path, message } of error ? problemsOf(error) : []) {
    const isAbsent = path.split('.').reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], value) === undefined
    at.problems.push({ path: placeIn(at.sheet, at.line, path), message: isAbsent ? 'is required' : message })
  }
  return data
}

const UNDO = Symbol('undo')

/** A preview does the very same work and then takes it back, so that it cannot differ from the import. */
export function transact({ db }: Core, dryRun: boolean, work: () => Item[]): Item[] {
  let items: Item[] = []
  try {
    db.transaction(() => {
      items = work()
      if (dryRun) throw UNDO
    })
  } catch (error) {
    if (error !== UNDO) throw error
  }
  return items
}

export const outcomeOf = (before: unknown, changes: string[]): Item['outcome'] =>
  before ? (changes.length > 0 ? 'updated' : 'unchanged') : 'created'

const shown = (value: unknown): string => (typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value))

export const changeOf = (title: string, before: unknown, after: unknown): string[] =>
  after === undefined || after === before ? [] : [`${title}: ${before === undefined ? '' : `${shown(before)} → `}${shown(after)}`]
