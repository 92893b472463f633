/** The items of every page. On a slow machine even a short list of vessels can come in several. */
export async function everyItem(get: (path: string) => Promise<{ items: unknown[]; next?: string | null }>, path: string) {
  const all = []
  for (let query = ''; ; ) {
    const { items, next } = await get(path + query)
    all.push(...items)
    if (!next) return all
    query = `${path.includes('?') ? '&' : '?'}cursor=${encodeURIComponent(next)}`
  }
}
