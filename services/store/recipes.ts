import { canonicalJson } from '../../rules/canonical.ts'
import type { Recipe, RecipeRevision } from '../../rules/schemas/recipe.ts'
import type { Database } from './database.ts'
import { Ledger } from './ledger.ts'

const KIND = 'recipe'

/** Every revision of every recipe. A revision is a ledger entry, so it can never change. */
export class Recipes {
  readonly #ledger: Ledger

  constructor(db: Database) {
    this.#ledger = new Ledger(db)
  }

  /** Oldest first. */
  revisions(id: string): RecipeRevision[] {
    return this.#ledger.history<RecipeRevision>(KIND, id).map(({ body }) => body)
  }

  /** The newest revision of each. */
  all(): RecipeRevision[] {
    return this.#ledger.latestOfEach<RecipeRevision>(KIND).map(({ body }) => body)
  }

  /** A recipe is unchanged if it equals the last revision with its approval date, so a document may list a recipe's whole history. */
  put(recipe: Recipe, actor: string): { outcome: 'created' | 'updated' | 'unchanged'; revision: number } {
    const revisions = this.revisions(recipe.id)
    const peer = revisions.findLast(({ approval }) => approval?.date === recipe.approval?.date)
    if (peer && canonicalJson(peer) === canonicalJson({ ...recipe, revision: peer.revision }))
      return { outcome: 'unchanged', revision: peer.revision }
    const { revision } = this.append(recipe, actor)
    return { outcome: revision === 1 ? 'created' : 'updated', revision }
  }

  append(recipe: Recipe, actor: string): RecipeRevision {
    const next = { ...recipe, revision: this.revisions(recipe.id).length + 1 }
    this.#ledger.append(actor, KIND, recipe.id, next)
    return next
  }
}
