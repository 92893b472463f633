import type { Amendment } from './amendment.ts'
import type { Quantity } from './quantities.ts'
import type { Process } from './schemas/recipe.ts'

export type Status = 'pass' | 'warn' | 'fail' | 'unknown' | 'pending' | 'waived'
export const RUN_VERDICTS = ['conforming', 'nonconforming', 'incomplete', 'in_progress', 'aborted'] as const
export type Verdict = (typeof RUN_VERDICTS)[number]

/** A measured value beside the limit that it was held against. */
export interface Measurement {
  value: number
  limit: number | null
  unit: string
  sensor?: string
  at?: string
}

/** Consecutive readings of one sensor that were past the same side of their limit. */
export interface Excursion {
  sensor: string
  quantity: Quantity
  from: string
  to: string
  peak: number
  /** The limit in force at the peak. */
  limit: number
}

/** A stretch with no valid reading. `sensor` is null where any sensor would have done. */
export interface Gap {
  sensor: string | null
  quantity: Quantity
  from: string
  to: string
}

/** Readings that stay on the record and count as a gap. */
export interface SetAside {
  cause: 'sensor_fault' | 'excluded'
  asset: string
  sensor: string
  /** Null for all that the sensor measures. */
  quantity: Quantity | null
  from: string
  to: string
}

export type Details = Record<string, string | number | boolean | null>

export interface Finding {
  rule: string
  title: string
  status: Status
  clause: string
  /** The limit in words. A figure that no standard gives is marked "(yard)". */
  limit: string
  /** The outcome in plain words. */
  message: string
  worst: Measurement | null
  excursions: Excursion[]
  gaps: Gap[]
  set_aside?: SetAside[]
  /** Present when the recipe loosens a class figure. */
  approval_reference?: string
  /** Figures that the record must show, by a name that ends in their unit. */
  details?: Details
}

export interface Judgement {
  verdict: Verdict
  findings: Finding[]
}

/** Who amended a run, when and why. */
export interface AmendmentNote extends Pick<Amendment, 'action' | 'reason' | 'by' | 'from_run' | 'to_run'> {
  at: string
}

/** A further start under a run's id. Nothing judges that work until an amendment gives it a run of its own. */
export interface Reuse {
  asset: string
  vessel: string | null
  lots: string[]
  started_at: string
}

/** A run as lists and live pages show it. */
export interface RunSummary {
  id: string
  process: Process
  asset: string
  vessel: string | null
  recipe: { id: string; revision: number | null } | null
  lots: string[]
  mould: string | null
  crew: string | null
  welder: string | null
  seam: string | null
  operator: string | null
  started_at: string
  ended_at: string | null
  /** In the order they began; the last is the current one while the run is open. */
  phases: { name: string; started_at: string }[]
  /** Present if the run was amended; oldest first. */
  amendments?: AmendmentNote[]
  /** Present if its id was used again. No vessel named here can be released. */
  reuses?: Reuse[]
  /** Counts the sealed records of a closed run from 1; 0 while none has been sealed. */
  revision: number
  verdict: Verdict
}

export interface RunRecord extends RunSummary {
  findings: Finding[]
}

/** A run as the API gives it. The guess is added to a failed moulding on the way out, and is never sealed. */
export interface HintedRun extends RunRecord {
  likely_cause?: { rule: string; message: string }
}
