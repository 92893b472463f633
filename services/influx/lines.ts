// Hullwatch's schema in InfluxDB's line protocol.
import { escape as escaped } from '@influxdata/influxdb-client'
import type { Alarm } from '../../rules/alarm.ts'
import type { RunRecord, Status } from '../../rules/finding.ts'
import type { SeriesKey } from '../../rules/reading.ts'

type Fields = Record<string, string | number | boolean | null | undefined>

/**
 * An id as InfluxDB stores it. Line protocol cannot end a tag in a backslash, and versions disagree on one that comes before a
 * special character, so those become %5C. A percent sign that could be misread becomes %25, so that no two ids share a tag.
 */
export const tagValue = (id: string): string => id.replace(/%(?=5C|25)/g, '%25').replace(/\\(?=$|[\\,= ])/g, '%5C')

function tagSet(tags: Record<string, string | null>): string {
  return Object.entries(tags)
    .map(([name, id]) => (id ? `,${name}=${escaped.tag(tagValue(id))}` : ''))
    .join('')
}

/** Numbers are always floats, so that a field never changes its type. */
function fieldSet(fields: Fields): string {
  return Object.entries(fields)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([name, value]) => `${name}=${typeof value === 'string' ? escaped.quoted(value.replace(/[\r\n]+/g, ' ')) : value}`)
    .join(',')
}

const epochMs = (time: string | null): number | null => (time ? Date.parse(time) : null)

/** All of a reading's line that comes before its value. */
export const readingPrefix = (site: string, { asset, sensor, quantity }: SeriesKey): string =>
  `reading${tagSet({ asset, sensor, site })} ${quantity}=`

// Run and alarm ids are fields: as tags they would add a series to InfluxDB's index for every run.
export function runLine(site: string, run: RunRecord, ts: number): string {
  const rulesThat = (status: Status): string => run.findings.flatMap((finding) => (finding.status === status ? finding.rule : [])).join(' ')
  const fields = fieldSet({
    id: run.id,
    vessel: run.vessel,
    recipe: run.recipe?.id,
    recipe_revision: run.recipe?.revision,
    revision: run.revision,
    failed_rules: rulesThat('fail'),
    unknown_rules: rulesThat('unknown'),
    started_at_ms: epochMs(run.started_at),
    ended_at_ms: epochMs(run.ended_at),
  })
  return `run${tagSet({ asset: run.asset, process: run.process, site, verdict: run.verdict })} ${fields} ${ts}`
}

export function alarmLine(site: string, alarm: Alarm, ts: number): string {
  const { id, asset, priority, rule, state, run, value, limit, unit, message, late } = alarm
  const fields = fieldSet({ id, state, run, value, limit, unit, message, late, raised_at_ms: epochMs(alarm.raised_at) })
  return `alarm${tagSet({ asset, priority, rule, site })} ${fields} ${ts}`
}

/** Orders lines by their last field's name and then by time: the two grounds on which InfluxDB refuses many points at once. */
export function byFieldThenTime(lines: string[]): string[] {
  return lines
    .map((line) => {
      const [, field = '', ts] = /(\w+)=[^ =]+ (\d+)$/.exec(line) ?? []
      return { line, field, ts: Number(ts) }
    })
    .sort((a, b) => Number(a.field > b.field) - Number(a.field < b.field) || a.ts - b.ts)
    .map(({ line }) => line)
}
