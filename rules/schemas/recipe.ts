import { z } from 'zod'
import type { AssetKind } from '../quantities.ts'
import { LaminationRecipe } from './lamination-recipe.ts'
import { MouldingRecipe } from './moulding-recipe.ts'
import { WeldingRecipe } from './welding-recipe.ts'

export const Recipe = z.discriminatedUnion('process', [MouldingRecipe, LaminationRecipe, WeldingRecipe])
export type Recipe = z.infer<typeof Recipe>
export type Process = Recipe['process']

/** A recipe as it was entered once. It never changes. */
export type RecipeRevision = Recipe & { revision: number }

/** The kinds of asset on which runs take place. */
export const PROCESS_OF: Partial<Record<AssetKind, Process>> = {
  moulder: 'rotomoulding',
  lamination_zone: 'lamination',
  welding_station: 'welding',
}

export const isInForce = (recipe: Recipe, day: string): boolean => recipe.approval !== undefined && recipe.approval.date <= day

/**
 * The revision that judges a run begun on `day`: of those in force, the one approved last.
 * With none in force it is the newest, so that a trial run is still watched; `recipe.approved` keeps that run from conforming.
 */
export function revisionFor(revisions: RecipeRevision[], day: string): RecipeRevision | undefined {
  const approved = (recipe: Recipe): string => recipe.approval?.date ?? ''
  const inForce = revisions.filter((recipe) => isInForce(recipe, day))
  return inForce.toSorted((a, b) => approved(a).localeCompare(approved(b)) || a.revision - b.revision).at(-1) ?? revisions.at(-1)
}
