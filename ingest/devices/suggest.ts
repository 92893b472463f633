import type { BindingFormat } from '../../rules/schemas/binding.ts'
import { sparkplugFields } from '../sparkplug/metrics.ts'
import { addressOf } from '../sparkplug/topic.ts'
import type { Field } from './field.ts'
import { DEVICE_FORMATS, isHousekeeping, type TextFormat } from './formats.ts'
import { plainFields } from './payload.ts'

export interface Suggestion {
  format: BindingFormat
  fields: Field[]
}

/** The format that a message seems to be in, with the fields that a binding could name. Undefined if no format can read it. */
export function suggest(topic: string, payload: Buffer): Suggestion | undefined {
  if (isHousekeeping(topic, payload)) return undefined
  try {
    if (addressOf(topic)) return { format: 'sparkplug', fields: sparkplugFields(payload) }
    const plain = plainFields(payload)
    const format = (Object.keys(DEVICE_FORMATS) as TextFormat[]).find(
      (name) => DEVICE_FORMATS[name].recognises(topic, plain) && !DEVICE_FORMATS[name].topicProblem?.(topic),
    )
    return format && { format, fields: DEVICE_FORMATS[format].read(plain, topic, payload) ?? [] }
  } catch {
    return undefined
  }
}
