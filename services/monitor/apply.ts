import { bindingProblems } from '../../ingest/devices/problems.ts'
import { departureProblems } from '../../rules/plan.ts'
import { type Problem, parseOrRefuse, Refusal, withoutNulls } from '../../rules/schemas/problems.ts'
import { YardDocument } from '../../rules/schemas/yard.ts'
import { stayProblems } from '../registers/stays.ts'
import { withUpkeep } from '../registers/upkeep.ts'
import type { Register } from '../store/register.ts'
import type { Yard } from '../store/yard.ts'

export interface Change {
  /** The ledger's kind: `asset`, `lot`, `recipe` and so on. */
  kind: string
  id: string
  revision?: number
}

export type Applied = Record<'created' | 'updated' | 'unchanged', Change[]>

/** What the schema cannot see: clashes with the rule catalogue and with what is already registered. */
function problemsIn(document: YardDocument, yard: Yard): Problem[] {
  const assets = (document.assets ?? []).flatMap(({ id, kind }, index) => {
    const before = yard.assets.get(id)?.kind
    return before && before !== kind
      ? [{ path: `assets[${index}].kind`, message: `${id} is a ${before}; an asset of another kind needs an id of its own` }]
      : []
  })
  const recipes = (document.recipes ?? []).flatMap((recipe, index) => {
    const before = (yard.recipes.revisions(recipe.id)[0] ?? document.recipes?.find(({ id }) => id === recipe.id))?.process
    const clash =
      before === recipe.process
        ? []
        : [{ path: 'process', message: `${recipe.id} is a recipe for ${before}; another process needs an id of its own` }]
    return [...clash, ...departureProblems(recipe)].map(({ path, message }) => ({ path: `recipes[${index}].${path}`, message }))
  })
  const assetOf = (asset: string) => document.assets?.find(({ id }) => id === asset) ?? yard.assets.get(asset)
  const isStore = (store: string): boolean => assetOf(store)?.kind === 'store'
  const bindings = document.bindings ? bindingProblems(document.bindings, yard.bindings.all(), assetOf) : []
  const lots = (document.lots ?? []).flatMap((lot, index) =>
    stayProblems(lot, document.timezone ?? yard.timezone, isStore).map(({ path, message }) => ({
      path: `lots[${index}].${path}`,
      message,
    })),
  )
  return [...assets, ...bindings, ...lots, ...recipes]
}

/** Writes what a yard document lists into the registers. Call it inside a transaction. */
export function applyDocument(input: unknown, yard: Yard, actor: string): Applied {
  const document = withUpkeep(parseOrRefuse(YardDocument, withoutNulls(input)), yard)
  const problems = problemsIn(document, yard)
  if (problems.length > 0) throw new Refusal('invalid', problems)

  const applied: Applied = { created: [], updated: [], unchanged: [] }
  function putAll<Item extends { id: string }>(register: Register<Item>, items: Item[] = []): void {
    for (const item of items) applied[register.put(item, actor)].push({ kind: register.kind, id: item.id })
  }
  if (document.timezone) putAll(yard.settings, [{ id: 'timezone', value: document.timezone }])
  putAll(yard.assets, document.assets)
  putAll(yard.bindings, document.bindings)
  putAll(yard.lots, document.lots)
  putAll(yard.moulds, document.moulds)
  putAll(yard.welders, document.welders)
  for (const recipe of document.recipes ?? []) {
    const { outcome, revision } = yard.recipes.put(recipe, actor)
    applied[outcome].push({ kind: 'recipe', id: recipe.id, revision })
  }
  return applied
}
