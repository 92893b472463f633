import type { Details, Finding, RunRecord } from '../finding.ts'
import type { RuleText } from '../rule.ts'
import type { InspectionInput, Particulars } from './schemas.ts'

export const VESSEL_STATES = ['in_production', 'on_hold', 'ready', 'released', 'scrapped'] as const
export type VesselState = (typeof VESSEL_STATES)[number]

export const VESSEL_VERDICTS = ['conforming', 'repaired', 'conceded', 'in_progress', 'incomplete', 'nonconforming'] as const
export type VesselVerdict = (typeof VESSEL_VERDICTS)[number]

/** Who entered something, and when. `id` is its place in the ledger, so a higher id is a later entry. */
export interface Signed {
  id: number
  by: string
  at: string
}

export type Inspection = InspectionInput & Signed & { withdrawn?: Signed & { reason: string } }
export type InspectionOf<Kind extends Inspection['kind']> = Extract<Inspection, { kind: Kind }>

export interface Outcome {
  status: 'pass' | 'fail' | 'unknown' | 'pending'
  message: string
  details?: Details
}

/** One thing that release depends on. */
export interface VesselCheck extends Outcome {
  /** Names it for as long as the vessel exists. */
  key: string
  rule: string
  run?: string
  inspection?: number
  /** What an inspection must be of to verify a repair. Without it, a `reinspection` does. */
  subject?: string
  /** For a run's finding, the figures behind the message. */
  evidence?: Pick<Finding, 'limit' | 'worst' | 'excursions' | 'gaps'>
}

export interface Disposition extends Signed {
  kind: 'concession' | 'repair' | 'scrap'
  reason: string
  approval_reference?: string
  /** The checks as they stood when it was given. */
  covers: VesselCheck[]
}

export interface Release extends Signed {
  note?: string
  verdict: VesselVerdict
  runs: { id: string; asset: string; revision: number; digest: string }[]
  /** Its own, and those of other vessels that stood for it. */
  inspections: number[]
  dispositions: number[]
}

export interface VesselRun extends RunRecord {
  rules_version?: number
  evidence?: { digest: string }
  /** The non-destructive tests that a weld's WPS asks for. */
  ndt?: string[]
}

/** A sectioning or a laminate sample, by the place of the vessel that it came from. */
export interface SeriesTest {
  id: number
  vessel: string
  ordinal: number
  passed: boolean
  retest_of: number | null
}

/** A vessel's place among those of one mould, or of one laminate schedule and crew. */
export interface SeriesPlace {
  ordinal: number
  /** How many were made before the record began. */
  before: number
  tests: SeriesTest[]
}

export interface SamplingPlan {
  sample_size: number
  accept: number
  reject: number
}

export interface LotStanding extends SamplingPlan {
  id: string
  size: number
  sample: string[]
  /** Those of the sample that are still to be examined, and those that failed. */
  awaited: string[]
  nonconforming: string[]
  status: 'open' | 'accepted' | 'rejected'
}

export interface Quarantine extends Signed {
  lot: string
  reason: string
}

/** What was held against a run's work under a vessel number that an amendment has since replaced. */
export interface FormerNumber {
  run: string
  vessel: string
  scrapped: boolean
  /** The ids of its failed inspections. */
  failed: number[]
}

/** Everything that a vessel's standing rests on, as plain JSON. */
export interface VesselFacts {
  id: string
  particulars: Particulars
  /** Oldest first, as are the inspections and dispositions. */
  runs: VesselRun[]
  /** Other vessels' runs whose id was used again for this one. */
  reused_ids?: string[]
  former_numbers?: FormerNumber[]
  /** Those in force on lots that went into it. */
  quarantines?: Quarantine[]
  inspections: Inspection[]
  dispositions: Disposition[]
  /** By the id of each run that gave the vessel a place in a series. */
  places: Record<string, SeriesPlace>
  production_lot: LotStanding | null
  release: Release | null
}

export type Unruled = Omit<VesselCheck, 'rule'>

export interface VesselRule extends Omit<RuleText, 'priority' | 'advice'> {
  requirement: string
  /** None where the rule does not apply. */
  check(facts: VesselFacts): Unruled[]
}

/** The inspections of one kind that have not been withdrawn. */
export const standing = <Kind extends Inspection['kind']>({ inspections }: Pick<VesselFacts, 'inspections'>, kind: Kind) =>
  inspections.filter((inspection): inspection is InspectionOf<Kind> => inspection.kind === kind && !inspection.withdrawn)

export const timeOf = ({ inspected_at, at }: Inspection): number => Date.parse(inspected_at ?? at)
