import type { DeviceFormat } from './device.ts'
import { valueAt } from './payload.ts'

/** A name may hold slashes, so only the ends of a topic tell a command from a device. */
const NOT_A_DEVICE = /^[^/]+\/bridge\/|\/(?:availability|[sg]et(?:\/[^/]+)*)$/

export const zigbee2mqtt: DeviceFormat = {
  recognises: (topic, fields) => /^zigbee2mqtt[^/]*\//.test(topic) || valueAt(fields, 'linkquality') !== undefined,
  // The bridge sends its cached values again when it starts, and only this tells them from new ones.
  timePaths: ['last_seen'],
  isStatus: (fields) =>
    fields.some(({ path }) => /^(?:battery|linkquality|humidity|update\..*)$/.test(path)) && !fields.some(({ unit }) => unit),
  statesUnits: () => true,
  read: (fields) =>
    fields.map((field) => {
      if (/^humidity$/i.test(field.path)) return { ...field, measures: 'humidity' }
      // Always Celsius: a device's temperature_unit changes its own display alone.
      if (/^(?:temperature(?:_probe|_l?\d+)?|external_temperature)$/i.test(field.path))
        return { ...field, unit: 'c', measures: 'temperature' }
      return /temperature$/i.test(field.path) ? { ...field, unit: 'c' } : field
    }),
  topicProblem: (topic) =>
    !topic.includes('/') || NOT_A_DEVICE.test(topic) ? "must be a device's own topic, such as zigbee2mqtt/<name>" : undefined,
  presence(topic) {
    const base = topic.slice(0, topic.indexOf('/'))
    return [
      { topic: `${topic}/availability`, device: topic.slice(base.length + 1) },
      { topic: `${base}/bridge/state`, device: `${base} bridge` },
    ]
  },
  housekeeping: /^zigbee2mqtt[^/]*\/(?:bridge\/|.+\/(?:availability$|[sg]et(?:\/|$)))|^homeassistant\/(?:status|.+\/config)$/,
}
