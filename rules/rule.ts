import type { Priority } from './alarm.ts'
import type { Curve } from './curve.ts'
import type { Details, Excursion, Gap, SetAside, Status } from './finding.ts'
import type { AssetKind, Quantity } from './quantities.ts'
import type { Reading, Trace, Window } from './reading.ts'
import type { Run } from './run.ts'
import type { Asset } from './schemas/asset.ts'
import type { Process } from './schemas/recipe.ts'

/** One figure of a rule. A recipe may tighten it; loosening a class figure needs an approval reference. */
export interface Limit {
  value: number
  source: 'class' | 'yard'
  stricter: 'lower' | 'higher'
  /** For a yard figure: past this it would empty the class rule that it serves, so it is loosened as a class figure is. */
  bound?: number
}

export const atMost = (value: number, source: Limit['source'] = 'class'): Limit => ({ value, source, stricter: 'lower' })
export const atLeast = (value: number, source: Limit['source'] = 'class'): Limit => ({ value, source, stricter: 'higher' })

/** Something that the events and registers settle on their own, such as a weighing or a date. */
export interface Check {
  status: Exclude<Status, 'waived'>
  message: string
  value?: number
  limit?: number
  unit?: string
  /** When it happened. */
  at?: number
  /** Once this instant has passed the check fails by itself, or takes the status given here. */
  overdue?: { at: number; message: string; status?: 'unknown' }
  sensor?: string
  excursions?: Excursion[]
  gaps?: Gap[]
  set_aside?: SetAside[]
  /** Figures for the record that only the readings can give. */
  details?: Details
}

/** The readings that must exist over a window. */
export interface Coverage extends Window {
  asset: string
  quantity: Quantity
  /** Left out, any sensor of the asset counts. */
  sensor?: string
  /** Null where readings are judged if they exist, but none is required. */
  max_gap_s: number | null
  /** A longer gap than max_gap_s, up to this, is a warning if the readings on both sides keep their limits. */
  dropout_s?: number
  /** The sensor that stands in for `sensor` during its gaps. */
  backup?: string
}

/** Limits that every reading in a window must keep. The curves are on the clock, in epoch milliseconds. */
export interface Band extends Coverage {
  low?: Curve
  high?: Curve
  phase?: string
  /** The limits are on the size of the value. */
  unsigned?: boolean
  /** A spell below the low limit that is no longer than this is a rest, and no excursion. */
  rest_s?: number
}

/** Readings on which a plan's own limits depend. When one comes, the plan must be made again. */
export interface Cue extends Window, Pick<Coverage, 'asset' | 'quantity' | 'sensor'> {
  /** Left out, any value. */
  at_most?: number
}

/** What one reading says about a limit. `margin` is how far inside it lies; negative is outside. */
export interface Observation {
  sensor: string
  quantity: Quantity
  ts: number
  value: number
  limit: number
  unit: string
  margin: number
  deadband: number
  /** Present when the limit is broken. */
  breach?: string
}

/** A judgement that needs several readings at once, such as a dew point or a peak. */
export interface Study extends Window {
  asset: string
  quantities: Quantity[]
  /** Gets every series of those quantities over the window. `closed` says that the window is over. */
  judge(traces: Trace[], closed: boolean): Check[]
  /** Carries the same judgement on from the readings so far, one reading at a time and at constant cost. */
  watch?(history: Trace[]): (reading: Reading) => Observation[]
}

/** What a rule asks of one run. The final verdict and the live monitor both work from it. */
export interface Plan {
  checks?: Check[]
  bands?: Band[]
  /** Charted and warned on, and never judged. */
  advisory?: Band[]
  cues?: Cue[]
  studies?: Study[]
  /** Readings that must exist, beyond those that the bands ask for. */
  required?: Coverage[]
  details?: Details
  /** Replaces the rule's general wording of its limit with this run's own figures. */
  limit?: string
}

/** What every rule tells its reader, and the person who gets its alarm. */
export interface RuleText {
  id: string
  title: string
  /** "Yard" where no standard gives the rule. */
  clause: string
  /** When it applies, in words. */
  window: string
  /** How an ambiguous clause is read. */
  interpretation?: string
  priority: Priority
  advice: string
}

export interface Rule<Figure extends string = string> extends RuleText {
  processes: Process[]
  /** False for the headline rules and the others that no recipe can waive. */
  waivable: boolean
  /** Rules whose breach goes on to break this one. Their alarm speaks for it, so that one cause gives one alarm. */
  follows?: Rule[]
  limits: Record<Figure, Limit>
  requirement(limits: Record<Figure, number>): string
  /** Undefined where the rule does not apply to this run. */
  plan(run: Run, limits: Record<Figure, number>): Plan | undefined
}

/** Lets each rule name its own figures, and still sit in one list with the others. */
export const defineRule = <Figure extends string>(rule: Rule<Figure>): Rule => rule

/** A limit that an asset must keep at all times, with or without a run. */
export interface StandingRule extends RuleText {
  requirement: string
  kinds: AssetKind[]
  quantity: Quantity
  range(asset: Asset): { low?: number; high?: number }
  /** Run rules that this alarm speaks for on the same asset, so that one cause gives one alarm. */
  covers?: string[]
}
