export interface PageQuery {
  cursor?: string
  limit: number
}

export interface Page<Item> {
  items: Item[]
  next: string | null
}

/** Makes a page from rows that were fetched with one to spare: the spare one shows that there is more. */
export function pageOf<Item>(rows: Item[], limit: number, cursorOf: (last: Item) => string): Page<Item> {
  const items = rows.slice(0, limit)
  const last = items.at(-1)
  return { items, next: rows.length > limit && last ? cursorOf(last) : null }
}
