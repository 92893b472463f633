import type { DeviceFormat } from './device.ts'
import { byName } from './payload.ts'

const STATE = /^(.+)\/sensor\/([^/]+)\/state$/

export const esphome: DeviceFormat = {
  recognises: (topic) => STATE.test(topic),
  read: (fields, topic) => fields.map((field) => byName(field, STATE.exec(topic)?.[2])),
  topicProblem: (topic) => (STATE.test(topic) ? undefined : 'must be <node>/sensor/<id>/state'),
  presence(topic) {
    const node = STATE.exec(topic)?.[1] ?? topic
    return [{ topic: `${node}/status`, device: node }]
  },
  housekeeping: /^esphome\/(?:discover|ping)|^[^/]+\/debug$|^[^/]+\/[a-z_]+\/[^/]+\/command$/,
}
