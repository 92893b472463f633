import { round } from '../../../rules/numbers.ts'
import { MIN_VALUES, SETTLED_VALUES } from '../../../rules/statistics/individuals.ts'
import { RUN_RULES } from '../../../rules/statistics/run-rules.ts'
import type { Chart, GroupKey, Point, Tally } from '../../../rules/statistics/schemas.ts'
import { sideOf } from '../../format/values.ts'
import { counted } from '../../forms/days.ts'

/** Rounded down, so that neither a yield nor an index reaches a round figure that it fell short of. */
const floored = (value: number, decimals: number): string =>
  (Math.floor(round(value * 10 ** decimals, 6)) / 10 ** decimals).toFixed(decimals).replace('-', '−')

export const percent = (value: number | null): string => (value === null ? 'No runs' : `${floored(value, 1)}\u00a0%`)
export const index = (value: number): string => floored(value, 2)

/** Enough decimals to tell a chart's limits from its mean. */
export function numberOn({ limits }: Chart, value: number): string {
  const decimals = limits ? Math.min(4, Math.max(0, 1 - Math.floor(Math.log10(limits.sigma_within)))) : 2
  return value.toFixed(decimals)
}

export const groupName = ({ recipe, revision, mould }: GroupKey): string =>
  `${recipe ?? 'No recipe'}${revision === null ? '' : `, revision ${revision}`}${mould === null ? '' : `, mould ${mould}`}`

export const losses = ({ outcomes: { first_pass: _passed, ...lost } }: Tally): string =>
  Object.entries(lost)
    .flatMap(([outcome, count]) => (count > 0 ? `${count} ${outcome}` : []))
    .join(', ')

export const toleranceText = ({ tolerance: { low, high }, unit }: Chart): string =>
  `${high === null ? `at least ${low}` : `${low} to ${high}`}\u00a0${unit}`

export const isOutside = ({ tolerance: { low, high } }: Chart, value: number): boolean =>
  sideOf(value, { low: low ?? undefined, high: high ?? undefined }) !== undefined

export const valueNotes = (chart: Chart, { value, signals }: Point): string[] => [
  ...(isOutside(chart, value) ? ['Out of tolerance'] : []),
  ...signals.map((signal) => RUN_RULES[signal].words),
]

export const rangeNotes = ({ range_signal }: Point): string[] => (range_signal ? ['Jump from the run before'] : [])

/** What a reader must know before trusting the indices, or why there are none. */
export function caveats({ shortfall, count, signals, left_out, points }: Chart): string {
  return [
    shortfall === 'too_few' && `Too few runs for control limits or Cpk: ${count} of the ${MIN_VALUES} needed.`,
    shortfall === 'no_spread' && 'Every run gave the same value, so there is no spread to work out control limits or Cpk from.',
    !shortfall && count < SETTLED_VALUES && `Provisional until there are ${SETTLED_VALUES} runs.`,
    signals > 0 && `Signals on ${signals} of ${count} runs: Cpk predicts little until their causes are known.`,
    left_out > 0 && `${counted(left_out, 'run')} left out, as aborted or not measured.`,
    points.length < count && `The newest ${points.length} are drawn; the figures rest on all ${count}.`,
  ]
    .filter(Boolean)
    .join(' ')
}
