import { refuse } from '../refuse.ts'
import type { DeviceFormat } from './device.ts'
import { holds, openedAt, valueAt } from './payload.ts'

export const chirpstack: DeviceFormat = {
  recognises: (topic, fields) => /^application\/.+\/event\/up$/.test(topic) || (holds(fields, 'deviceinfo') && holds(fields, 'object')),
  timePaths: ['time'],
  read(fields) {
    if (holds(fields, 'object')) return openedAt(fields, 'object')
    // An uplink with no data is the device talking to its network.
    if (!valueAt(fields, 'data')) return holds(fields, 'deviceinfo') ? undefined : fields
    return refuse('the uplink has no decoded object: give the device profile a codec in ChirpStack')
  },
  topicProblem: (topic) => (topic.endsWith('/up') ? undefined : 'must end in /up, as application/<id>/device/<eui>/event/up does'),
  housekeeping: /^application\/[^/]+\/device\/[^/]+\/(?:command\/|event\/(?:status|join|ack|txack|log|location|integration)$)/,
}
