import type { BindingFormat } from '../../rules/schemas/binding.ts'
import { anyJson } from './any-json.ts'
import { bareNumber } from './bare-number.ts'
import { chirpstack } from './chirpstack.ts'
import type { DeviceFormat } from './device.ts'
import { esphome } from './esphome.ts'
import { shelly } from './shelly.ts'
import { tasmota } from './tasmota.ts'
import { thingsStack } from './things-stack.ts'
import { zigbee2mqtt } from './zigbee2mqtt.ts'

/** Sparkplug is not here: its messages cannot be read one at a time. */
export type TextFormat = Exclude<BindingFormat, 'sparkplug'>

/** The first that recognises a message is the one suggested for it. */
export const DEVICE_FORMATS: Record<TextFormat, DeviceFormat> = {
  tasmota,
  esphome,
  shelly,
  things_stack: thingsStack,
  chirpstack,
  zigbee2mqtt,
  json: anyJson,
  number: bareNumber,
}

const HOUSEKEEPING = Object.values(DEVICE_FORMATS).flatMap(({ housekeeping }) => housekeeping ?? [])

/** No binding's topic is longer, and a pattern need not be tried on more. */
const MAX_TOPIC_LENGTH = 600

/** A PLC may well send its values on a topic that ends in /status, so there it is the payload that tells. */
const saysOnlyPresence = (topic: string, payload: Buffer): boolean =>
  /\/(?:status|online|availability)$/.test(topic) && /^(?:online|offline|true|false)?$/i.test(payload.toString('utf8', 0, 10))

/** Whether a message is one of the commands, notices and announcements that devices send besides their readings. */
export function isHousekeeping(topic: string, payload: Buffer): boolean {
  if (topic.length > MAX_TOPIC_LENGTH || topic.startsWith('hullwatch/')) return false
  return saysOnlyPresence(topic, payload) || HOUSEKEEPING.some((pattern) => pattern.test(topic))
}
