import { z } from 'zod'
import { Id } from '../../../../rules/schemas/common.ts'
import { Refusal } from '../../../../rules/schemas/problems.ts'
import { iso } from '../../../../rules/time.ts'
import type { Core } from '../../../core.ts'
import type { Entry } from '../../../store/ledger.ts'
import { Instant } from '../../schemas.ts'

/** In the body of a PUT the id may be left out, since the address gives it. */
export const OPTIONAL_ID = { id: Id.optional() }

export function withId<Body extends { id?: string }>(body: Body, id: string): Body & { id: string } {
  if ((body.id ?? id) !== id) throw new Refusal('invalid', [{ path: 'id', message: `must be "${id}", as in the address, or left out` }])
  return { ...body, id }
}

export const historyOf = <Item extends z.ZodType>(entry: Item) =>
  z.array(z.object({ at: Instant, by: z.string(), changed: z.array(z.string()), entry })).describe('Every version, oldest first')

/** The versions of a register's entry, each with the fields in which it differs from the one before. Repeats are left out. */
export function changesOf<Item extends object>(versions: Entry<Item>[]): { at: string; by: string; changed: string[]; entry: Item }[] {
  return versions.flatMap(({ at, actor, body }, index) => {
    const before = versions[index - 1]?.body
    const fields = before ? (Object.keys({ ...before, ...body }) as (keyof Item & string)[]) : []
    const changed = fields.filter((field) => JSON.stringify(before?.[field]) !== JSON.stringify(body[field]))
    return before && changed.length === 0 ? [] : { at: iso(at), by: actor, changed, entry: body }
  })
}

/** Applies one entry as a yard document would. A refusal names the field as the sender wrote it. */
export function putEntry(core: Core, list: 'assets' | 'lots' | 'moulds', entry: { id: string }, actor: string): void {
  try {
    core.apply({ [list]: [entry] }, actor)
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems.length === 0) throw error
    const problems = error.problems.map(({ path, message }) => ({ path: path.replace(/^\w+\[0\]\.?/, ''), message }))
    throw new Refusal(error.kind, problems)
  }
}
