import type { Rule } from '../rule.ts'
import { lotCertificate } from './every-run/lot-certificate.ts'
import { lotExpiry } from './every-run/lot-expiry.ts'
import { lotProperties } from './every-run/lot-properties.ts'
import { lotSample } from './every-run/lot-sample.ts'
import { lotVirgin } from './every-run/lot-virgin.ts'
import { recipeApproved } from './every-run/recipe-approved.ts'
import { runReadings } from './every-run/run-readings.ts'
import { runSequence } from './every-run/run-sequence.ts'
import { LAMINATION_RULES } from './lamination/index.ts'
import { MOULDING_RULES } from './moulding/index.ts'
import { WELDING_RULES } from './welding/index.ts'

const EVERY_RUN_RULES: Rule[] = [recipeApproved, runSequence, runReadings, lotCertificate, lotSample, lotVirgin, lotExpiry, lotProperties]

/** The rules that give findings, in the order that a record shows them. */
export const RULES: Rule[] = [...MOULDING_RULES, ...LAMINATION_RULES, ...WELDING_RULES, ...EVERY_RUN_RULES]

export { STANDING_ALARMS, STANDING_RULES } from './standing/index.ts'
