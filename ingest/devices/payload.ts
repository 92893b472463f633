import { isUtf8 } from 'node:buffer'
import { parseJson } from '../json.ts'
import { refuse } from '../refuse.ts'
import type { Field } from './field.ts'

const MAX_FIELDS = 5000
const MAX_PATH_LENGTH = 500
const MAX_BARE_BYTES = 200

function flatten(value: unknown, path: string, into: Field[]): Field[] {
  if (path.length > MAX_PATH_LENGTH) return into
  if (typeof value === 'object' && value !== null) {
    for (const [key, inner] of Object.entries(value)) flatten(inner, path ? `${path}.${key}` : key, into)
  } else if (into.push({ path, value }) > MAX_FIELDS) refuse(`the message holds more than the limit of ${MAX_FIELDS} values`)
  return into
}

/** Every value in a JSON payload, by its keys and indices joined with dots. Anything else is one bare value, kept as text. */
export function plainFields(payload: Buffer): Field[] {
  if (/^\s*[[{"]/.test(payload.toString('utf8', 0, MAX_BARE_BYTES))) return flatten(parseJson(payload), '', [])
  if (!isUtf8(payload)) refuse('the message is not UTF-8 text')
  if (payload.length > MAX_BARE_BYTES) refuse('the message is neither JSON nor a bare value')
  return [{ path: '', value: payload.toString().replaceAll('\0', '').trim() }]
}

export const valueAt = (fields: Field[], path: string): unknown =>
  fields.find((field) => field.path.toLowerCase() === path.toLowerCase())?.value

export const holds = (fields: Field[], parent: string): boolean => fields.some(({ path }) => path.toLowerCase().startsWith(`${parent}.`))

/** For payloads whose keys their maker chose: a name may tell what a value is, though seldom its unit. */
export function byName(field: Field, name = field.path.slice(field.path.lastIndexOf('.') + 1)): Field {
  if (/(?:^|_)(?:rh|hum|humidity)(?:_|$)/i.test(name)) return { ...field, measures: 'humidity' }
  const isTemperature = /(?:^|_)temp(?:erature)?[cf]?(?:_|$)/i.test(name) && !/unit/i.test(name)
  return isTemperature ? { ...field, measures: 'temperature' } : field
}

/** The fields inside one object, by their paths from there. */
export const openedAt = (fields: Field[], parent: string): Field[] =>
  fields
    .filter(({ path }) => path.toLowerCase().startsWith(`${parent}.`))
    .map((field) => byName({ ...field, path: field.path.slice(parent.length + 1), whole_path: field.path }))
