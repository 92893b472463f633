export const ALARM_STATES = ['active_unacked', 'active_acked', 'cleared_unacked', 'cleared'] as const
export type AlarmState = (typeof ALARM_STATES)[number]

export const PRIORITIES = ['critical', 'high', 'medium', 'low'] as const
export type Priority = (typeof PRIORITIES)[number]

/** An alarm put aside for a time. It keeps its state, and calls nobody. */
export interface Shelving {
  until: string
  reason: string
  by: string
}

export const MAX_SHELVE_S = 12 * 3600

/** The reading that lay furthest past its limit, which on a curve is not always the highest. */
export interface Worst {
  value: number
  limit: number
  at: string
}

export interface Alarm {
  id: string
  rule: string
  title: string
  asset: string
  /** For a silence, every asset that it bears on now: one gateway may feed several. */
  assets?: string[]
  /** The run whose rule was broken; null for a standing alarm. */
  run: string | null
  /** Every run that the alarm bears on: `run`, or those open on the asset while a standing alarm was active. */
  runs: string[]
  state: AlarmState
  priority: Priority
  /** The value that raised it, and the limit that it broke. */
  value: number | null
  limit: number | null
  /** Left out where no value was held against a limit. */
  worst?: Worst
  unit: string | null
  sensors: string[]
  message: string
  /** For a moulding: a guess at the cause, which is no part of the verdict. */
  likely_cause?: string
  /** What to do about it. */
  advice: string
  /** Raised by data that came late. `raised_at` is then the time of that data. */
  late: boolean
  raised_at: string
  cleared_at: string | null
  acked_at: string | null
  acked_by: string | null
  note: string | null
  shelved: Shelving | null
}

export const assetsOf = ({ asset, assets }: Pick<Alarm, 'asset' | 'assets'>): string[] => assets ?? [asset]

/** Trend warnings and alarms on vessels are raised and cleared by their own watchers, not by the monitor. */
export const hasOwnWatcher = ({ rule }: Pick<Alarm, 'rule'>): boolean => /^(warn|vessel|plc)\./.test(rule)

export const ALARM_CHANGES = ['raised', 'raised_again', 'updated', 'acknowledged', 'shelved', 'unshelved', 'cleared'] as const

/** One line of an alarm's history. */
export interface AlarmChange {
  /** Its entry in the ledger. */
  seq: number
  at: string
  by: string
  change: (typeof ALARM_CHANGES)[number]
  state: AlarmState
  detail: string | null
}

export interface FrequentAlarm extends Pick<Alarm, 'rule' | 'asset' | 'title'> {
  count: number
  share_pct: number
}

/** A spell for which a sensor raises no alarms. */
export interface OutOfService {
  asset: string
  sensor: string
  reason: string
  by: string
  since: string
  returned_at: string | null
}

export type AlarmSignal = 'raise' | 'clear' | 'ack'

/** The four states of ISA-18.2. An alarm leaves the list only when it is both over and acknowledged. */
const NEXT: Record<AlarmState, Record<AlarmSignal, AlarmState>> = {
  active_unacked: { raise: 'active_unacked', clear: 'cleared_unacked', ack: 'active_acked' },
  active_acked: { raise: 'active_unacked', clear: 'cleared', ack: 'active_acked' },
  cleared_unacked: { raise: 'active_unacked', clear: 'cleared_unacked', ack: 'cleared' },
  cleared: { raise: 'active_unacked', clear: 'cleared', ack: 'cleared' },
}

export const nextState = (state: AlarmState, signal: AlarmSignal): AlarmState => NEXT[state][signal]
export const isActive = (state: AlarmState): boolean => state === 'active_unacked' || state === 'active_acked'
export const isUnacked = (state: AlarmState): boolean => state === 'active_unacked' || state === 'cleared_unacked'

/** Whether somebody still has to answer it: not acknowledged, and not shelved. */
export const wantsAttention = ({ state, shelved }: Pick<Alarm, 'state' | 'shelved'>): boolean => isUnacked(state) && !shelved

/** Horns and speakers are for trouble that goes on unanswered. A low priority can wait to be seen. */
export const isAudible = (alarm: Pick<Alarm, 'state' | 'shelved' | 'priority'>): boolean =>
  wantsAttention(alarm) && isActive(alarm.state) && alarm.priority !== 'low'
