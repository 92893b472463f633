import { z } from 'zod'
import { isTimezone } from '../time.ts'
import { Asset } from './asset.ts'
import { Binding } from './binding.ts'
import { uniqueList } from './common.ts'
import { Lot } from './lot.ts'
import { Mould } from './mould.ts'
import { Recipe } from './recipe.ts'
import { Welder } from './welder.ts'

const byId = ({ id }: { id: string }): string => id

export const Timezone = z.string().refine(isTimezone, 'must be a time zone name such as Asia/Jakarta')

/** Lists what to create or update. Whatever it does not list is left alone. */
export const YardDocument = z.strictObject({
  timezone: Timezone.optional(),
  assets: uniqueList(Asset, byId).optional(),
  bindings: uniqueList(Binding, byId).optional(),
  lots: uniqueList(Lot, byId).optional(),
  moulds: uniqueList(Mould, byId).optional(),
  welders: uniqueList(Welder, byId).optional(),
  recipes: uniqueList(Recipe, (recipe) => (recipe.approval ? `${recipe.id} of ${recipe.approval.date}` : recipe.id)).optional(),
})
export type YardDocument = z.infer<typeof YardDocument>
