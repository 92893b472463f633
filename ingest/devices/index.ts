import type { Binding } from '../../rules/schemas/binding.ts'
import { type Decoded, type Format, type Message, nothingDecoded, type YardView } from '../message.ts'
import { quoted, reasonOf, refuse } from '../refuse.ts'
import { deviceTime } from '../timestamps.ts'
import { addFields, fieldsAt, sensorsOf } from './bound.ts'
import type { DeviceFormat } from './device.ts'
import type { Field } from './field.ts'
import { DEVICE_FORMATS } from './formats.ts'
import { plainFields, valueAt } from './payload.ts'

function addPresence(into: Decoded, binding: Binding, device: string, { payload, received_at }: Message): void {
  const fields = plainFields(payload)
  const state = String(valueAt(fields, 'state') ?? valueAt(fields, '')).toLowerCase()
  const notice = { asset: binding.asset, sensors: sensorsOf(binding), device, ts: received_at }
  if (state === 'offline') into.offline.push({ ...notice, reason: `${device} is offline` })
  if (state === 'online') into.online = [...(into.online ?? []), notice]
}

function timeIn(plain: Field[], fields: Field[], { time_path }: Binding, { timePaths = [] }: DeviceFormat): unknown {
  if (!time_path) return timePaths.map((path) => valueAt(plain, path)).find((value) => value != null)
  return (fieldsAt(plain, time_path)[0] ?? fieldsAt(fields, time_path)[0])?.value ?? refuse(`there is no time at ${quoted(time_path)}`)
}

/** Why a message is of no use to a binding, if it has none of its values. */
function lackIn(fields: Field[], { values, steps, weighing }: Binding): string | undefined {
  const paths = [...(values ?? []), steps, weighing].flatMap((part) => (part ? (part.path ?? '') : []))
  if (paths.length > 0 ? paths.some((path) => fieldsAt(fields, path).length > 0) : fields.some(({ measures }) => measures)) return undefined
  const lack = paths.length > 0 ? `none of ${quoted(paths)}` : 'no temperature or humidity'
  return `the message has ${lack}, only ${quoted(fields.map(({ path }) => path))}`
}

/** Gives what the message lacks, if the binding finds nothing of its own in it. */
function addMessage(into: Decoded, binding: Binding, format: DeviceFormat, message: Message, yard: YardView): string | undefined {
  const plain = plainFields(message.payload)
  const fields = format.read(plain, message.topic, message.payload)
  if (!fields) return undefined
  const lack = lackIn(fields, binding)
  if (lack) return format.isStatus?.(fields) ? undefined : lack
  const given = timeIn(plain, fields, binding, format)
  const time = given === undefined ? undefined : deviceTime(given, yard.timezone, message)
  // A clock that was never set says nothing of a retained message's age.
  const timed = time && !time.note ? fields.map((field) => ({ ...field, ts: time.ts })) : fields
  addFields(into, binding, timed, message, yard)
  if (time?.note && !message.retained)
    into.rejects.push({ topic: message.topic, payload: message.payload, reason: `binding ${binding.id}: ${time.note}`, notice: true })
  return undefined
}

/** Whatever is on a topic that a binding names. Several bindings may share a topic, each with its own keys and its own troubles. */
export const boundDevices: Format = (message, yard) => {
  const { topic, payload } = message
  const bindings = yard.bindingsFor(topic)
  if (bindings.length === 0) return undefined
  const decoded = nothingDecoded()
  // An empty message is how a retained one is wiped.
  if (payload.length === 0) return decoded
  const lacks: string[] = []
  for (const binding of bindings) {
    if (binding.format === 'sparkplug') return undefined
    const format = DEVICE_FORMATS[binding.format]
    try {
      const presence = format.presence?.(binding.topic).find((each) => each.topic === topic)
      if (presence) addPresence(decoded, binding, presence.device, message)
      const lack = presence ? undefined : addMessage(decoded, binding, format, message, yard)
      if (lack) lacks.push(`binding ${binding.id}: ${lack}`)
    } catch (error) {
      decoded.rejects.push({ topic, payload, reason: `binding ${binding.id}: ${reasonOf(error)}` })
    }
  }
  if (lacks.length === bindings.length) decoded.rejects.push({ topic, payload, reason: lacks.join('; ') })
  return decoded
}
