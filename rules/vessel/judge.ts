import { canonicalJson } from '../canonical.ts'
import { recipeApproved } from '../catalogue/every-run/recipe-approved.ts'
import { type Disposition, standing, timeOf, type VesselCheck, type VesselFacts, type VesselState, type VesselVerdict } from './facts.ts'
import { VESSEL_RULES } from './index.ts'
import { laminateSample } from './laminate-sample.ts'
import { productionLot } from './production-lot.ts'
import { isQuarantine } from './quarantine.ts'
import { runChecks } from './run-checks.ts'
import { sectioning } from './sectioning.ts'
import { type Seam, seamsOf } from './welds.ts'

export interface JudgedCheck extends VesselCheck {
  /** What QA decided about it. A repair is not `settled` until its re-inspection has passed. */
  disposition?: { id: number; kind: Disposition['kind']; settled: boolean }
}

export interface VesselJudgement {
  state: VesselState
  verdict: VesselVerdict
  /** Released, and something now stands against it. */
  flagged: boolean
  checks: JudgedCheck[]
  /** The checks that stand in the way of release. */
  blockers: JudgedCheck[]
  seams: Seam[]
}

export const isAdverse = ({ status }: VesselCheck): boolean => status === 'fail' || status === 'unknown'

/** Whether a concession or a repair can stand for it. */
export const isCoverable = (check: VesselCheck): boolean => isAdverse(check) && !isQuarantine(check)

/** No work on a hull tests its block or its lot, and none changes what a one-piece moulding was made of or by. */
export function isRepairable({ rule, run, inspection }: VesselCheck, { runs }: Pick<VesselFacts, 'runs'>): boolean {
  if ([sectioning.id, laminateSample.id, productionLot.id].includes(rule)) return inspection !== undefined
  const isMoulding = runs.some(({ id, process }) => id === run && process === 'rotomoulding')
  return !(isMoulding && (rule.startsWith('lot.') || rule === recipeApproved.id))
}

/** What a disposition was given for. A check that differs in any of this is not the one that QA saw. */
export const substanceOf = ({ key, status, message, evidence }: VesselCheck): string => canonicalJson({ key, status, message, evidence })

/** The vessel's standing: a pure function of its facts. */
export function judgeVessel(facts: VesselFacts): VesselJudgement {
  const ruled = VESSEL_RULES.flatMap((rule) => rule.check(facts).map((check) => ({ ...check, rule: rule.id })))
  const found = [...runChecks(facts), ...ruled]
  const checks = found.map((check) => (isCoverable(check) ? withDisposition(check, found, facts) : check))
  const blockers = checks.filter((check: JudgedCheck) => check.status !== 'pass' && !check.disposition?.settled)
  const state = stateOf(facts, blockers)
  const flagged = state === 'released' && blockers.length > 0
  return { state, verdict: verdictOf(state, checks, blockers), flagged, checks, blockers, seams: seamsOf(facts) }
}

function withDisposition(check: VesselCheck, all: VesselCheck[], facts: VesselFacts): JudgedCheck {
  const isSame = (covered: VesselCheck): boolean => covered.key === check.key && substanceOf(covered) === substanceOf(check)
  const given = facts.dispositions.findLast(({ covers }) => covers.some(isSame))
  if (!given) return check
  const settled = given.kind === 'concession' || isVerified(given, check, all, facts)
  return { ...check, disposition: { id: given.id, kind: given.kind, settled } }
}

/** A failed inspection is verified by passing the same inspection; anything else by a re-inspection that names the repair. */
function isVerified(repair: Disposition, { subject, inspection }: VesselCheck, all: VesselCheck[], facts: VesselFacts): boolean {
  if (subject === undefined) return standing(facts, 'reinspection').some((one) => one.repair === repair.id && one.passed)
  const failed = facts.inspections.find(({ id }) => id === inspection)
  const later = facts.inspections.filter((one) => one.id > repair.id && (!failed || timeOf(one) >= timeOf(failed)))
  return all.some((check) => check.status === 'pass' && check.subject === subject && later.some(({ id }) => id === check.inspection))
}

function stateOf(facts: VesselFacts, blockers: VesselCheck[]): VesselState {
  if (facts.dispositions.some(({ kind }) => kind === 'scrap') || standing(facts, 'sectioning').length > 0) return 'scrapped'
  if (facts.release) return 'released'
  if (blockers.some(isAdverse)) return 'on_hold'
  return blockers.length > 0 ? 'in_production' : 'ready'
}

function verdictOf(state: VesselState, checks: JudgedCheck[], blockers: VesselCheck[]): VesselVerdict {
  if (blockers.some(({ status }) => status === 'fail')) return 'nonconforming'
  if (blockers.length > 0) return state === 'in_production' ? 'in_progress' : 'incomplete'
  if (checks.some(({ disposition }) => disposition?.kind === 'concession')) return 'conceded'
  return checks.some(({ disposition }) => disposition) ? 'repaired' : 'conforming'
}

export const reasonOf = ({ message, disposition }: JudgedCheck): string =>
  disposition ? `${message} (repair ${disposition.id} awaits its re-inspection)` : message
