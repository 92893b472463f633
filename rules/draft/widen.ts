import { canonicalJson } from '../canonical.ts'
import type { Recipe } from '../schemas/recipe.ts'
import type { Windows } from '../schemas/welding-recipe.ts'

type Range = [number, number]

function spanning(ranges: (Range | undefined)[]): Range | undefined {
  const ends = ranges.flatMap((range) => range ?? [])
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined
}

const spanningWindows = (all: Windows[]): Windows =>
  Object.fromEntries(
    (Object.keys(all[0] ?? {}) as (keyof Windows)[]).map((quantity) => [quantity, spanning(all.map((one) => one[quantity]))]),
  )

/** All of a draft but the figures that its run measured. */
function shapeOf(draft: Recipe): string {
  if (draft.process !== 'welding') return canonicalJson({ ...draft, catalyst_pct: undefined })
  const named = (windows: Windows): string[] => Object.keys(windows).sort()
  return canonicalJson({
    ...draft,
    windows: named(draft.windows),
    phases: draft.phases?.map(({ name, windows }) => [name, named(windows)]),
  })
}

/** The draft whose windows hold those of all the drafts of the usual shape, and the drafts of another shape. */
export function widened(drafts: Recipe[]): { recipe: Recipe | undefined; unlike: Recipe[] } {
  const shapes = drafts.map(shapeOf)
  const groups = [...new Set(shapes)].map((shape) => drafts.filter((_, index) => shapes[index] === shape))
  const [alike = []] = groups.sort((a, b) => b.length - a.length)
  const [first] = alike
  const unlike = drafts.filter((draft) => !alike.includes(draft))
  if (first?.process === 'lamination')
    return {
      unlike,
      recipe: { ...first, catalyst_pct: spanning(alike.map((one) => (one.process === 'lamination' ? one.catalyst_pct : undefined))) },
    }
  if (first?.process !== 'welding') return { unlike, recipe: first }
  const seams = alike.filter((one) => one.process === 'welding')
  const phases = first.phases?.map(({ name }, index) => ({
    name,
    windows: spanningWindows(seams.map((one) => one.phases?.[index]?.windows ?? {})),
  }))
  return { unlike, recipe: { ...first, windows: spanningWindows(seams.map(({ windows }) => windows)), phases } }
}
