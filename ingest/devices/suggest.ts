import type { Field } from './field.ts'
import { DEVICE_FORMATS, isHousekeeping, type TextFormat } from './formats.ts'
import { plainFields } from './payload.ts'

export interface Suggestion {
  format: TextFormat
  fields: Field[]
}

/** The format that a message seems to be in, with the fields that a binding could name. Undefined if no format can read it. */
export function suggest(topic: string, payload: Buffer): Suggestion | undefined {
  if (isHousekeeping(topic, payload)) return undefined
  try {
    const plain = plainFields(payload)
    const format = (Object.keys(DEVICE_FORMATS) as TextFormat[]).find(
      (name) => DEVICE_FORMATS[name].recognises(topic, plain) && !DEVICE_FORMATS[name].topicProblem?.(topic),
    )
    return format && { format, fields: DEVICE_FORMATS[format].read(plain, topic, payload) ?? [] }
  } catch {
    return undefined
  }
}
