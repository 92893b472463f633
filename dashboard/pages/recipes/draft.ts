import type { Recipe, RecipeRevision } from '../../../rules/schemas/recipe.ts'

export interface LimitRow {
  rule?: string
  approval_reference?: string
  figures?: Record<string, number>
}
export interface WaiverRow {
  rule?: string
  why?: string
}

/** A recipe as its form holds it. Limits and waivers are rows, since a rule's id has a dot and cannot be part of a field's name. */
export interface Draft extends Record<string, unknown> {
  id?: string
  process: Recipe['process']
  limits?: LimitRow[]
  waivers?: WaiverRow[]
}

export const blankDraft = (process: Recipe['process']): Draft =>
  process === 'rotomoulding' ? { process, phases: [{ name: 'sintering' }, { name: 'cooling' }] } : { process }

export function draftOf({ revision: _revision, approval: _approval, limits = {}, waivers = {}, ...rest }: RecipeRevision): Draft {
  return {
    ...rest,
    limits: Object.entries(limits).map(([rule, { approval_reference, ...figures }]) => ({ rule, approval_reference, figures })),
    waivers: Object.entries(waivers).map(([rule, why]) => ({ rule, why })),
  }
}

export const limitsOf = (rows: LimitRow[] = []): Recipe['limits'] =>
  Object.fromEntries(
    rows.map(({ rule = '', approval_reference, figures }) => [rule, { ...figures, approval_reference }]),
  ) as Recipe['limits']

/** The request's body. A list that is empty is left out. */
export function bodyOf({ limits, waivers, ...rest }: Draft): object {
  return {
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => !Array.isArray(value) || value.length > 0)),
    limits: limits?.length ? limitsOf(limits) : undefined,
    waivers: waivers?.length ? Object.fromEntries(waivers.map(({ rule = '', why = '' }) => [rule, why])) : undefined,
  }
}

export function fieldOf(path: string, { limits = [], waivers = [] }: Draft): string {
  const waiver = waivers.findIndex(({ rule }) => path === `waivers.${rule}`)
  if (waiver >= 0) return `waivers.${waiver}.why`
  const limit = limits.findIndex(({ rule }) => path.startsWith(`limits.${rule}.`))
  if (limit < 0) return path
  const figure = path.split('.').at(-1)
  return `limits.${limit}.${figure === 'approval_reference' ? figure : `figures.${figure}`}`
}
