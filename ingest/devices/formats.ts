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

export const isHousekeeping = (topic: string): boolean =>
  topic.length <= MAX_TOPIC_LENGTH && !topic.startsWith('hullwatch/') && HOUSEKEEPING.some((pattern) => pattern.test(topic))
