import type { DeviceFormat } from './device.ts'
import type { Field } from './field.ts'
import { byName, openedAt, valueAt } from './payload.ts'

const FIRST_GENERATION = /^shellies\/[^/]+\/(?:sensor\/(?:temperature|humidity)|ext_(?:temperature|temperature_f|humidity)\/\d+)$/
const isRpc = (topic: string): boolean => topic.endsWith('/events/rpc')

function notified(fields: Field[]): Field[] | undefined {
  if (valueAt(fields, 'method') === 'NotifyEvent') return undefined
  return openedAt(fields, 'params').map(({ measures: _, ...field }) => {
    if (/^temperature:\d+\.tC$/i.test(field.path)) return { ...field, unit: 'c', measures: 'temperature' }
    if (/^humidity:\d+\.rh$/i.test(field.path)) return { ...field, measures: 'humidity' }
    return /\.t[CF]$/i.test(field.path) ? { ...field, unit: field.path.slice(-1) } : field
  })
}

/** An H&T drops its connection each time that it sleeps, so its `online` topic is no news: the sensor's `max_gap_s` watches it. */
export const shelly: DeviceFormat = {
  recognises: (topic) => FIRST_GENERATION.test(topic) || isRpc(topic),
  timePaths: ['params.ts'],
  // A notice holds only what has changed, which may be the battery or the Wi-Fi alone.
  isStatus: (fields) => new Set(fields.flatMap(({ measures }) => measures ?? [])).size < 2,
  statesUnits: isRpc,
  read: (fields, topic) => (isRpc(topic) ? notified(fields) : fields.map((field) => byName(field, topic.split('/').slice(2).join('_')))),
  topicProblem: (topic) =>
    FIRST_GENERATION.test(topic) || isRpc(topic)
      ? undefined
      : 'must be <prefix>/events/rpc, or shellies/<id>/sensor/temperature or …/humidity',
  housekeeping:
    /^shellies\/(?:[^/]+\/)?(?:announce|online|info|command|sensor\/(?:battery|ext_power|error|act_reasons))$|^[^/]+\/(?:rpc|announce|command)$|^shelly[^/]*\/status\//,
}
