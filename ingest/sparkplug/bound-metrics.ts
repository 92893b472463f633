import type { Binding } from '../../rules/schemas/binding.ts'
import { HOUR_MS, SECOND_MS } from '../../rules/time.ts'
import { addFields } from '../devices/bound.ts'
import type { Field } from '../devices/field.ts'
import { type Decoded, type Message, nothingDecoded, type YardView } from '../message.ts'
import { quoted, reasonOf } from '../refuse.ts'
import { deviceTime } from '../timestamps.ts'
import type { Birth } from './memory.ts'

const UNSET_BELOW_MS = Date.UTC(2000, 0, 1)

/** One message on its way to readings. */
export interface Passage {
  decoded: Decoded
  /** They share one reject. */
  problems: Set<string>
  message: Message
  yard: YardView
}

/** Sparkplug times are milliseconds. A small one is a clock counting up from 1970, unless as seconds it is about now. */
function millisecondsOf(ts: number, now: number): number {
  if (ts >= UNSET_BELOW_MS) return ts
  return Math.abs(ts * SECOND_MS - now) < 24 * HOUR_MS ? ts * SECOND_MS : 0
}

/** The field with a time that can be trusted, or nothing. */
function timed(field: Field, { problems, message, yard }: Passage): Field[] {
  try {
    const { received_at } = message
    const time = field.ts === undefined ? undefined : deviceTime(millisecondsOf(field.ts, received_at), yard.timezone, message)
    if (time && !time.note) return [{ ...field, ts: time.ts }]
    const note = field.historical ? `the historical value of ${quoted(field.path)} has no time of its own` : time?.note
    if (note) problems.add(note)
    return field.historical ? [] : [{ ...field, ts: undefined }]
  } catch (error) {
    problems.add(reasonOf(error))
    return []
  }
}

/** The metric that a path names. Data holds only what has changed, so it is the birth that shows whether letter case matters. */
function nameFor(path: string, { metrics }: Birth): string {
  if (metrics.has(path)) return path
  const lower = path.toLowerCase()
  const near = [...metrics.keys()].filter((name) => name.toLowerCase() === lower)
  return (near.length === 1 && near[0]) || path
}

/** The binding with only those of its parts that are among some names, spelt as the node spells them. */
function narrowed(binding: Binding, birth: Birth, fields: Field[]): Binding {
  const names = new Set(fields.map(({ path }) => path))
  const found = <Part extends { path?: string }>(part?: Part): Part[] => {
    const path = part && nameFor(part.path ?? '', birth)
    return part && path && names.has(path) ? [{ ...part, path }] : []
  }
  return { ...binding, values: (binding.values ?? []).flatMap(found), steps: found(binding.steps)[0], weighing: found(binding.weighing)[0] }
}

export const namesOf = ({ values = [], steps, weighing }: Binding, birth: Birth): string[] =>
  [...values, steps, weighing].flatMap((part) => (part ? nameFor(part.path ?? '', birth) : []))

/** Adds what one binding takes from a message. A historical value is evidence: it is no step, no load and no fault of today's. */
export function addMetrics(passage: Passage, binding: Binding, birth: Birth, all: Field[]): void {
  const { decoded, message, yard } = passage
  const wanted = new Set(namesOf(binding, birth))
  const fields = all.filter(({ path }) => wanted.has(path)).flatMap((field) => timed(field, passage))
  const current = fields.filter(({ historical }) => !historical)
  addFields(decoded, narrowed(binding, birth, current), current, message, yard)

  const earlier = fields.filter(({ historical, value }) => historical && value !== null)
  if (earlier.length === 0) return
  const history = nothingDecoded()
  addFields(history, { ...narrowed(binding, birth, earlier), steps: undefined, weighing: undefined }, earlier, message, yard)
  for (const each of history.readings) decoded.readings.push({ ...each, historical: true })
  decoded.rejects.push(...history.rejects)
}
