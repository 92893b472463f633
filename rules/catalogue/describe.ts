import { z } from 'zod'
import type { Rule, RuleText } from '../rule.ts'
import type { Process } from '../schemas/recipe.ts'
import { VESSEL_RULES } from '../vessel/index.ts'
import { RULES, STANDING_ALARMS } from './index.ts'

export const RULE_GROUPS = ['every_run', 'rotomoulding', 'lamination', 'welding', 'standing', 'vessel'] as const
export type RuleGroup = (typeof RULE_GROUPS)[number]

const Figure = z.object({
  name: z.string().describe("Its key under the rule's id in a recipe's `limits`"),
  value: z.number(),
  source: z.enum(['class', 'yard']),
  stricter: z.enum(['lower', 'higher']),
  bound: z.number().optional().describe('A yard figure needs an approval reference past this'),
})

/** A rule as its readers see it. */
export const RuleEntry = z.object({
  id: z.string(),
  group: z.enum(RULE_GROUPS),
  title: z.string(),
  requirement: z.string(),
  window: z.string(),
  clause: z.string(),
  source: z.enum(['class', 'yard', 'mixed']).describe('`mixed` where the yard adds figures or cases to a class clause'),
  interpretation: z.string().nullable(),
  figures: z.array(Figure).describe('Those that a recipe can change'),
  waivable: z.boolean().nullable().describe('Null for a rule that gives no finding on a run'),
  priority: z.string().nullable().describe('Of its alarm'),
  advice: z.string().nullable(),
})
export type RuleEntry = z.infer<typeof RuleEntry>

type Described = Omit<RuleText, 'priority' | 'advice'> & Partial<RuleText> & { requirement: string }

function sourceOf({ clause, requirement }: Described, figures: RuleEntry['figures']): RuleEntry['source'] {
  if (clause === 'Yard') return 'yard'
  const addsOwn = /\bYard\b/.test(clause) || requirement.includes('(yard') || figures.some(({ source }) => source === 'yard')
  return addsOwn ? 'mixed' : 'class'
}

function entryOf(group: RuleGroup, rule: Described, figures: RuleEntry['figures'] = [], waivable: boolean | null = null): RuleEntry {
  const { id, title, requirement, window, clause, interpretation = null, priority = null, advice = null } = rule
  const source = sourceOf(rule, figures)
  return { id, group, title, requirement, window, clause, source, interpretation, figures, waivable, priority, advice }
}

const groupOf = ([process, ...others]: Process[]): RuleGroup => (process && others.length === 0 ? process : 'every_run')

function runEntryOf(rule: Rule): RuleEntry {
  const figures = Object.entries(rule.limits).map(([name, limit]) => ({ name, ...limit }))
  const requirement = rule.requirement(Object.fromEntries(figures.map(({ name, value }) => [name, value])))
  return entryOf(groupOf(rule.processes), { ...rule, requirement }, figures, rule.waivable)
}

/** The whole catalogue as plain data, group by group. The API and the rules page both come from it. */
export function describeCatalogue(): RuleEntry[] {
  return [
    ...RULES.map(runEntryOf),
    ...STANDING_ALARMS.map((rule) => entryOf('standing', rule)),
    ...VESSEL_RULES.map((rule) => entryOf('vessel', rule)),
  ].sort((a, b) => RULE_GROUPS.indexOf(a.group) - RULE_GROUPS.indexOf(b.group))
}
