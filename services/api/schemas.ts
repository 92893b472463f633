import { z } from 'zod'
import { Id } from '../../rules/schemas/common.ts'
import type { Page } from '../store/page.ts'
import type * as wire from './wire.ts'

export const MAX_PAGE_ITEMS = 1000

export const ById = z.object({ id: Id })

export const Instant = z.iso.datetime()

/** The query fields of a list that comes in pages. */
export const paging = {
  cursor: z.string().max(1000).optional().describe('`next` of the page before'),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_ITEMS).default(200),
}

/** The same, for a list whose cursor is a row number. */
export const pagingByNumber = {
  ...paging,
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, 'must be `next` of the page before')
    .optional(),
}

export const listOf = <Item extends z.ZodType>(item: Item) => z.object({ items: z.array(item), next: z.string().nullable() })

/** A list that is short enough to come as one page. */
export const whole = <Item>(items: Item[]): Page<Item> => ({ items, next: null })

export const ProblemDocument = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  errors: z.array(z.object({ path: z.string(), message: z.string() })).optional(),
}) satisfies z.ZodType<wire.ProblemDocument>
