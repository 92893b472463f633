import { canonicalJson } from '../../rules/canonical.ts'
import type { Database } from './database.ts'
import { type Entry, Ledger } from './ledger.ts'

/** The current state of things of one kind. It has no table of its own: it is the latest ledger entry about each. */
export class Register<Item extends { id: string }> {
  readonly kind: string
  /** Goes up with every change, and with every change undone. */
  version = 0
  readonly #db: Database
  readonly #ledger: Ledger
  readonly #cache = new Map<string, Item>()
  readonly #forget = (): void => {
    this.#cache.clear()
    this.version++
  }

  constructor(db: Database, kind: string) {
    this.kind = kind
    this.#db = db
    this.#ledger = new Ledger(db)
  }

  get(id: string): Item | undefined {
    let item = this.#cache.get(id)
    if (!item) {
      item = this.#ledger.latest<Item>(this.kind, id)?.body
      if (item) this.#cache.set(id, item)
    }
    return item
  }

  all(): Item[] {
    return this.#ledger.latestOfEach<Item>(this.kind).map(({ body }) => body)
  }

  history(id: string): Entry<Item>[] {
    return this.#ledger.history(this.kind, id)
  }

  put(item: Item, actor: string): 'created' | 'updated' | 'unchanged' {
    const before = this.get(item.id)
    if (before && canonicalJson(before) === canonicalJson(item)) return 'unchanged'
    this.#ledger.append(actor, this.kind, item.id, item)
    this.#cache.delete(item.id)
    this.version++
    this.#db.afterRollback(this.#forget)
    return before ? 'updated' : 'created'
  }
}
