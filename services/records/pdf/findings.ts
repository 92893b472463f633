import type { Content, ContentText } from 'pdfmake/interfaces.js'
import { capital } from '../../../rules/capital.ts'
import { pointName } from '../../../rules/coverage.ts'
import type { Finding } from '../../../rules/finding.ts'
import { toldApart } from '../../../rules/numbers.ts'
import { QUANTITIES } from '../../../rules/quantities.ts'
import type { VesselRun } from '../../../rules/vessel/facts.ts'
import { type Cell, dim, strong, table } from './blocks.ts'
import { type Clock, distinct, fieldsInWords, grouped, joined, measuredInWords, result, runsInWords } from './words.ts'

const COLUMNS = { 'Rule and clause': 20, Limit: 33, Found: 38, Result: 9 }
/** A flickering probe can give thousands. */
const MAX_LISTED = 8

function listed(lines: string[], what: string): string[] {
  return lines.length > MAX_LISTED ? [...lines.slice(0, MAX_LISTED), `and ${lines.length - MAX_LISTED} more ${what}`] : lines
}

function evidenceOf({ worst, details, excursions, gaps }: Finding, time: Clock): string {
  const outside = excursions.map(({ from, to, peak, limit, ...point }) => {
    const [value, against] = toldApart(peak, limit)
    return `${capital(pointName(point))} outside from ${time(from)} to ${time(to)}: ${value} against ${against} ${QUANTITIES[point.quantity].unit}`
  })
  const missing = gaps.map(
    ({ sensor, quantity, from, to }) => `No ${pointName({ sensor: sensor ?? undefined, quantity })} from ${time(from)} to ${time(to)}`,
  )
  return joined(
    [measuredInWords(worst, time), fieldsInWords(details ?? {}), ...listed(outside, 'excursions'), ...listed(missing, 'gaps')],
    '\n',
  )
}

function rowOf({ title, clause, limit, approval_reference, status }: Finding, found: string, more: string): Cell[] {
  return [
    [title, dim(`\n${clause}`)],
    approval_reference ? [limit, strong(`\nLimit changed by the recipe. Approval ${approval_reference}`)] : limit,
    [found, dim(more && `\n${more}`)],
    result(status),
  ]
}

export const findingsTable = ({ findings }: VesselRun, time: Clock, caption: ContentText): Content =>
  table(
    COLUMNS,
    findings.map((finding) => rowOf(finding, finding.message, evidenceOf(finding, time))),
    caption,
  )

const marginOf = ({ worst }: Finding): number => (worst?.limit == null ? Number.POSITIVE_INFINITY : Math.abs(worst.value - worst.limit))

/** The findings of many seams. Those that say the same share a row, and so do the passes of one measured limit, by their closest value. */
export function pooledFindingsTable(runs: VesselRun[], time: Clock, caption: ContentText): Content {
  const all = grouped(
    runs.flatMap(({ id, findings }) => findings.map((finding) => ({ id, finding }))),
    ({ finding }) => finding.rule,
  ).flat()
  const alike = grouped(all, ({ finding }) => {
    const { status, rule, limit, approval_reference, worst, details } = finding
    return status === 'pass' && worst ? [rule, limit, approval_reference, worst.unit, details] : finding
  })
  const rows = alike.map((group) => {
    const { id, finding } = group.reduce((closest, one) => (marginOf(one.finding) < marginOf(closest.finding) ? one : closest))
    const differ = distinct(group.map((one) => JSON.stringify(one.finding))).length > 1
    const ids = runsInWords(
      group.map((one) => one.id),
      runs,
      'welds',
    )
    return rowOf(
      finding,
      differ ? `Closest to the limit, run ${id}: ${finding.message}` : finding.message,
      joined([evidenceOf(finding, time), `Run: ${ids}`], '\n'),
    )
  })
  return table(COLUMNS, rows, caption)
}
