const MAX_KEY_LENGTH = 40
const MAX_REMEMBERED = 1000

const letters = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '')
    .replace('temperature', 'temp')

/** How many letters of one word the other lacks: a cheap floor under the edit distance. */
function strangers(word: string, other: string): number {
  let count = 0
  for (const letter of word) if (!other.includes(letter)) count++
  return count
}

function editDistance(one: string, other: string): number {
  let above = Array.from({ length: other.length + 1 }, (_, column) => column)
  for (let row = 0; row < one.length; row++) {
    const costs = [row + 1]
    for (let column = 0; column < other.length; column++) {
      const swap = (above[column] ?? 0) + (one[row] === other[column] ? 0 : 1)
      costs.push(Math.min(swap, (above[column + 1] ?? 0) + 1, (costs[column] ?? 0) + 1))
    }
    above = costs
  }
  return above[other.length] ?? 0
}

/** Gives a function that finds the name which an unknown key was surely meant to be: a slip of a letter or two, or no unit. */
export function misspellingsOf(names: Iterable<string>): (key: string) => string | undefined {
  const targets = [...names].map((name) => ({ name, whole: letters(name), stem: letters(name.replace(/_[a-z]+$/, '')) }))
  const remembered = new Map<string, string | undefined>()

  function nearest(typed: string): string | undefined {
    const slips = typed.length < 8 ? 1 : 2
    const near = targets.filter(({ whole }) => Math.abs(whole.length - typed.length) <= slips && strangers(typed, whole) <= slips)
    for (let allowed = 0; allowed <= slips; allowed++) {
      const found = near.find(({ whole }) => editDistance(typed, whole) === allowed)
      if (found) return found.name
    }
    return targets.find(({ stem }) => stem === typed)?.name
  }

  return (key) => {
    if (key.length > MAX_KEY_LENGTH) return undefined
    if (!remembered.has(key)) {
      if (remembered.size === MAX_REMEMBERED) remembered.clear()
      remembered.set(key, nearest(letters(key)))
    }
    return remembered.get(key)
  }
}
