/** The narrowest filter that covers both of two, if there is a topic that both match. */
function unionOfOverlap(one: string, other: string): string | undefined {
  const [a, b] = [one.split('/'), other.split('/')]
  const union: string[] = []
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const pair = [a[at], b[at]]
    if (pair.includes('#')) return [...union, '#'].join('/')
    if (pair.includes(undefined) || (a[at] !== b[at] && !pair.includes('+'))) return undefined
    union.push(a[at] === b[at] ? (a[at] as string) : '+')
  }
  return union.join('/')
}

export const matches = (filter: string, topic: string): boolean => unionOfOverlap(filter, topic) !== undefined

export const isFilter = (text: string): boolean => /^(?:(?:\+|[^/+#\0]*)\/)*(?:[+#]|[^/+#\0]*)$/.test(text) && text !== ''

/** Filters that cover the same topics or more, with no topic under two: a broker may send a message once for each filter that it matches. */
export function withoutOverlaps(filters: string[]): string[] {
  const isWild = (filter: string): boolean => /[+#]/.test(filter)
  const wild: string[] = []
  const add = (filter: string): void => {
    const at = wild.findIndex((other) => matches(other, filter))
    if (at === -1) wild.push(filter)
    else add(unionOfOverlap(wild.splice(at, 1)[0] as string, filter) as string)
  }
  for (const filter of filters.filter(isWild)) add(filter)
  return [...wild, ...new Set(filters.filter((topic) => !isWild(topic) && !wild.some((filter) => matches(filter, topic))))]
}
