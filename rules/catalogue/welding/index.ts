import type { Rule } from '../../rule.ts'
import { joint } from './joint.ts'
import { parameters } from './parameters.ts'
import { qualification } from './qualification.ts'

export const WELDING_RULES: Rule[] = [parameters, qualification, joint]
