import { canonicalJson } from '../../rules/canonical.ts'
import type { Lot } from '../../rules/schemas/lot.ts'
import type { Process } from '../../rules/schemas/recipe.ts'
import type { Signed, VesselFacts, VesselState, VesselVerdict } from '../../rules/vessel/facts.ts'
import { reasonOf, substanceOf, type VesselJudgement } from '../../rules/vessel/judge.ts'
import { sha256 } from '../store/ledger.ts'

const LISTED_REASONS = 10

/** A vessel as lists show it. */
export interface VesselSummary {
  id: string
  state: VesselState
  verdict: VesselVerdict
  flagged: boolean
  type: string | null
  process: Process | null
  mould: string | null
  started_at: string | null
  /** When its last run ended; null while any is open. */
  ended_at: string | null
  released_at: string | null
  /** The first few blockers in words, failures first. */
  reasons: string[]
}

/** A change in what stands against a released vessel. No reasons means that the flag was lifted. */
export interface Flag {
  reasons: string[]
}

export interface VesselRecord extends VesselSummary, VesselJudgement, VesselFacts {
  /** Changes whenever any check does. */
  digest: string
  /** Every lot that its runs name. One that is not registered has only its id. */
  lots: (Lot | { id: string })[]
  samples: { lot: string; id?: string; location?: string }[]
  flags: (Flag & Signed)[]
}

export const reasonsOf = ({ blockers }: Pick<VesselJudgement, 'blockers'>): string[] =>
  ['fail', 'unknown', 'pending'].flatMap((status) => blockers.filter((check) => check.status === status).map(reasonOf))

export const digestOf = ({ checks }: VesselJudgement): string => sha256(canonicalJson(checks.map(substanceOf)))

export function summarise({ id, runs, particulars, release }: VesselFacts, judgement: VesselJudgement): VesselSummary {
  const { state, verdict, flagged } = judgement
  const hull = runs.find(({ process }) => process !== 'welding')
  const ends = runs.map(({ ended_at }) => ended_at)
  return {
    id,
    state,
    verdict,
    flagged,
    type: particulars.type ?? hull?.recipe?.id ?? null,
    process: (hull ?? runs[0])?.process ?? null,
    mould: hull?.mould ?? null,
    started_at: runs[0]?.started_at ?? null,
    ended_at: ends.includes(null) ? null : (ends.sort().at(-1) ?? null),
    released_at: release?.at ?? null,
    reasons: state === 'scrapped' ? [] : reasonsOf(judgement).slice(0, LISTED_REASONS),
  }
}
