import { RULES } from './catalogue/index.ts'
import type { Window } from './reading.ts'
import type { Band, Limit, Plan, Rule } from './rule.ts'
import { lastInstant, type Run, recipeOf, waiverOf } from './run.ts'
import type { Problem } from './schemas/problems.ts'
import type { Recipe } from './schemas/recipe.ts'

/** One rule, as it applies to one run. */
export interface Planned {
  rule: Rule
  plan: Plan
  /** The limit in words, with the recipe's own figures. */
  limit: string
  approval_reference: string | undefined
  waiver: string | undefined
}

const isLooser = ({ stricter }: Limit, value: number, than: number): boolean => (stricter === 'lower' ? value > than : value < than)

/** A rule's figures, with those that a recipe gives in place of its own. One that the recipe had no right to give is ignored. */
export function figuresOf(rule: Rule, recipe?: Recipe): Record<string, number> {
  const given = recipe?.limits?.[rule.id]
  const figure = (name: string, own: number): number => {
    const value = given?.[name]
    return value === undefined || figureProblem(rule, name, value, given?.approval_reference) ? own : value
  }
  return Object.fromEntries(Object.entries(rule.limits).map(([name, { value }]) => [name, figure(name, value)]))
}

export function planRun(run: Run): Planned[] {
  const recipe = recipeOf(run, run.process)
  return RULES.filter(({ processes }) => processes.includes(run.process)).flatMap((rule) => {
    const figures = figuresOf(rule, recipe)
    const plan = rule.plan(run, figures)
    if (!plan) return []
    const waiver = rule.waivable ? waiverOf(run, rule.id) : undefined
    const approval_reference = recipe?.limits?.[rule.id]?.approval_reference
    return [{ rule, plan, limit: plan.limit ?? rule.requirement(figures), approval_reference, waiver }]
  })
}

export type ChartedBand = Band & { rule: string; advisory?: true }

/** Every band that a chart of the run shows. */
export const chartedBands = (run: Run): ChartedBand[] =>
  planRun(run).flatMap(({ rule, plan: { bands = [], advisory = [] } }) => [
    ...bands.map((band) => ({ ...band, rule: rule.id })),
    ...advisory.map((band) => ({ ...band, rule: rule.id, advisory: true as const })),
  ])

/** For each asset, the stretch of readings that is the run's evidence. */
export function evidenceWindows(run: Run, planned: Planned[]): (Window & { asset: string })[] {
  const windows = new Map([[run.asset.id, { asset: run.asset.id, from: run.started_at, to: lastInstant(run) }]])
  for (const { asset, from, to } of planned.flatMap(({ plan }) => [
    ...(plan.bands ?? []),
    ...(plan.studies ?? []),
    ...(plan.required ?? []),
  ])) {
    const known = windows.get(asset) ?? { from, to }
    windows.set(asset, { asset, from: Math.min(known.from, from), to: Math.max(known.to, to) })
  }
  return [...windows.values()]
}

/** What is wrong with a recipe's own limits and waivers. Paths start inside the recipe. */
export function departureProblems(recipe: Recipe): Problem[] {
  const ruleOf = (id: string): Rule | undefined => RULES.find((rule) => rule.id === id && rule.processes.includes(recipe.process))
  const unknown = `is not a rule of ${recipe.process}`
  const waivers = Object.keys(recipe.waivers ?? {}).flatMap((id) => {
    const rule = ruleOf(id)
    return rule?.waivable ? [] : [{ path: `waivers.${id}`, message: rule ? 'cannot be waived' : unknown }]
  })
  const limits = Object.entries(recipe.limits ?? {}).flatMap(([id, { approval_reference, ...figures }]) => {
    const rule = ruleOf(id)
    if (!rule) return [{ path: `limits.${id}`, message: unknown }]
    return Object.entries(figures).flatMap(([name, value]) => {
      const message = figureProblem(rule, name, value, approval_reference)
      return message ? [{ path: `limits.${id}.${name}`, message }] : []
    })
  })
  return [...waivers, ...limits]
}

function figureProblem(rule: Rule, name: string, value: number, approval: string | undefined): string | undefined {
  const limit = Object.hasOwn(rule.limits, name) ? rule.limits[name] : undefined
  if (!limit) return `is not a figure of this rule, which has ${Object.keys(rule.limits).join(', ') || 'none'}`
  if (value < 0) return 'must not be negative'
  if (approval) return undefined
  if (limit.source === 'class' && isLooser(limit, value, limit.value))
    return `loosens the class figure of ${limit.value}, which needs an approval_reference`
  if (limit.bound !== undefined && isLooser(limit, value, limit.bound))
    return `is past its outer bound of ${limit.bound}, which needs an approval_reference`
}
