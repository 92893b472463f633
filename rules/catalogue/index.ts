import type { Rule, StandingRule } from '../rule.ts'
import { lotCertificate } from './every-run/lot-certificate.ts'
import { lotExpiry } from './every-run/lot-expiry.ts'
import { lotProperties } from './every-run/lot-properties.ts'
import { lotSample } from './every-run/lot-sample.ts'
import { lotVirgin } from './every-run/lot-virgin.ts'
import { recipeApproved } from './every-run/recipe-approved.ts'
import { runSequence } from './every-run/run-sequence.ts'
import { MOULDING_RULES } from './moulding/index.ts'
import { zoneAirTemp, zoneHumidity } from './standing/zone.ts'

const EVERY_RUN_RULES: Rule[] = [recipeApproved, runSequence, lotCertificate, lotSample, lotVirgin, lotExpiry, lotProperties]

/** The rules that give findings, in the order that a record shows them. */
export const RULES: Rule[] = [...MOULDING_RULES, ...EVERY_RUN_RULES]

export const STANDING_RULES: StandingRule[] = [zoneAirTemp, zoneHumidity]
