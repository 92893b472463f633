import type { Rule } from '../../rule.ts'

export const LAMINATION_RULES: Rule[] = []
