import type { Field } from '../devices/field.ts'
import { MAX_NESTING } from '../message.ts'
import { quoted, refuse } from '../refuse.ts'
import type { Birth } from './memory.ts'
import { type Body, type Metric, readBody, sent, sentNumber } from './payload.ts'
import { scalarOf } from './values.ts'

const MAX_METRICS = 20_000
const MAX_NAME_LENGTH = 500
const GOOD_QUALITY = 192

export const NO_BIRTH: Birth = { names: new Map(), metrics: new Map() }

interface Named {
  path: string
  metric: Metric
}

const property = ({ properties }: Metric, key: string) => properties?.values?.[properties.keys?.indexOf(key) ?? -1]
const unitOf = (metric: Metric): string | undefined => property(metric, 'engUnit')?.stringValue?.slice(0, 40) || undefined

/** A template's members follow it, as `<instance>/<member>`, and share its time and age. */
function addNamed(into: Named[], path: string, metric: Metric, depth = 0): void {
  if (path.length > MAX_NAME_LENGTH) refuse(`the metric name ${quoted(path)} is longer than ${MAX_NAME_LENGTH} characters`)
  if (depth > MAX_NESTING) refuse(`templates are nested more than ${MAX_NESTING} deep`)
  if (metric.templateValue?.isDefinition) return
  if (into.push({ path, metric }) > MAX_METRICS) refuse(`the message has more than ${MAX_METRICS} metrics`)
  for (const member of metric.templateValue?.metrics ?? []) {
    member.isHistorical ||= metric.isHistorical
    member.isNull ||= metric.isNull
    if (sent(metric, 'timestamp') && !sent(member, 'timestamp')) member.timestamp = metric.timestamp
    addNamed(into, `${path}/${member.name}`, member, depth + 1)
  }
}

function nameAll({ metrics }: Body, { names }: Birth): { named: Named[]; unknown: string[] } {
  const [named, unknown]: [Named[], string[]] = [[], []]
  for (const metric of metrics) {
    const alias = sent(metric, 'alias')
    const name = metric.name || names.get(alias ?? '')
    if (name) addNamed(named, name, metric)
    else unknown.push(alias ? `alias ${alias}` : 'a metric with no name or alias')
  }
  return { named, unknown }
}

/** What a birth defines. An alias that it gives to two metrics names neither. */
export function birthIn(body: Body): Birth {
  const birth: Birth = { names: new Map(), metrics: new Map() }
  const twice = new Set<string>()
  for (const { path, metric } of nameAll(body, NO_BIRTH).named)
    birth.metrics.set(path, { datatype: metric.datatype ?? 0, unit: unitOf(metric) })
  for (const metric of body.metrics) {
    const alias = sent(metric, 'alias')
    if (!alias || !metric.name) continue
    if ((birth.names.get(alias) ?? metric.name) !== metric.name) twice.add(alias)
    birth.names.set(alias, metric.name)
  }
  for (const alias of twice) birth.names.delete(alias)
  return birth
}

function qualityFault(metric: Metric): string | undefined {
  const quality = property(metric, 'Quality')?.intValue ?? GOOD_QUALITY
  // As in OPC, the low six bits only qualify a good value.
  return (quality & ~0x3f) === GOOD_QUALITY ? undefined : `the node gives its quality as ${quality | 0}, where good is ${GOOD_QUALITY}`
}

/** The fields of a message, each with its time as sent, and the metrics that the birth does not explain. */
export function fieldsIn(body: Body, birth: Birth): { fields: Field[]; unknown: string[] } {
  const { named, unknown } = nameAll(body, birth)
  const fields: Field[] = []
  for (const { path, metric } of named.filter((each) => !each.metric.templateValue)) {
    const defined = birth.metrics.get(path)
    const value = scalarOf(metric, metric.datatype || defined?.datatype)
    const [fault, historical] = [qualityFault(metric), Boolean(metric.isHistorical)]
    // The payload's time is when it was sent, which says nothing of a value from the node's store.
    const ts = sentNumber(metric, 'timestamp') || (historical ? undefined : body.ts)
    if (value === undefined) unknown.push(`the data type of ${path}`)
    else fields.push({ path, value: fault ? null : value, unit: unitOf(metric) ?? defined?.unit, ts, historical, fault })
  }
  return { fields, unknown }
}

/** The metrics that a payload names, for someone choosing what to bind. It throws a Refusal for one that is not Sparkplug B. */
export const sparkplugFields = (payload: Buffer): Field[] =>
  fieldsIn(readBody(payload), NO_BIRTH).fields.filter(({ path }) => !/^(?:bdSeq$|(?:Node|Device) Control\/)/.test(path))
