import type { RuleText } from '../rule.ts'

/** The conditions of release, as the rules page lists them. */
export const VESSEL_RULES: (Omit<RuleText, 'priority' | 'advice'> & { requirement: string })[] = []
