import type { Rule } from '../../rule.ts'

export const WELDING_RULES: Rule[] = []
